package lpfile

import (
	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
)

// Names returns the names that [Write] gives the variables in the CPLEX format, in the model's order and then
// that of an objective constant. It is nil if the model has a mistake.
func Names(m *model.Model) []string {
	p, err := portable.Rewrite(m, cplexDialect(), false)
	if err != nil {
		return nil
	}
	names := make([]string, len(p.Kind))
	for index := range names {
		names[index] = string(p.Columns.At(index))
	}
	return names
}
