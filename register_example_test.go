package milp_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"example.com/milp"
	"example.com/milp/heuristics"
	"example.com/milp/problems"
)

// Press is a problem of our own: one machine, and the least weighted sum of the jobs' ends.
type Press struct {
	Name   string  `json:"name,omitempty"`
	Orders []Order `json:"orders" doc:"One row for each job."`

	problems.Source `json:"-"`
}

type Order struct {
	Job    string  `json:"job" key:"true"`
	Time   float64 `json:"time" above:"0"`
	Weight float64 `json:"weight" above:"0"`
}

func (*Press) Problem() string { return "press" }
func (p *Press) Title() string { return p.Name }
func (*Press) Validate() error { return nil } // the tags say it all

func (p *Press) Check(schedule problems.Schedule) (verdict problems.Evaluation) {
	broken := func(rule, message string) {
		verdict.Violations = append(verdict.Violations, problems.Violation{Rule: rule, Message: message})
	}
	if len(schedule) != len(p.Orders) {
		broken("count", "expected one task for each job")
	}
	for _, order := range p.Orders {
		at := slices.IndexFunc(schedule, func(task problems.Task) bool { return task.Job == order.Job })
		if at < 0 {
			broken("missing", order.Job+" is missing")
			continue
		}
		task := schedule[at]
		if task.Start < 0 || task.End < task.Start+order.Time {
			broken("duration", order.Job+" is too early or too short")
		}
		for _, other := range schedule[:at] {
			if task.Start < other.End && other.Start < task.End {
				broken("overlap", order.Job+" overlaps "+other.Job)
			}
		}
		verdict.Objective += order.Weight * task.End
	}
	return verdict
}

// smith runs the jobs by rising time over weight, which is optimal.
func smith(_ context.Context, p *Press, run *heuristics.Run, _ struct{}) error {
	byRatio := func(a, b Order) int { return cmp.Compare(a.Time/a.Weight, b.Time/b.Weight) }
	var schedule problems.Schedule
	var free, cost float64
	for _, order := range slices.SortedStableFunc(slices.Values(p.Orders), byRatio) {
		task := problems.Task{Job: order.Job, Machine: "press", Start: free, End: free + order.Time}
		schedule, free, cost = append(schedule, task), task.End, cost+order.Weight*task.End
	}
	run.Offer(cost, func() problems.Schedule { return schedule })
	run.Prove(cost)
	return nil
}

func ExampleRegister() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	check(milp.Register(milp.Problem{
		Name:    "press",
		New:     func() problems.Instance { return new(Press) },
		Methods: []heuristics.Method{heuristics.NewMethod("smith", "Smith's ratio rule", smith)},
	}))

	folder, err := os.MkdirTemp("", "press")
	check(err)
	defer func() { check(os.RemoveAll(folder)) }()
	workbook := filepath.Join(folder, "monday.xlsx")
	check(milp.Save(workbook, &Press{Orders: []Order{{"doors", 4, 1}, {"roofs", 2, 3}}}))

	shop, err := milp.Load(workbook)
	check(err)
	result, err := milp.Solve(context.Background(), shop, milp.Options{})
	check(err)
	check(milp.SaveResult(filepath.Join(folder, "plan.html"), shop, result))
	fmt.Printf("%s: %s at %v, %s first\n", shop.Title(), result.Status, *result.Objective, result.Schedule[0].Job)

	_, err = milp.Check(&Press{Orders: []Order{{"doors", -4, 1}}}, nil)
	fmt.Println(err)
	// Output:
	// monday: optimal at 12, roofs first
	// table orders, row 1 (job "doors"), column time: found -4, expected a number that is above 0
}
