package flowshop_test

import (
	"fmt"

	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

func Example() {
	inst := &flowshop.Instance{
		Speeds: []flowshop.Speed{{Machine: "oven", Speed: "hot", Factor: 2, Power: 9}},
		Operations: []flowshop.Operation{
			{Job: "rye", Machine: "mixer", Time: new(10.0)},
			{Job: "rye", Machine: "oven", Time: new(40.0)},
		},
	}
	verdict := inst.Check(problems.Schedule{
		{Job: "rye", Machine: "mixer", Start: 0, End: 10},
		{Job: "rye", Machine: "oven", Speed: "hot", Start: 10, End: 30},
	})
	fmt.Println(inst.Validate(), verdict.Valid(), verdict.Terms)
	// Output: <nil> true map[energy_cost:180 makespan:30]
}
