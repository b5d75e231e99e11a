Maximize
 objective: 3 a + b + 4 c + d - 3 u + 2 w
Subject To
 r0: 4 a + 2 c + 2 u - 3 v >= -2
 r1: 4 a + 2 c + 2 u - 3 v <= 2
 r2: - 3 b - 2 w = -2
 r3: - 3 c + 4 d + 4 u + 2 w = -1
 r4: - 2 b - 2 c - u + v - 4 w >= -4
 r5: 4 a - 2 c <= 6
 r6: 4 c + 2 u + 4 v + 2 w <= 2
Bounds
 0 <= a <= 1
 -3 <= b <= 4
 -1.5 <= c <= 5
 -3 <= d <= 1
Binaries
 u v w
SOS
 set: S2:: d:1 a:2 b:3 v:4
End
