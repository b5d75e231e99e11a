// Package milp schedules production by mixed-integer programming and search.
//
// [Load] reads an instance, [Solve] schedules it, [Check] judges anyone's
// schedule and [Pareto] trades makespan against energy. Instances can also be
// written in Go with the packages under problems, and [Register] adds a problem of
// your own. [Options.Extend] adds rules of your own to a problem. For models of
// your own, start at package model.
//
// Every schedule has passed its problem's checker before it is returned, and the
// objective is the checker's, plus any costs of your own. The statuses optimal and
// infeasible, and a bound, are proven or not given.
package milp

// Version is the release of this library and command.
const Version = "0.1.0"
