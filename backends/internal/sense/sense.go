// Package sense lets code that is written for minimising serve a model that maximises.
package sense

import "example.com/milp/model"

// Sign is the factor that turns the objective of m into a cost, and back.
func Sign(m *model.Model) float64 {
	if m.Sense() == model.Maximize {
		return -1
	}
	return 1
}
