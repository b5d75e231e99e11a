package sensitivity

import (
	"encoding/json"
	"math"
)

// A Range holds the values that one number of a model may take. In JSON what is infinite is null.
type Range struct {
	// Current is the number as it is now.
	Current      float64
	Lower, Upper float64
}

type jsonRange struct {
	Current *float64 `json:"current"`
	Lower   *float64 `json:"lower"`
	Upper   *float64 `json:"upper"`
}

// MarshalJSON implements [json.Marshaler].
func (r Range) MarshalJSON() ([]byte, error) {
	finite := func(value float64) *float64 {
		if math.IsInf(value, 0) {
			return nil
		}
		return &value
	}
	return json.Marshal(jsonRange{finite(r.Current), finite(r.Lower), finite(r.Upper)})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Range) UnmarshalJSON(data []byte) error {
	*r = Range{math.Inf(1), math.Inf(-1), math.Inf(1)}
	return json.Unmarshal(data, &jsonRange{&r.Current, &r.Lower, &r.Upper})
}

type interval struct{ lower, upper float64 }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

// limit is the ratio test: it keeps the steps for which value + step·rate stays within allowed.
// A value just outside, as tolerances leave it, counts as being at the end.
func (steps *interval) limit(value, rate float64, allowed interval) {
	down, up := min(allowed.lower-value, 0)/rate, max(allowed.upper-value, 0)/rate
	if rate < 0 {
		down, up = up, down
	}
	steps.lower, steps.upper = max(steps.lower, down), min(steps.upper, up)
}

// around returns the range that the steps, of the given length, reach from current.
func (steps *interval) around(current, length float64) Range {
	reach := func(step float64) float64 {
		end := current + step*length
		if math.Abs(end) < roundingError*math.Abs(current) || end == 0 {
			return 0 // and never -0
		}
		return end
	}
	a, b := reach(steps.lower), reach(steps.upper)
	return Range{current, min(a, b), max(a, b)}
}
