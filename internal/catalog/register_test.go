package catalog_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// These tests stand apart from the root's, which run every registered problem.

// delivery has one job, which should end early but cannot start before its release.
type delivery struct {
	Urgent bool  `json:"urgent,omitempty"`
	Loads  []row `json:"loads"`

	problem string
}

type row struct {
	Job     string  `json:"job" key:"true"`
	Release float64 `json:"release" min:"0"`
	Fragile bool    `json:"fragile,omitempty"`
}

func (d *delivery) Problem() string { return d.problem }
func (*delivery) Title() string     { return "" }
func (*delivery) Validate() error   { return nil }

func (d *delivery) Check(schedule problems.Schedule) problems.Evaluation {
	if len(schedule) != 1 || schedule[0].Start < d.Loads[0].Release {
		return problems.Evaluation{Violations: []problems.Violation{{Rule: "release", Message: "too early"}}}
	}
	return problems.Evaluation{Objective: schedule[0].End}
}

func startingAt(start float64) problems.Schedule {
	return problems.Schedule{{Job: "007", Machine: "lorry", Start: start, End: start + 1}}
}

type deliveryModel struct{ m *model.Model }

func (d deliveryModel) Model() *model.Model                         { return d.m }
func (deliveryModel) Encode(s problems.Schedule) ([]float64, error) { return []float64{s[0].End}, nil }
func (deliveryModel) Decode(x []float64) (problems.Schedule, error) { return startingAt(x[0] - 1), nil }

func plan(*delivery, formulations.Options) (formulations.Plan, error) {
	return formulations.Plan{}, nil
}

var (
	late = heuristics.NewMethod("late", "", func(_ context.Context, d *delivery, r *heuristics.Run, _ struct{}) error {
		r.Offer(d.Loads[0].Release+2, func() problems.Schedule { return startingAt(d.Loads[0].Release + 1) })
		return nil
	})
	direct = formulations.New("direct", "", plan,
		func(_ context.Context, d *delivery, _ formulations.Options) (formulations.Built, error) {
			m := model.New("delivery")
			end := m.Var("end", model.Integer(0, 100))
			m.Add(model.Sum(end).Ge(d.Loads[0].Release + 1))
			m.Minimize(end)
			return deliveryModel{m}, nil
		})
	definitions atomic.Int64
)

// define gives a problem of a name that is still free, and an instance whose optimum is 4.
func define(change func(*milp.Problem)) (milp.Problem, *delivery) {
	name := fmt.Sprint("last_mile-", definitions.Add(1))
	problem := milp.Problem{
		Name: name, New: func() problems.Instance { return &delivery{problem: name} },
		Methods: []heuristics.Method{late}, Formulations: []formulations.Formulation{direct},
	}
	change(&problem)
	return problem, &delivery{Urgent: true, Loads: []row{{"007", 3, true}}, problem: name}
}

func register(t *testing.T, change func(*milp.Problem)) *delivery {
	t.Helper()
	problem, inst := define(change)
	if err := milp.Register(problem); err != nil {
		t.Fatal(err)
	}
	return inst
}

func whole(*milp.Problem)           {}
func onlyHeuristic(p *milp.Problem) { p.Formulations = nil }
func onlyModel(p *milp.Problem)     { p.Methods = nil }

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want %q", err, want)
	}
}

func TestAutoUsesWhatAProblemHas(t *testing.T) {
	backendtest.Require(t, solvers.All()[0])
	for _, c := range []struct {
		change func(*milp.Problem)
		want   string
	}{{whole, "optimal 4 direct []"}, {onlyHeuristic, "feasible 5  []"}, {onlyModel, "optimal 4 direct []"}} {
		for _, threads := range []int{1, 2} {
			result, err := milp.Solve(t.Context(), register(t, c.change), milp.Options{Threads: threads})
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprintf("%s %v %s %v", result.Status, *result.Objective, result.Formulation, result.Notes)
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		}
	}
}

func TestWhatAProblemLacksIsNamed(t *testing.T) {
	_, err := milp.Solve(t.Context(), register(t, onlyHeuristic), milp.Options{Method: "exact"})
	wantError(t, err, "has no formulation")
	inst := register(t, onlyModel)
	_, err = milp.Solve(t.Context(), inst, milp.Options{Method: "search"})
	wantError(t, err, "expected one of auto, exact")
	_, err = milp.Pareto(t.Context(), inst, milp.FrontOptions{})
	wantError(t, err, "has one objective")
	_, err = milp.Generate(inst.problem, nil)
	wantError(t, err, "has no generator")
	_, err = milp.Solve(t.Context(), &delivery{problem: "unlisted"}, milp.Options{})
	wantError(t, err, "milp.Register adds")
}

func TestAFormulationThatPanicsIsAnError(t *testing.T) {
	backendtest.Require(t, solvers.All()[0])
	inst := register(t, func(p *milp.Problem) {
		p.Formulations[0].Build = func(context.Context, problems.Instance, formulations.Options) (formulations.Built, error) {
			panic("off by one")
		}
	})
	_, err := milp.Solve(t.Context(), inst, milp.Options{Method: "exact"})
	wantError(t, err, "off by one")
}

func TestARegisteredProblemHasEveryFile(t *testing.T) {
	inst, folder := register(t, onlyHeuristic), t.TempDir()
	for _, name := range []string{"van.json", "van.xlsx", "van"} {
		path := filepath.Join(folder, name)
		for _, save := range []func(string, problems.Instance) error{milp.Save, milp.SaveTemplate} {
			saveErr := save(path, inst)
			if loaded, err := milp.Load(path); errors.Join(saveErr, err) != nil || !reflect.DeepEqual(loaded, inst) {
				t.Errorf("%s: got %+v, %v, %v", name, loaded, saveErr, err)
			}
		}
		saveErr := milp.Save(path, &delivery{Loads: []row{{Job: "A", Release: -1}}, problem: inst.problem})
		_, err := milp.Load(path)
		wantError(t, errors.Join(saveErr, err), "column release: found -1")
	}
	result, err := milp.Solve(t.Context(), inst, milp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for extension, readable := range map[string]bool{
		"json": true, "csv": true, "xlsx": true, "html": false, "svg": false,
	} {
		path := filepath.Join(folder, "plan."+extension)
		if err := milp.SaveResult(path, inst, result); err != nil {
			t.Error(err)
		}
		schedule, err := milp.LoadSchedule(path, inst, milp.LoadOptions{})
		if readable && !reflect.DeepEqual(schedule, result.Schedule) {
			t.Errorf("%s: got %+v, %v", extension, schedule, err)
		}
		if text, _ := os.ReadFile(path); !readable && !strings.Contains(string(text), "lorry") {
			t.Errorf("%s: the chart lacks the machine, which no table names", extension)
		}
	}
}

// shaped is an instance with one table, of rows R.
type shaped[R any] struct {
	delivery `json:"-"`
	Rows     []R `json:"rows"`
}

func withRows[R any](p *milp.Problem) {
	p.New = func() problems.Instance { return &shaped[R]{delivery: delivery{problem: p.Name}} }
}

func TestABadDefinitionIsRefused(t *testing.T) {
	type dangling struct {
		Job string `json:"job" ref:"jobs.job"`
	}
	type nested struct {
		Steps []int `json:"steps"`
	}
	type alike struct {
		A int `json:"due_date"`
		B int `json:"DueDate"`
	}
	renamed := func(name string) func(*milp.Problem) {
		return func(p *milp.Problem) {
			p.Name, p.New = name, func() problems.Instance { return &delivery{problem: name} }
		}
	}
	for want, change := range map[string]func(*milp.Problem){
		"expected a name of small":   renamed("Last Mile"),
		`taken by the problem "tou"`: renamed("t-o-u"),
		"taken by the results":       renamed("model"),
		"call their problem":         func(p *milp.Problem) { p.Name = "other" },
		"New is nil":                 func(p *milp.Problem) { p.New = nil },
		"expected a pointer":         func(p *milp.Problem) { p.New = func() problems.Instance { return nil } },
		"the same instance twice":    func(p *milp.Problem) { p.New = sync.OnceValue(p.New) },
		"no way to solve it":         func(p *milp.Problem) { p.Methods, p.Formulations = nil, nil },
		`"mine" has no function`:     func(p *milp.Problem) { p.FrontMethods = []heuristics.Method{{Name: "mine"}} },
		`"late" is reserved or used`: func(p *milp.Problem) { p.Methods = append(p.Methods, late) },
		`"auto" is reserved`:         func(p *milp.Problem) { p.Methods[0].Name = "auto" },
		"a formulation has no name":  func(p *milp.Problem) { p.Formulations[0].Name = "" },
		`"half" lacks a function`: func(p *milp.Problem) {
			p.Formulations[0] = formulations.New("half", "", plan, nil)
		},
		`did you mean "worker"`:         func(p *milp.Problem) { p.Columns = []string{"workers"} },
		`columns lack "machine"`:        func(p *milp.Problem) { p.Columns = []string{"job", "start", "end"} },
		"field Job: found no name":      withRows[struct{ Job string }],
		"type int, expected a struct":   withRows[int],
		`found ref:"jobs.job"`:          withRows[dangling],
		"Steps: found the type []int":   withRows[nested],
		`"DueDate" is reserved or used`: withRows[alike],
		"generator: field Jobs": func(p *milp.Problem) {
			p.Generator = milp.NewGenerator(func(struct{ Jobs int }) (*delivery, error) { return nil, nil })
		},
	} {
		problem, _ := define(change)
		wantError(t, milp.Register(problem), want)
	}
}

func TestOverlappingRegistrationsAdmitANameOnce(t *testing.T) {
	contested, inst := define(onlyHeuristic)
	var admitted atomic.Int64
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			if milp.Register(contested) == nil {
				admitted.Add(1)
			}
			own, _ := define(whole)
			_, err := milp.Solve(t.Context(), inst, milp.Options{})
			if err := errors.Join(err, milp.Register(own)); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if admitted.Load() != 1 {
		t.Errorf("the name was admitted %d times", admitted.Load())
	}
}
