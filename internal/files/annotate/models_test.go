package annotate_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/formulations"
	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/annotate"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/hybridflow"
)

// described is a model of an instance, with its legend.
type described struct {
	formulations.Built
	legend.Legend
	inst problems.Instance
	name string
}

// modelsOf builds each formulation that applies.
func modelsOf(t *testing.T, instances ...problems.Instance) (models []described) {
	t.Helper()
	for _, inst := range instances {
		for _, formulation := range casetest.Must(catalog.Find(inst.Problem())).Formulations {
			if _, err := formulation.Plan(inst, formulations.Options{}); err != nil {
				continue
			}
			built := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{}))
			source, ok := built.(legend.Source)
			if !ok {
				t.Fatalf("%s of %s has no legend", formulation.Name, inst.Problem())
			}
			models = append(models, described{built, source.Legend(formulation.Name), inst, formulation.Name})
		}
	}
	return models
}

func tinyCases() (instances []problems.Instance) {
	for _, path := range casetest.Must(filepath.Glob("../../../testdata/cases/*.json")) {
		instances = append(instances, casetest.Must(milp.Load(path)))
	}
	return instances
}

// manyShapes adds random instances, which between them need the rare families too.
func manyShapes(t *testing.T) []problems.Instance {
	rarelyBreaks := casetest.Must(milp.Sample("dualresource")).(*dualresource.Instance)
	rarelyBreaks.Breakdowns[0].Rate = 1e-6
	for i := range rarelyBreaks.Operations {
		rarelyBreaks.Operations[i].Time += math.Sqrt(float64(i + 2))
	}
	instances := append(tinyCases(), rarelyBreaks)
	hybrid := rapid.Custom(func(t *rapid.T) problems.Instance { return hybridtest.Draw(t, 3, 2) })
	for seed := range 40 {
		instances = append(instances, hybrid.Example(seed), jobtest.AwkwardDual(t, rand.New(rand.NewPCG(uint64(seed), 0))))
	}
	for seed := range uint64(250) {
		instances = append(instances, shoptest.Coarse(seed))
	}
	return instances
}

func TestLegendsHaveTheModelsFamiliesAndNoOthers(t *testing.T) {
	used := map[string]bool{}
	for _, d := range modelsOf(t, manyShapes(t)...) {
		a := annotate.New(d.Model(), d.Legend)
		if variables, rows := a.Unexplained(); variables != nil || rows != nil {
			t.Fatalf("the legend of %s of %s lacks the variables %q and the rows %q", d.name, d.inst.Problem(), variables, rows)
		}
		comment := a.Comment(annotate.Heading{Instance: d.inst})
		for _, family := range slices.Concat(legend.Families(d.Variables), legend.Families(d.Rows)) {
			key, line := d.inst.Problem()+" "+family.Name, "\n  "+strings.TrimSuffix(family.Name, "#")
			used[key] = used[key] || slices.ContainsFunc([]string{"(", " ", "<"}, func(next string) bool {
				return strings.Contains(comment, line+next)
			})
			if family.Source == "" || family.Meaning == "" {
				t.Fatalf("%s lacks a source or a meaning", key)
			}
		}
		a.UseNames()
		for v := range a.Model.NumVars() {
			name := a.Model.VarName(a.Model.VarAt(v))
			if first, _ := a.Model.VarNamed(name); first.Index() != v {
				t.Fatalf("%s of %s has two variables named %s", d.name, d.inst.Problem(), name)
			}
		}
	}
	for family, seen := range used {
		if !seen {
			t.Errorf("no model has the family %s", family)
		}
	}
}

// statement is a variable's name and the value that a row of a schedule gives it. A time is in the instance's unit.
type statement struct {
	name   string
	value  float64
	isTime bool
}

func statementsOf(d described, task problems.Task, position int) []statement {
	is := func(family string, subscripts ...any) statement {
		return statement{model.Name(family, subscripts...), 1, false}
	}
	at := func(time float64, family string, subscripts ...any) statement {
		return statement{model.Name(family, subscripts...), time, true}
	}
	switch d.inst.Problem() + " " + d.name {
	case "tou timeindexed":
		if task.Start-task.SetupStart == d.inst.(problems.Detailed).Details(problems.Schedule{task})[0].SetupTime {
			return []statement{is("run", task.Machine, task.Job, task.SetupStart)}
		}
		return []statement{is("setup", task.Machine, task.Job, task.SetupStart)}
	case "flowshop position":
		return []statement{is("runs", task.Machine, task.Job, position, task.Speed)}
	case "flowshop sequence":
		return []statement{is("placed", position, task.Job), at(task.End, "completion", 1, position, task.Machine)}
	case "hybridflow immediate", "hybridflow precedence":
		return []statement{is("assigned", task.Job, task.Machine), at(task.End, "leaves", task.Stage, task.Job)}
	case "multiroute disjunctive":
		return []statement{is("takes", task.Job, task.Route), at(task.End, "end", task.Job, task.Route, task.Step)}
	case "multiroute disjunctive-cuts":
		return []statement{at(task.Start, "start", task.Job, task.Step)}
	case "dualresource rssp", "dualresource rssp-cuts":
		return []statement{
			is("assigned", task.Job, task.Step, task.Machine, task.Worker), at(task.End, "end", task.Job, task.Step),
		}
	case "shop disjunctive", "shop timeindexed":
		return []statement{
			at(task.Start, "start", task.Job, task.Step), at(task.Start, "start", task.Job, task.Route, task.Step),
		}
	}
	return []statement{is("assigned", task.Machine, task.Job)}
}

func TestNamesAndUnitsSayWhatTheScheduleDoes(t *testing.T) {
	hybrid := casetest.Must(milp.Load("../../../testdata/cases/hybridflow-3x2.json")).(*hybridflow.Instance)
	hybridtest.Scale(hybrid, 1e5)
	rescaled := 0
	for _, d := range modelsOf(t, append(tinyCases(), hybrid)...) {
		found := casetest.Must(milp.Solve(t.Context(), d.inst, milp.Options{Method: "search", Iterations: 2, Threads: 1}))
		point, err := d.Encode(found.Schedule)
		if err != nil {
			t.Fatal(err)
		}
		a := annotate.New(d.Model(), d.Legend)
		a.UseNames()
		schedule := extension.Stated(d.Built, point)
		if schedule == nil {
			schedule = casetest.Must(d.Decode(point))
		}
		checked, done := 0, map[string]int{}
		for _, task := range slices.SortedStableFunc(slices.Values(schedule), byStart) {
			done[task.Machine]++
			for _, s := range statementsOf(d, task, done[task.Machine]) {
				v, named := a.Model.VarNamed(s.name)
				if !named {
					continue // it is history, or the other of a shop's two forms
				}
				value := v.Value(point)
				if s.isTime {
					value = d.Origin + d.Unit*value
				}
				if checked++; math.Abs(value-s.value) > 1e-9*max(1, s.value) {
					t.Errorf("%s, %s: %s stands for %v, want %v", d.inst.Title(), d.name, s.name, value, s.value)
				}
			}
		}
		if history := d.inst.Problem() == "shop"; checked == 0 || !history && checked < len(found.Schedule) {
			t.Errorf("%s, %s: found only %d of the names", d.inst.Title(), d.name, checked)
		}
		if d.Unit != 1 || d.Origin != 0 {
			rescaled++
		}
	}
	if rescaled == 0 {
		t.Error("no model has a unit of its own")
	}
}

func byStart(a, b problems.Task) int { return cmp.Compare(a.Start, b.Start) }
