package milp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
	"example.com/milp/problems/tou"
)

func workshop() *multiroute.Instance {
	return &multiroute.Instance{Operations: []multiroute.Operation{
		{Job: "table", Step: 1, Machine: "saw", Time: 3}, {Job: "table", Step: 2, Machine: "drill", Time: 2},
		{Job: "chair", Step: 1, Machine: "drill", Time: 2}, {Job: "chair", Step: 2, Machine: "saw", Time: 4},
	}}
}

// The table's wood comes at 4, and the chair must be done by 8. Without these rules the makespan is 7.
func ExampleExtension_dates() {
	dates := func(x *milp.Extension) error {
		x.Model().Add(x.Job("table").Start().Ge(4)).Named("wood_arrives")
		x.Model().Add(x.Job("chair").End().Le(8)).Named("chair_leaves")
		return nil
	}
	result, err := milp.Solve(context.Background(), workshop(), milp.Options{Extend: dates})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective)
	for _, task := range result.Schedule {
		fmt.Println(task.Job, task.Machine, task.Start, task.End)
	}
	// Output:
	// optimal 11
	// table saw 6 9
	// table drill 9 11
	// chair drill 0 2
	// chair saw 2 6
}

// Both jobs would run in the two cheap hours, for 14, but together they draw more than the line's 50 kW.
func ExampleExtension_Limit() {
	plant := &tou.Instance{
		Tariff: []tou.Period{{Length: 2, Price: 0.10}, {Length: 2, Price: 0.30}, {Length: 2, Price: 0.40}},
		Operations: []tou.Operation{
			{Job: "anneal", Machine: "oven", Time: 2, Power: 40}, {Job: "temper", Machine: "kiln", Time: 2, Power: 30},
		},
	}
	peakPower := func(x *milp.Extension) error {
		operation := map[[2]string]tou.Operation{}
		for _, op := range plant.Operations {
			operation[[2]string{op.Job, op.Machine}] = op
		}
		x.Limit("line", model.Const(50), func(task problems.Task) (setup, processing float64) {
			op := operation[[2]string{task.Job, task.Machine}]
			return op.SetupPower, op.Power
		})
		return nil
	}
	result, err := milp.Solve(context.Background(), plant, milp.Options{Extend: peakPower})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f\n", result.Status, *result.Objective)
	for _, task := range result.Schedule {
		fmt.Println(task.Job, task.Start, task.End)
	}
	// Output:
	// optimal 26.00
	// anneal 0 2
	// temper 2 4
}

// The saw needs two hours of service. It is due at 1, and each hour later weighs a quarter of an hour of makespan.
func ExampleExtension_AddCost() {
	service := func(x *milp.Extension) error {
		m := x.Model()
		begins := m.Var("service", model.Continuous(1, x.Horizon()))
		for _, job := range x.Jobs() {
			sawing := x.Job(job).On("saw")
			first := m.Var(model.Name("before_service", job), model.Binary())
			m.AddEither(first, sawing.End().LeExpr(begins), sawing.Start().GeExpr(begins.PlusConst(2)), sawing.Done())
		}
		x.AddCost("late_service", begins.PlusConst(-1).Times(0.25))
		return nil
	}
	result, err := milp.Solve(context.Background(), workshop(), milp.Options{Extend: service})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective, result.Terms)
	fmt.Println("service at", result.Extended.Values["service"])
	// Output:
	// optimal 8.5 map[energy_cost:0 late_service:1.5 makespan:7]
	// service at 7
}
