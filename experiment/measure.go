package experiment

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/schema"
)

// measure is the figure by which outcomes are compared.
type measure string

const (
	objective   measure = "objective"
	hypervolume measure = "hypervolume"
	mid         measure = "mid"
	sns         measure = "sns"
	ras         measure = "ras"
)

// chooseMeasure reads a measure's name. Any but the objective implies a front.
func chooseMeasure(name string, pareto bool, points int) (measure, goal, error) {
	known, fallback := []string{string(hypervolume), string(mid), string(sns), string(ras)}, hypervolume
	if !pareto {
		known, fallback = append(known, string(objective)), objective
	}
	chosen := cmp.Or(measure(name), fallback)
	if !slices.Contains(known, string(chosen)) {
		return "", goal{}, usageError{schema.Unknown("measure", name, known)}
	}
	return chosen, goal{pareto: chosen != objective, points: points}, nil
}

// sign is 1 where less is better, and -1 where more is.
func (m measure) sign() float64 {
	if m == hypervolume || m == sns {
		return -1
	}
	return 1
}

// values measures outcomes of one instance, hypervolumes from one reference
// point. An outcome with nothing to measure gets NaN.
func (m measure) values(outcomes []Outcome) []float64 {
	reference := fronts.Reference(column(outcomes, func(o Outcome) []fronts.Point { return o.Front })...)
	return column(outcomes, func(o Outcome) float64 { return m.value(o, reference) })
}

func (m measure) value(outcome Outcome, reference fronts.Point) float64 {
	if m == objective || len(outcome.Front) == 0 {
		return orNaN(outcome.Objective)
	}
	metrics := fronts.Measure(outcome.Front, reference)
	return map[measure]float64{
		hypervolume: metrics.Hypervolume, mid: metrics.MID, sns: metrics.SNS, ras: orNaN(metrics.RAS),
	}[m]
}

// best is NaN if every value is.
func (m measure) best(values []float64) float64 {
	best := math.NaN()
	for _, value := range values {
		if math.IsNaN(best) || m.sign()*value < m.sign()*best {
			best = value
		}
	}
	return best
}

// shortfall is how much worse a value is than a reference, as a share of it, or
// as a plain difference where the reference is 0.
func (m measure) shortfall(value, reference float64) float64 {
	difference := m.sign() * (value - reference)
	switch {
	case math.Abs(difference) <= roundoff*max(1, math.Abs(reference)):
		return 0
	case isZero(reference):
		return difference
	}
	return difference / math.Abs(reference)
}

func isZero(x float64) bool { return math.Abs(x) < roundoff }

// tolerance is the difference within which two objectives are the same optimum.
func tolerance(x float64) float64 { return roundoff + sameOptimum*math.Abs(x) }

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// known is nil for what is not a finite number.
func known(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return new(x + 0) // adding 0 turns -0 into 0
}

// meanOf skips NaN, and is NaN when nothing is left.
func meanOf(values []float64) float64 {
	var sum, count float64
	for _, value := range values {
		if !math.IsNaN(value) {
			sum, count = sum+value, count+1
		}
	}
	return sum / count
}

func column[T, V any](items []T, value func(T) V) []V {
	values := make([]V, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

func countOf[T any](items []T, holds func(T) bool) int {
	count := 0
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}

func secondsOf(outcome Outcome) float64 { return outcome.Seconds }

// evaluationsOf is NaN where they were not counted.
func evaluationsOf(outcome Outcome) float64 {
	if outcome.Evaluations == 0 {
		return math.NaN()
	}
	return float64(outcome.Evaluations)
}
