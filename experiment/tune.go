package experiment

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/milp"
	"example.com/milp/experiment/internal/taguchi"
)

// Factor is a parameter with the values to try.
type Factor struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
}

// TuneOptions control [Tune].
type TuneOptions struct {
	// Options name the method and hold for every run. Runs take the seeds from Seed upward.
	Options milp.Options
	// Factors default to the method's parameters that suggest levels and are not in Options.Params.
	Factors []Factor
	// Runs is the number of seeds for each trial and instance; 0 means 3.
	Runs int
	// Measure, Pareto and Points are as in a [Campaign].
	Measure string
	Pareto  bool
	Points  int
	// OnTrial is told how many settings have been tried, the two of the confirmation among them.
	OnTrial func(done, total int)
}

// Tuning is the outcome of [Tune].
type Tuning struct {
	Factors []Factor `json:"factors"`
	// Trials is the orthogonal array, and Confirmation holds the best levels and
	// then the method's defaults, on fresh seeds.
	Trials       []Trial `json:"trials"`
	Confirmation []Trial `json:"confirmation"`
	// Effects is the mean signal-to-noise ratio of each factor's levels.
	Effects [][]float64 `json:"effects"`
	// Best has the level of each factor with the highest ratio.
	Best map[string]string `json:"best"`
	// Warnings tell what reading the instances ignored or guessed.
	Warnings []string `json:"warnings,omitempty"`
}

// Trial is one setting of the factors.
type Trial struct {
	Params map[string]string `json:"params"`
	// RPD is the mean percentage by which its runs miss their instance's best run.
	RPD float64 `json:"rpd"`
	// SignalToNoise is −10 log₁₀ of the mean square of 1 + RPD/100, in decibels. More is better.
	SignalToNoise float64 `json:"signal_to_noise"`
	Seconds       float64 `json:"seconds"`
}

// Tune chooses a method's parameters by Taguchi's method.
func Tune(ctx context.Context, instances []Instance, options TuneOptions) (*Tuning, error) {
	t := tuner{TuneOptions: options, instances: instances}
	t.Runs = cmp.Or(t.Runs, defaultTuningRuns)
	array, levels, err := t.design()
	if err != nil {
		return nil, err
	}
	t.total = len(array) + 2
	tuning := &Tuning{Factors: t.Factors, Warnings: warningsOf(instances)}
	tuning.Trials, err = t.try(ctx, column(array, t.setting), t.Options.Seed)
	if err != nil {
		return nil, err
	}
	ratios := column(tuning.Trials, func(trial Trial) float64 { return trial.SignalToNoise })
	tuning.Effects = taguchi.MainEffects(array, levels, ratios)
	best := column(tuning.Effects, func(effects []float64) int { return slices.Index(effects, slices.Max(effects)) })
	tuning.Best = t.setting(best)
	tuning.Confirmation, err = t.try(ctx, []map[string]string{tuning.Best, {}}, t.Options.Seed+uint64(t.Runs))
	return tuning, err
}

// Flags gives the best levels as flags of the command milp.
func (t *Tuning) Flags() string {
	flags := column(t.Factors, func(f Factor) string { return "--param " + f.Name + "=" + t.Best[f.Name] })
	return strings.Join(flags, " ")
}

type tuner struct {
	TuneOptions
	instances   []Instance
	measure     measure
	goal        goal
	done, total int
}

// design settles the measure and the factors, and checks every level before the first run.
func (t *tuner) design() (array [][]int, levels []int, err error) {
	t.measure, t.goal, err = chooseMeasure(t.Measure, t.Pareto, t.Points)
	if err != nil {
		return nil, nil, err
	}
	if len(t.instances) == 0 || t.Runs < 0 {
		return nil, nil, badUsage("tuning needs at least one instance and one run")
	}
	method, known := t.goal.method(t.instances[0].Data, t.Options)
	if !known {
		return nil, nil, badUsage("%s has no such heuristic as %q to tune", t.instances[0].Data.Problem(), t.Options.Method)
	}
	if len(t.Factors) == 0 {
		for _, param := range method.Params {
			if _, fixed := t.Options.Params[param.Name]; !fixed && len(param.Levels) > 1 {
				t.Factors = append(t.Factors, Factor{param.Name, param.Levels})
			}
		}
	}
	if len(t.Factors) == 0 {
		return nil, nil, badUsage("%s suggests no levels to try: name another method, or the factors", method.Name)
	}
	for i, factor := range t.Factors {
		if slices.ContainsFunc(t.Factors[:i], func(f Factor) bool { return f.Name == factor.Name }) {
			return nil, nil, badUsage("the factor %s occurs twice", factor.Name)
		}
		for _, level := range factor.Levels {
			if err := method.CheckParams(map[string]string{factor.Name: level}); err != nil {
				return nil, nil, usageError{err}
			}
		}
		levels = append(levels, len(factor.Levels))
	}
	array, err = taguchi.Array(levels)
	if err != nil {
		return nil, nil, usageError{err}
	}
	return array, levels, nil
}

func (t *tuner) setting(levels []int) map[string]string {
	params := map[string]string{}
	for i, factor := range t.Factors {
		params[factor.Name] = factor.Levels[levels[i]]
	}
	return params
}

// try runs every setting on the same instances and seeds, and scores them against each other.
func (t *tuner) try(ctx context.Context, settings []map[string]string, firstSeed uint64) ([]Trial, error) {
	outcomes := make([][]Outcome, len(t.instances)) // of each instance, setting by setting
	for _, params := range settings {
		contender := Contender{Options: t.Options}
		contender.Options.Params = map[string]string{}
		maps.Copy(contender.Options.Params, t.Options.Params)
		maps.Copy(contender.Options.Params, params)
		for i, inst := range t.instances {
			for run := range uint64(t.Runs) {
				outcome, err := t.goal.run(ctx, inst, contender, firstSeed+run)
				if err != nil {
					return nil, err
				}
				if len(outcome.Faults) > 0 || math.IsNaN(t.measure.values([]Outcome{outcome})[0]) {
					return nil, fmt.Errorf("the run with %v on %s has no %s to measure: %s", params, inst.Name, t.measure,
						cmp.Or(strings.Join(outcome.Faults, "; "), "its status is "+string(outcome.Status)))
				}
				outcomes[i] = append(outcomes[i], outcome)
			}
		}
		t.done++
		if t.OnTrial != nil {
			t.OnTrial(t.done, t.total)
		}
	}
	return t.score(settings, outcomes), nil
}

// score measures each run against its instance's best, so that instances of any size weigh the same.
func (t *tuner) score(settings []map[string]string, outcomes [][]Outcome) []Trial {
	responses, seconds := make([][]float64, len(settings)), make([][]float64, len(settings))
	for _, ofInstance := range outcomes {
		values := t.measure.values(ofInstance)
		best := t.measure.best(values)
		for i, value := range values {
			trial := i / t.Runs
			responses[trial] = append(responses[trial], 1+t.measure.shortfall(value, best))
			seconds[trial] = append(seconds[trial], ofInstance[i].Seconds)
		}
	}
	trials := make([]Trial, len(settings))
	for i, params := range settings {
		trials[i] = Trial{
			Params: params, RPD: 100 * (meanOf(responses[i]) - 1),
			SignalToNoise: taguchi.SignalToNoise(responses[i]), Seconds: meanOf(seconds[i]),
		}
	}
	return trials
}
