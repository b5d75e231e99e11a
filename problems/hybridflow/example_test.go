package hybridflow_test

import (
	"fmt"

	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

func Example() {
	inst := &hybridflow.Instance{
		Jobs: []hybridflow.Job{{Job: "scarves", Due: 60}},
		Operations: []hybridflow.Operation{
			{Job: "scarves", Stage: 1, Machine: "jet", Time: 40},
			{Job: "scarves", Stage: 2, Machine: "dryer", Time: 20},
		},
		Setups: []hybridflow.Setup{{Machine: "dryer", To: "scarves", Time: 5}},
	}
	evaluation := inst.Check(problems.Schedule{
		{Job: "scarves", Stage: 1, Machine: "jet", Start: 0, End: 40},
		{Job: "scarves", Stage: 2, Machine: "dryer", SetupStart: 40, Start: 45, End: 65},
	})
	fmt.Println(inst.Validate(), evaluation.Valid(), evaluation.Terms)
	// Output: <nil> true map[earliness:0 makespan:65 tardiness:5]
}
