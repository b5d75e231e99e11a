package milp

import (
	"fmt"
	"reflect"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/schema"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// Problem describes a scheduling problem.
type Problem struct {
	// Name is what the instances' Problem method gives, and files say.
	Name, Summary string
	// New gives an empty instance: a pointer to a struct with the tags that [Register] describes.
	New func() problems.Instance
	// Columns are the fields of [problems.Task] that its schedules use, by their
	// JSON names. Nil stands for job, machine, start and end, which all must have.
	Columns []string
	// Formulations come best first: the default is the first that applies and fits.
	Formulations []formulations.Formulation
	// Methods are the heuristics that [Solve] knows by name, beside auto and exact,
	// and FrontMethods those of [Pareto], which trades the checker's terms
	// "makespan" and "energy_cost". Of each list auto runs the one named "search",
	// or else the first.
	Methods, FrontMethods []heuristics.Method
	// SolverMethods, if set, gives the heuristics that call a solver. It is also called
	// with nil, for their names. [Problems] leaves it nil and lists them after Methods.
	SolverMethods func(backends.Backend) []heuristics.Method
	// Generator, if set, serves [Generate].
	Generator Generator

	builtIn                   bool
	translate, translateFront cpmodel.Translator
	branch                    func(problems.Instance) catalog.Efficient
	facts                     facts.Source
}

// Register adds a problem to this program, for good. Its instances then work
// with [Solve], [Check], [Load], [Save], [SaveResult] and package experiment. It
// needs a method or a formulation. The error says what is wrong with the
// definition, or that the name is taken. Register is safe for concurrent use.
//
// In the instance's struct a slice of structs is a table, and a string, a number,
// a bool or a pointer to one is a setting or a column. Each has some of these tags:
//
//	json:"name,omitempty"  its name; without omitempty it is required, and "-" leaves it out
//	doc:"…"                a sentence for templates and JSON Schemas
//	min:"0" above:"0"      an inclusive or a strict lower limit
//	max:"1"                an inclusive upper limit
//	choices:"a,b"          the allowed words
//	key:"true"             one of the columns that tell a table's rows apart
//	ref:"jobs.job"         the value must occur in that table's column
//	default:"1"            what your code takes an absent value for; it is not filled in
//
// These rules are checked before the instance's own Validate. A setting "name"
// defaults to the file's. Embed a [problems.Source], tagged json:"-", for results
// to repeat what reading ignored or guessed.
func Register(problem Problem) error {
	if problem.Columns == nil {
		problem.Columns = catalog.BasicColumns
	}
	err := catalog.Add(catalog.Entry{
		Name: problem.Name, Summary: problem.Summary, New: problem.New, Columns: slices.Clone(problem.Columns),
		Formulations: slices.Clone(problem.Formulations), Methods: slices.Clone(problem.Methods),
		FrontMethods: slices.Clone(problem.FrontMethods), SolverMethods: problem.SolverMethods,
		Generator: problem.Generator.generator, BuiltIn: problem.builtIn,
		Translate: problem.translate, TranslateFront: problem.translateFront, Branch: problem.branch, Facts: problem.facts,
	})
	if err != nil {
		return fmt.Errorf("cannot register the problem %q: %w", problem.Name, err)
	}
	return nil
}

// Problems lists the module's problems, and then those that the program has registered.
func Problems() []Problem {
	var list []Problem
	for _, entry := range catalog.All() {
		list = append(list, Problem{
			Name: entry.Name, Summary: entry.Summary, New: entry.New, Columns: slices.Clone(entry.Columns),
			Formulations: slices.Clone(entry.Formulations), Methods: entry.AllMethods(nil),
			FrontMethods: slices.Clone(entry.FrontMethods), Generator: Generator{entry.Generator},
		})
	}
	return list
}

// Generator makes a problem's random instances. The zero value makes none.
type Generator struct{ generator catalog.Generator }

// NewGenerator wraps a function whose parameters are a struct as for [heuristics.NewMethod],
// in which every field must have a json tag.
func NewGenerator[P any, I problems.Instance](generate func(P) (I, error)) Generator {
	if err := schema.CheckSettings(reflect.TypeFor[P]()); err != nil || generate == nil {
		return Generator{catalog.Generator{Err: err}}
	}
	return Generator{catalog.Generator{
		Fields: schema.Of(new(P)).Settings,
		Generate: func(values map[string]string) (problems.Instance, error) {
			var params P
			if err := schema.Fill(&params, values); err != nil {
				return nil, err
			}
			return generate(params)
		},
	}}
}

// Generate makes a random instance of a problem's paper from parameters such as
// "jobs" and "seed". Each problem's package has a typed Generate too.
func Generate(problem string, params map[string]string) (problems.Instance, error) {
	entry, err := catalog.Find(problem)
	if err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	if entry.Generator.Generate == nil {
		return nil, solve.BadOption("%s has no generator", problem)
	}
	inst, err := entry.Generator.Generate(params)
	if err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	return inst, nil
}
