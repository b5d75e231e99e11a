\Problem name: lots
\ Bolts and nuts share a press for four weeks. A setup costs 60, and a crate in stock 1 a week.
Minimize
 cost: 60 run_bolts_1 + 60 run_nuts_1 + 60 run_bolts_2 + 60 run_nuts_2
   + 60 run_bolts_3 + 60 run_nuts_3 + 60 run_bolts_4 + 60 run_nuts_4
   + stock_bolts_1 + stock_nuts_1 + stock_bolts_2 + stock_nuts_2 + stock_bolts_3 + stock_nuts_3
Subject To
 bolts_1: make_bolts_1 - stock_bolts_1 = 20
 bolts_2: stock_bolts_1 + make_bolts_2 - stock_bolts_2 = 30
 bolts_3: stock_bolts_2 + make_bolts_3 - stock_bolts_3 = 5
 bolts_4: stock_bolts_3 + make_bolts_4 = 40
 nuts_1: make_nuts_1 - stock_nuts_1 = 10
 nuts_2: stock_nuts_1 + make_nuts_2 - stock_nuts_2 = 5
 nuts_3: stock_nuts_2 + make_nuts_3 - stock_nuts_3 = 35
 nuts_4: stock_nuts_3 + make_nuts_4 = 20
 press_1: make_bolts_1 + make_nuts_1 <= 70
 setup_bolts_1: make_bolts_1 - 70 run_bolts_1 <= 0
 setup_nuts_1: make_nuts_1 - 70 run_nuts_1 <= 0
 press_2: make_bolts_2 + make_nuts_2 <= 70
 setup_bolts_2: make_bolts_2 - 70 run_bolts_2 <= 0
 setup_nuts_2: make_nuts_2 - 70 run_nuts_2 <= 0
 press_3: make_bolts_3 + make_nuts_3 <= 70
 setup_bolts_3: make_bolts_3 - 70 run_bolts_3 <= 0
 setup_nuts_3: make_nuts_3 - 70 run_nuts_3 <= 0
 press_4: make_bolts_4 + make_nuts_4 <= 70
 setup_bolts_4: make_bolts_4 - 70 run_bolts_4 <= 0
 setup_nuts_4: make_nuts_4 - 70 run_nuts_4 <= 0
Binaries
 run_bolts_1 run_nuts_1 run_bolts_2 run_nuts_2 run_bolts_3 run_nuts_3 run_bolts_4 run_nuts_4
End
