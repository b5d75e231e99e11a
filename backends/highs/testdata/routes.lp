Minimize
 objective: 0 makespan + 0 takes(0) + 0.009 takes(1) + 0.019 takes(2)
Subject To
 one_route(0): takes(0) = 1
 one_route(1): takes(1) + takes(2) = 1
 one_route(2): takes(3) = 1
 duration(0): - 8.192 takes(0) - start(0) + end(0) = 0
 duration(1): - 18.432000000000002 takes(0) - start(1) + end(1) = 0
 after_previous(1): - end(0) + start(1) >= 0
 ends_by_makespan(0): makespan - end(1) >= 0
 duration(2): - 18.432000000000002 takes(1) - 2.048 takes(2) - start(2) + end(2) = 0
 duration(3): - 16.384 takes(2) - start(3) + end(3) = 0
 after_previous(3): - end(2) + start(3) >= 0
 duration(4): - 12.288 takes(2) - start(4) + end(4) = 0
 after_previous(4): - end(3) + start(4) >= 0
 ends_by_makespan(1): makespan - end(4) >= 0
 duration(5): - 16.384 takes(3) - start(5) + end(5) = 0
 ends_by_makespan(2): makespan - end(5) >= 0
 in_use(0,2): - takes(1) - takes(2) + used(0) >= 0
 in_use(0,4): - takes(2) + used(0) >= 0
 first_is_chosen(0,0): - takes(1) + first(0,0) <= 0
 first_is_chosen(0,1): - takes(2) + first(0,1) <= 0
 first_is_chosen(0,2): - takes(2) + first(0,2) <= 0
 one_first(0): - used(0) + first(0,0) + first(0,1) + first(0,2) = 0
 last_is_chosen(0,0): - takes(1) + last(0,0) <= 0
 last_is_chosen(0,1): - takes(2) + last(0,1) <= 0
 last_is_chosen(0,2): - takes(2) + last(0,2) <= 0
 one_last(0): - used(0) + last(0,0) + last(0,1) + last(0,2) = 0
 load_cut(0): makespan - 18.432000000000002 takes(1) - 14.336 takes(2) - 18.432000000000002 first(0,2)
   - 28.672000000000004 last(0,1) >= 0
 in_use(1,3): - takes(2) + used(1) >= 0
 first_is_chosen(1,0): - takes(2) + first(1,0) <= 0
 one_first(1): - used(1) + first(1,0) = 0
 last_is_chosen(1,0): - takes(2) + last(1,0) <= 0
 one_last(1): - used(1) + last(1,0) = 0
 load_cut(1): makespan - 16.384 takes(2) - 2.048 first(1,0) - 12.288 last(1,0) >= 0
 in_use(2,0): - takes(0) + used(2) >= 0
 in_use(2,1): - takes(0) + used(2) >= 0
 in_use(2,5): - takes(3) + used(2) >= 0
 first_is_chosen(2,0): - takes(0) + first(2,0) <= 0
 first_is_chosen(2,1): - takes(0) + first(2,1) <= 0
 first_is_chosen(2,2): - takes(3) + first(2,2) <= 0
 one_first(2): - used(2) + first(2,0) + first(2,1) + first(2,2) = 0
 last_is_chosen(2,0): - takes(0) + last(2,0) <= 0
 last_is_chosen(2,1): - takes(0) + last(2,1) <= 0
 last_is_chosen(2,2): - takes(3) + last(2,2) <= 0
 one_last(2): - used(2) + last(2,0) + last(2,1) + last(2,2) = 0
 load_cut(2): makespan - 26.624000000000002 takes(0) - 16.384 takes(3) - 8.192 first(2,1)
   - 18.432000000000002 last(2,0) >= 0
 in_order(2,0,5): 55.29600000000001 takes(0) + 55.29600000000001 takes(3) + end(0) - start(5)
   + 55.29600000000001 before(0,5) <= 165.88800000000003
 in_order(2,5,0): 73.72800000000001 takes(0) + 73.72800000000001 takes(3) - start(0) + end(5)
   - 73.72800000000001 before(0,5) <= 147.45600000000002
 in_order(2,1,5): 73.72800000000001 takes(0) + 73.72800000000001 takes(3) + end(1) - start(5)
   + 73.72800000000001 before(1,5) <= 221.18400000000003
 in_order(2,5,1): 65.536 takes(0) + 65.536 takes(3) - start(1) + end(5) - 65.536 before(1,5) <= 131.072
Bounds
 26.624000000000002 <= makespan <= 73.72800000000001
 0 <= start(0) <= 47.104000000000006
 8.192 <= end(0) <= 55.29600000000001
 8.192 <= start(1) <= 55.29600000000001
 26.624000000000002 <= end(1) <= 73.72800000000001
 0 <= start(2) <= 71.68
 2.048 <= end(2) <= 73.72800000000001
 2.048 <= start(3) <= 73.72800000000001
 2.048 <= end(3) <= 73.72800000000001
 18.432000000000002 <= start(4) <= 73.72800000000001
 18.432000000000002 <= end(4) <= 73.72800000000001
 0 <= start(5) <= 57.34400000000001
 16.384 <= end(5) <= 73.72800000000001
 0 <= used(0) <= 1
 0 <= first(0,0) <= 1
 0 <= first(0,1) <= 1
 0 <= first(0,2) <= 1
 0 <= last(0,0) <= 1
 0 <= last(0,1) <= 1
 0 <= last(0,2) <= 1
 0 <= used(1) <= 1
 0 <= first(1,0) <= 1
 0 <= last(1,0) <= 1
 0 <= used(2) <= 1
 0 <= first(2,0) <= 1
 0 <= first(2,1) <= 1
 0 <= first(2,2) <= 1
 0 <= last(2,0) <= 1
 0 <= last(2,1) <= 1
 0 <= last(2,2) <= 1
Binaries
 takes(0) takes(1) takes(2) takes(3) before(0,5) before(1,5)
End
