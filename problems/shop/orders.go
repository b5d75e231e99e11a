package shop

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/numbering"
)

// Order is a job as the tables jobs, operations and routings state it together, with the defaults filled in.
type Order struct {
	Job, Product      string
	Quantity, Release float64
	// Due and Deadline are infinite where there is none.
	Due, Deadline                    float64
	TardinessWeight, EarlinessWeight float64
	// Ways are sorted by route, in the order of the rows, and then by step. Orders of one product may share them.
	Ways []Way
}

// Way is a row of operations or routings, with the defaults filled in. Its machine and worker may be groups.
type Way struct {
	Route                                       string
	Step                                        int
	Machine, Worker, Family                     string
	Time, UnitTime, SetupTime, Power, WaitAfter float64
	Pausable                                    bool
}

// Orders lists the jobs: those of the table jobs, and then those that only operations names.
func (inst *Instance) Orders() []Order {
	var names numbering.Of[string]
	var jobs []Job
	number := func(name string) int {
		j, added := names.Add(name)
		if added {
			jobs = append(jobs, Job{Job: name})
		}
		return j
	}
	for _, job := range inst.Jobs {
		j := number(job.Job)
		jobs[j] = job
	}
	for i := range inst.Operations {
		j := number(inst.Operations[i].Job)
		jobs[j].fillFrom(&inst.Operations[i])
	}
	own, routings := make([][]Way, len(jobs)), map[string][]Way{}
	for _, op := range inst.Operations {
		j := number(op.Job)
		own[j] = append(own[j], op.routing(cmp.Or(jobs[j].Product, op.Job)).way())
	}
	for _, row := range inst.Routings {
		routings[row.Product] = append(routings[row.Product], row.way())
	}
	for _, ways := range routings {
		sortWays(ways)
	}
	orders := make([]Order, len(jobs))
	for j, job := range jobs {
		orders[j] = Order{
			Job: job.Job, Product: job.Product, Quantity: valueOr(job.Quantity, 1), Release: valueOr(job.Release, 0),
			Due: valueOr(job.Due, math.Inf(1)), Deadline: valueOr(job.Deadline, math.Inf(1)),
			TardinessWeight: valueOr(job.TardinessWeight, 1), EarlinessWeight: valueOr(job.EarlinessWeight, 0),
			Ways: routings[job.Product],
		}
		if own[j] != nil {
			sortWays(own[j])
			orders[j].Ways = own[j]
		}
	}
	return orders
}

func (job *Job) fillFrom(op *Operation) {
	job.Product, job.Quantity = cmp.Or(job.Product, op.Product), cmp.Or(job.Quantity, op.Quantity)
	job.Release, job.Due = cmp.Or(job.Release, op.Release), cmp.Or(job.Due, op.Due)
	job.Deadline = cmp.Or(job.Deadline, op.Deadline)
	job.TardinessWeight = cmp.Or(job.TardinessWeight, op.TardinessWeight)
	job.EarlinessWeight = cmp.Or(job.EarlinessWeight, op.EarlinessWeight)
}

func (op Operation) routing(product string) Routing {
	return Routing{
		Product: product, Route: op.Route, Step: op.Step, Machine: op.Machine, Worker: op.Worker, Time: op.Time,
		UnitTime: op.UnitTime, Family: op.Family, SetupTime: op.SetupTime, Power: op.Power, WaitAfter: op.WaitAfter,
		Pausable: op.Pausable,
	}
}

func (r Routing) way() Way {
	return Way{
		Route: cmp.Or(r.Route, "1"), Step: cmp.Or(r.Step, 1), Machine: r.Machine, Worker: r.Worker,
		Family: cmp.Or(r.Family, r.Product), Time: valueOr(r.Time, 0), UnitTime: valueOr(r.UnitTime, 0),
		SetupTime: r.SetupTime, Power: r.Power, WaitAfter: r.WaitAfter, Pausable: valueOr(r.Pausable, true),
	}
}

func sortWays(ways []Way) {
	var routes numbering.Of[string]
	for _, way := range ways {
		routes.Add(way.Route)
	}
	slices.SortStableFunc(ways, func(a, b Way) int {
		first, _ := routes.Find(a.Route)
		second, _ := routes.Find(b.Route)
		return cmp.Or(first-second, cmp.Compare(a.Step, b.Step))
	})
}

func valueOr[T any](given *T, absent T) T {
	if given == nil {
		return absent
	}
	return *given
}
