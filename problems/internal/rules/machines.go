package rules

import (
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// MisspeltMachines finds slips between the tables machines and operations of
// inst. A row may describe an idle machine and a machine may lack a row, but
// both at once suggest two spellings of one name, whose data would be lost.
func MisspeltMachines[M, O any](
	inst any, machines []M, named func(M) string, operations []O, uses func(O) string,
) problems.Faults {
	listed, used := map[string]bool{}, map[string]bool{}
	for _, machine := range machines {
		listed[named(machine)] = true
	}
	unlisted := ""
	for _, operation := range operations {
		name := uses(operation)
		used[name] = true
		if unlisted == "" && !listed[name] {
			unlisted = name
		}
	}
	var faults problems.Faults
	for row, machine := range machines {
		if name := named(machine); unlisted != "" && !used[name] {
			faults = append(faults, schema.FaultAt(inst, "machines", row, "machine",
				"found unknown %q, expected a machine of table operations such as %q, which has no row here; "+
					"to keep an idle machine, list every machine",
				name, unlisted))
		}
	}
	return faults
}
