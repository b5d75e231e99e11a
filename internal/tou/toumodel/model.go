// Package toumodel builds the period-based models of Sanati, Moslehi and
// Reisi-Nafchi (2021), corrected. Equation numbers are the paper's.
package toumodel

import (
	"context"
	"fmt"

	"example.com/milp/internal/tou/toudata"
	"example.com/milp/model"
)

// Sequencing is how a model orders the jobs of a machine.
type Sequencing int

const (
	// General is model 1, with a variable for "j runs at some time before h".
	General Sequencing = iota
	// Immediate is model 2, with a variable for "j runs just before h on machine i".
	Immediate
	// Relaxed is model 1 for use with continuous w and y. It leaves out (6) and
	// (7), which every y at one half then satisfies.
	Relaxed
)

// Activity is the variables of every job's setup, or of its processing.
type Activity struct {
	// In[k,j] is the paper's w or w': job j may use period k.
	In model.Family

	name   string
	time   [][][]model.Var // x or x', by job, machine and period; nil where not eligible
	start  []model.Var     // by job; nil before AddStarts
	length func(toudata.Op) float64
}

// Model is one of the paper's models of a shop. The setup mode is the shop's.
type Model struct {
	// Assigned[i,j] is the paper's v.
	Assigned          model.Family
	Setup, Processing Activity
	// Before[j,h] is model 1's y.
	Before model.Family

	shop       *toudata.Shop
	m          *model.Model
	sequencing Sequencing
	next       []model.Family // model 2's y, by machine; the dummy job comes last
	position   model.Family

	jobs, machines, periods int
}

// Size estimates a model's variables and nonzeros.
func Size(shop *toudata.Shop, sequencing Sequencing) (variables, nonzeros float64) {
	n, m, k := float64(len(shop.Jobs)), float64(len(shop.Machines)), float64(len(shop.Periods))
	variables, nonzeros = n*m*(2*k+1)+2*n*k, n*k*(10*m+2*k)
	switch sequencing {
	case General:
		return variables + n*n, nonzeros + n*n*(2*m+k*(k+1))
	case Immediate:
		return variables + n*n*m, nonzeros + n*n*(3*m+k*(k+m))
	}
	return variables, nonzeros
}

// New builds a model. It returns ctx's error soon after ctx ends.
func New(ctx context.Context, name string, shop *toudata.Shop, sequencing Sequencing) (*Model, error) {
	f := &Model{
		shop: shop, m: model.New(name), sequencing: sequencing,
		jobs: len(shop.Jobs), machines: len(shop.Machines), periods: len(shop.Periods),
		Setup:      Activity{name: "setup", length: func(op toudata.Op) float64 { return op.Setup }},
		Processing: Activity{name: "processing", length: func(op toudata.Op) float64 { return op.Time }},
	}
	f.declare()
	families := []func(job int){f.declareTimes, f.oneMachine, f.fullLength, f.onlyWhereIn, f.unbroken, f.setupFirst}
	if shop.Attached {
		families = append(families, f.noWait)
	}
	switch sequencing {
	case General:
		families = append(families, f.eitherOrder, f.generalPrecedence)
	case Immediate:
		f.oneFirstJob()
		families = append(families, f.oneNeighbourEachWay, f.immediatePrecedence)
	}
	for _, family := range families {
		for job := range f.jobs {
			if err := ctx.Err(); err != nil {
				return nil, fmt.Errorf("building %s: %w", name, err)
			}
			family(job)
		}
	}
	f.periodCapacity()
	f.energyCost()
	return f, f.m.Err()
}

// Model is the mixed-integer program.
func (f *Model) Model() *model.Model { return f.m }

func (f *Model) activities() [2]*Activity { return [2]*Activity{&f.Setup, &f.Processing} }

func (f *Model) periodLength(k int) float64 { return f.shop.Periods[k].End - f.shop.Periods[k].Start }

func (f *Model) declare() {
	assignment := model.Binary()
	if f.sequencing == Immediate {
		assignment = model.Continuous(0, 1) // (26): the y decide it
	}
	f.Assigned = f.m.Family("assigned", assignment, f.machines, f.jobs)
	for _, a := range f.activities() {
		a.In, a.time = f.m.Family(a.name+"_in", model.Binary(), f.periods, f.jobs), make([][][]model.Var, f.jobs)
	}
	switch f.sequencing {
	case General:
		f.Before = f.m.Family("before", model.Binary(), f.jobs, f.jobs)
	case Immediate:
		for i := range f.machines {
			f.next = append(f.next, f.m.Family(fmt.Sprintf("next_on_%d", i), model.Binary(), f.jobs+1, f.jobs+1))
		}
		f.position = f.m.Family("position", model.Continuous(0, float64(f.jobs-1)), f.jobs)
	}
}

func (f *Model) declareTimes(j int) {
	for _, a := range f.activities() {
		a.time[j] = make([][]model.Var, f.machines)
		for _, i := range f.shop.Eligible[j] {
			for k := range f.periods {
				a.time[j][i] = append(a.time[j][i], f.m.Var(a.name, model.NonNegative(), i, j, k))
			}
		}
	}
	for i := range f.machines {
		if !f.shop.CanRun(j, i) {
			f.m.Fix(f.Assigned.At(i, j), 0)
		}
	}
}

// timeIn is the time that a job's activity spends in a period, on any machine.
func (f *Model) timeIn(a *Activity, j, k int) model.Expr {
	machines := f.shop.Eligible[j]
	return model.SumOver(len(machines), func(n int) model.Var { return a.time[j][machines[n]][k] })
}

// periodsUsed counts the periods from first up to end that a job's activity may use.
func periodsUsed(a *Activity, j, first, end int) model.Expr {
	return model.SumOver(end-first, func(n int) model.Var { return a.In.At(first+n, j) })
}

// energyCost is the objective (1).
func (f *Model) energyCost() {
	var cost model.Builder
	for j, machines := range f.shop.Eligible {
		for _, i := range machines {
			op := f.shop.Op(j, i)
			for k, period := range f.shop.Periods {
				cost.Add(period.Price*op.SetupPower, f.Setup.time[j][i][k])
				cost.Add(period.Price*op.Power, f.Processing.time[j][i][k])
			}
		}
	}
	f.m.Minimize(&cost)
}
