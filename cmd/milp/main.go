// Command milp schedules production and solves LP and MPS models. Run "milp help".
package main

import (
	"os"

	"example.com/milp/backends/solvers"
	"example.com/milp/internal/cli"
)

func main() {
	solvers.Isolate()
	os.Exit(cli.Main())
}
