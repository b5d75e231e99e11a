\Problem name: shifts
\ An infeasible staffing plan, for milp solve --explain.
Minimize
 wages: 100 day + 140 night
Subject To
 cover: day + night >= 9
 mostly_days: 2 night - day <= 0
 lockers: day + night <= 20
Bounds
 day <= 5
Generals
 day night
End
