package experiment

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"example.com/milp"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/schema"
)

// plan is a campaign as its file describes it.
type plan struct {
	Format         int                 `json:"format"`
	Name           string              `json:"name"`
	Description    string              `json:"description"`
	Instances      []string            `json:"instances"`
	Generate       []map[string]values `json:"generate"`
	Methods        []planMethod        `json:"methods"`
	Formulations   []string            `json:"formulations"`
	Backends       []string            `json:"backends"`
	Seeds          []uint64            `json:"seeds"`
	BestKnown      string              `json:"best_known"`
	Measure        string              `json:"measure"`
	Pareto         bool                `json:"pareto"`
	Points         int                 `json:"points"`
	TimeLimit      word                `json:"time_limit"`
	ProofTimeLimit word                `json:"proof_time_limit"`
	Iterations     int                 `json:"iterations"`
	Evaluations    int                 `json:"evaluations"`
	FullTime       bool                `json:"full_time"`
	Threads        int                 `json:"threads"`
	Gap            float64             `json:"gap"`
	Scenarios      int                 `json:"scenarios"`
}

// LoadPlan reads a campaign from a plan file, and loads or generates its
// instances. Paths in the plan start from its folder. With quick, the keys
// under the plan's "quick" replace those of the same name.
func LoadPlan(path string, quick bool) (*Campaign, error) {
	p, err := readPlan(path, quick)
	if err != nil {
		return nil, badUsage("%s: %w", path, err)
	}
	campaign := &Campaign{
		Name: cmp.Or(p.Name, stem(path)), Seeds: p.Seeds, Measure: p.Measure, Pareto: p.Pareto, Points: p.Points,
	}
	if len(p.Seeds) == 0 {
		campaign.Seeds = []uint64{1}
	}
	beside := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(path), name)
	}
	campaign.Contenders, err = p.contenders()
	if err == nil {
		campaign.ProofTimeLimit, err = p.ProofTimeLimit.duration("proof_time_limit")
	}
	if err == nil {
		campaign.Instances, err = p.instances(beside)
	}
	if err == nil && p.BestKnown != "" {
		campaign.BestKnown, err = readBestKnown(beside(p.BestKnown))
	}
	if err == nil {
		_, _, err = campaign.layOut()
	}
	if err != nil {
		return nil, badUsage("%s: %w", path, err)
	}
	return campaign, nil
}

func readPlan(path string, quick bool) (plan, error) {
	var p plan
	text, _, err := textfile.ReadText(path)
	if err != nil {
		return p, err
	}
	var keys, overrides map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &keys); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return p, fmt.Errorf("line %d: %w", 1+strings.Count(text[:syntax.Offset], "\n"), err)
		}
		return p, errors.New("expected a JSON object with the plan's keys")
	}
	if quick && json.Unmarshal(keys["quick"], &overrides) != nil {
		return p, errors.New(`the plan has no object "quick"`)
	}
	maps.Copy(keys, overrides)
	delete(keys, "quick")
	if err := decodeStrictly(keys, &p); err != nil {
		return p, err
	}
	if p.Format > logFormat {
		return p, fmt.Errorf("the plan has format %d, and this release reads format %d", p.Format, logFormat)
	}
	return p, nil
}

// decodeStrictly fills a struct, naming any key that it lacks or that has the wrong kind of value.
func decodeStrictly(keys map[string]json.RawMessage, target any) error {
	var names []string
	for field := range reflect.TypeOf(target).Elem().Fields() {
		names = append(names, field.Tag.Get("json"))
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !slices.Contains(names, key) {
			return schema.Unknown("key", key, names)
		}
		err := json.Unmarshal(fmt.Appendf(nil, "{%q: %s}", key, keys[key]), target)
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return fmt.Errorf("%s: found a JSON %s, expected %s", key, mismatch.Value, kindInWords(mismatch.Type))
		} else if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

func kindInWords(t reflect.Type) string {
	words := map[reflect.Kind]string{
		reflect.Slice: "a list", reflect.Map: "an object", reflect.String: "a string",
		reflect.Bool: "true or false", reflect.Float64: "a number",
	}
	return cmp.Or(words[t.Kind()], "a whole number that is at least 0")
}

// word is a JSON string, number or truth value as text.
type word string

func (w *word) UnmarshalJSON(data []byte) error {
	if bytes.ContainsAny(data[:1], "[{n") {
		return fmt.Errorf("found %.40s, expected a word or a number", data)
	}
	if data[0] != '"' {
		*w = word(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(w))
}

// duration reads the value of a key, and is 0 if there is none.
func (w word) duration(key string) (time.Duration, error) {
	if w == "" {
		return 0, nil
	}
	duration, err := figure.ParseDuration(string(w))
	if err != nil {
		return 0, fmt.Errorf("%s: found %q, %w", key, w, err)
	}
	return duration, nil
}

// values is one word or a list of them.
type values []word

func (v *values) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return json.Unmarshal(data, (*[]word)(v))
	}
	*v = make(values, 1)
	return json.Unmarshal(data, &(*v)[0])
}

func (p plan) instances(beside func(string) string) ([]Instance, error) {
	var patterns []string
	for _, pattern := range p.Instances {
		patterns = append(patterns, beside(pattern))
	}
	instances, err := LoadInstances(patterns, milp.LoadOptions{})
	if err != nil {
		return nil, err
	}
	for i, grid := range p.Generate {
		generated, err := generateGrid(grid)
		if err != nil {
			return nil, fmt.Errorf("generate, entry %d: %w", i+1, err)
		}
		instances = append(instances, generated...)
	}
	return instances, nil
}

// generateGrid makes an instance for every combination of a generator's parameters.
func generateGrid(grid map[string]values) ([]Instance, error) {
	const mostCombinations = 10_000
	if len(grid["problem"]) != 1 {
		return nil, errors.New(`expected one "problem"`)
	}
	problem := string(grid["problem"][0])
	combinations := []map[string]string{{}}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(grid)), func(name string) bool {
		return name == "problem" || name == "size"
	})
	for _, name := range names {
		if len(combinations)*len(grid[name]) > mostCombinations {
			return nil, fmt.Errorf("the grid has more than %d combinations", mostCombinations)
		}
		var longer []map[string]string
		for _, combination := range combinations {
			for _, value := range grid[name] {
				longer = append(longer, maps.Clone(combination))
				longer[len(longer)-1][name] = string(value)
			}
		}
		combinations = longer
	}
	var instances []Instance
	for _, params := range combinations {
		data, err := milp.Generate(problem, params)
		if err != nil {
			return nil, err
		}
		label := problem
		for _, name := range names {
			label += " " + name + "=" + params[name]
		}
		size, err := sizeOf(grid, names, params)
		if err != nil {
			return nil, err
		}
		instances = append(instances, Instance{Name: label, Size: size, Data: data})
	}
	return instances, nil
}

// sizeOf fills in the grid's "size", such as "{jobs} jobs". Without one, only the seed does not count toward the size.
func sizeOf(grid map[string]values, names []string, params map[string]string) (string, error) {
	pattern, given := grid["size"]
	if !given {
		size := string(grid["problem"][0])
		for _, name := range names {
			if name != "seed" {
				size += " " + name + "=" + params[name]
			}
		}
		return size, nil
	}
	if len(pattern) != 1 {
		return "", errors.New(`expected one "size"`)
	}
	size := string(pattern[0])
	for _, name := range names {
		size = strings.ReplaceAll(size, "{"+name+"}", params[name])
	}
	if strings.Contains(size, "{") {
		return "", fmt.Errorf("size: found %q, expected only this entry's parameters in braces: %s",
			pattern[0], strings.Join(names, ", "))
	}
	return size, nil
}
