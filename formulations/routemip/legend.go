package routemip

import (
	"fmt"
	"slices"
	"sort"
	"strconv"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/jobshop/routedata"
)

const variableLegend = `
makespan       | Cmax     | when the last job ends
takes(route)   | X[i,r]   | 1 if the job takes the route
start(op)      | S[i,r,k] | when the step starts
end(op)        | E[i,r,k] | when it ends
before(op,op2) | Z        | 1 if the first step comes before the second on their machine`

const rowLegend = `
one_route(job)            | (2)      | a job takes one route
after_previous(op)        | (3)      | a step starts after the one before ends
ends_by_makespan(chain)   | (4)      | the last step ends by the makespan; made linear
duration(op)              | (5)      | a step lasts its time if its route is taken
in_order(resource,op,op2) | (7), (9) | if both take the machine in this order, the first ends before the second starts`

// Legend describes the model for an export.
func (f *formulation) Legend(string) legend.Legend {
	op := legend.Index{
		Parts: "job,route,step", Meaning: "job/route/step", Count: len(f.layout.Slots), Labels: f.slotLabels,
	}
	chains := legend.Index{Parts: "job,route", Meaning: "job/route", Count: len(f.chains), Labels: f.chainLabels}
	if f.strong {
		const shared = "; the k-th steps of a job's routes share their times, and go by k where it has several routes"
		op.Meaning, op.Named, chains.Meaning = "job/step"+shared, "a step"+shared, "the jobs"
	}
	return legend.Legend{
		Paper: "Orji and Nabovati (2024)", Unit: f.unit,
		Objective: fmt.Sprintf("%s * the makespan, in the instance's unit of time, + %s * the energy cost of (8), in its "+
			"currency. The paper's (1) has energy alone.",
			legend.Number(f.shop.MakespanWeight), legend.Number(f.shop.EnergyWeight)),
		Notes:     []string{"A route fixes its machines, so the paper's Y and (6) are left out."},
		Variables: variableLegend + disjunctive.CutVariables, Rows: rowLegend + disjunctive.CutRows,
		Indices: map[string]legend.Index{
			"job":      legend.ListOf("job", f.shop.Jobs, func(j routedata.Job) string { return j.Name }),
			"resource": legend.List("machine", f.shop.Machines), "op": op, "chain": chains,
			"route": {
				Parts: "job,route", Meaning: "job/route", Count: len(f.shop.Routes),
				Labels: func(r int, _ []int) []string { return f.routeLabels(r) },
			},
			"claim": {
				Parts: "job,route,step", Meaning: "the steps of all routes on the machine, in the order of op",
				Labels: f.claimLabels,
			},
		},
	}
}

func (f *formulation) routeLabels(r int) []string {
	return []string{f.shop.Jobs[f.shop.Routes[r].Job].Name, f.shop.Routes[r].Name}
}

func (f *formulation) chainLabels(c int, _ []int) []string {
	labels := f.routeLabels(f.chains[c].routes[0])
	if f.strong {
		labels[1] = ""
	}
	return labels
}

// placeOf gives a slot's chain, and its place in it.
func (f *formulation) placeOf(slot int) (c, k int) {
	c = sort.Search(len(f.chains), func(c int) bool { return f.chains[c].end > slot })
	return c, slot - f.chains[c].first
}

func (f *formulation) stepLabel(route, k int) string {
	return strconv.Itoa(f.shop.Steps[f.shop.Routes[route].First+k].Number)
}

func (f *formulation) slotLabels(slot int, _ []int) []string {
	c, k := f.placeOf(slot)
	if routes := f.chains[c].routes; len(routes) == 1 {
		return append(f.chainLabels(c, nil), f.stepLabel(routes[0], k))
	}
	return append(f.chainLabels(c, nil), strconv.Itoa(k+1))
}

func (f *formulation) claimLabels(n int, all []int) []string {
	claim := f.layout.Claims[all[0]][n]
	route := slices.Index(f.takes, claim.Chosen)
	_, k := f.placeOf(claim.Slot)
	return append(f.routeLabels(route), f.stepLabel(route, k))
}
