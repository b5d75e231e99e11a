package review

import "example.com/milp/problems"

// addCarried gives each task the user's own columns, and each order those that hold for all its steps.
func (r *Review) addCarried() {
	for _, column := range problems.SourceOf(r.Instance).Carried {
		r.Carried = append(r.Carried, column.Header)
		for i := range r.Tasks {
			task := &r.Tasks[i]
			task.Carried = append(task.Carried, column.Of(task.Task))
		}
		if column.PerJob {
			r.carriedByOrders = append(r.carriedByOrders, column.Header)
			for _, order := range r.Orders {
				order.Carried = append(order.Carried, column.Of(problems.Task{Job: order.Name}))
			}
		}
	}
}
