package experiment

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"example.com/milp"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
)

// planMethod is a method's name, or an object that also gives it settings of its own.
type planMethod struct {
	Name        string          `json:"name"`
	Method      string          `json:"method"`
	StartWith   string          `json:"start_with"`
	External    string          `json:"external"`
	Formulation string          `json:"formulation"`
	Backend     string          `json:"backend"`
	Params      map[string]word `json:"params"`
	TimeLimit   word            `json:"time_limit"`
	Iterations  int             `json:"iterations"`
	Evaluations int             `json:"evaluations"`
	FullTime    bool            `json:"full_time"`
}

func (m *planMethod) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, &m.Method)
	}
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(data, &keys); err != nil {
		return fmt.Errorf("found %.40s, expected a method's name or an object", data)
	}
	type plain planMethod
	if err := decodeStrictly(keys, (*plain)(m)); err != nil {
		return err
	}
	if (m.Method == "") == (m.External == "") {
		return errors.New(`expected either "method" or "external" in each object`)
	}
	return nil
}

// contenders crosses each method with the formulations and back ends that it uses.
func (p plan) contenders() ([]Contender, error) {
	var contenders []Contender
	for _, method := range p.Methods {
		base, err := p.contender(method)
		if err != nil {
			return nil, err
		}
		usesModel := method.Method == "exact" || method.Method == "auto"
		for _, formulation := range choices(method.Formulation, p.Formulations, usesModel) {
			for _, backend := range choices(method.Backend, p.Backends, usesModel || callsSolver(method.Method)) {
				variant := base
				variant.Options.Formulation, variant.Options.Backend, variant.Name = formulation, backend, base.label()
				if formulation != "" && (method.Formulation == "" || method.Name == "") {
					variant.Name += "/" + formulation
				}
				if backend != "" && (method.Backend == "" || method.Name == "") {
					variant.Name += "/" + backend
				}
				contenders = append(contenders, variant)
			}
		}
	}
	return contenders, nil
}

func choices(own string, listed []string, used bool) []string {
	if own != "" || !used || len(listed) == 0 {
		return []string{own}
	}
	return listed
}

func callsSolver(method string) bool {
	return slices.ContainsFunc(catalog.All(), func(entry catalog.Entry) bool {
		return entry.SolverMethods != nil &&
			slices.ContainsFunc(entry.SolverMethods(nil), func(m heuristics.Method) bool { return m.Name == method })
	})
}

func (p plan) contender(method planMethod) (Contender, error) {
	limit, err := cmp.Or(method.TimeLimit, p.TimeLimit).duration("time_limit")
	if err != nil {
		return Contender{}, err
	}
	options := milp.Options{
		Method: method.Method, TimeLimit: limit, Threads: p.Threads, Gap: p.Gap, Scenarios: p.Scenarios,
		Iterations: method.Iterations, Evaluations: method.Evaluations, FullTime: method.FullTime,
		StartWith: method.StartWith,
	}
	if method.Iterations == 0 && method.Evaluations == 0 && !method.FullTime {
		options.Iterations, options.Evaluations, options.FullTime = p.Iterations, p.Evaluations, p.FullTime
	}
	if len(method.Params) > 0 {
		options.Params = map[string]string{}
	}
	for name, value := range method.Params {
		options.Params[name] = string(value)
	}
	return Contender{Name: method.Name, Options: options, Command: method.External}, nil
}
