package hybridmip_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/formulations"
	"example.com/milp/formulations/hybridmip"
	"example.com/milp/problems/hybridflow"
)

func Example() {
	inst, err := hybridflow.Generate(hybridflow.Config{Jobs: 3, Stages: 2, Machines: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, formulation := range hybridmip.Formulations() {
		built, err := formulation.Build(context.Background(), inst, formulations.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(formulation.Name, built.Model().NumVars())
	}
	// Output:
	// precedence 78
	// immediate 72
}
