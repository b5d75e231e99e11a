package experiment

import (
	"math"
	"slices"

	"example.com/milp"
)

// comparison is a campaign's runs, grouped and measured.
type comparison struct {
	measure    measure
	contenders []string
	instances  []instanceRuns
}

// instanceRuns are the runs on one instance.
type instanceRuns struct {
	name string
	// reference is the best of the runs and of the published value.
	reference float64
	entries   map[string]*entry
}

// entry is one contender on one instance.
type entry struct {
	outcomes []Outcome
	values   []float64
}

func isProven(outcome Outcome) bool { return outcome.Status == milp.Optimal }

// Report merges the logs in folder, as [Campaign.Records] does, and compares the contenders.
func (c *Campaign) Report(folder string) (Report, error) {
	records, err := c.Records(folder)
	if err != nil {
		return Report{}, err
	}
	s := c.comparison(records)
	tables := []Table{s.results(), s.summary()}
	if len(s.contenders) > 1 {
		tables = append(tables, s.qualityTests(), s.timeTests())
	}
	if faults := faultTable(records); len(faults.Rows) > 0 {
		tables = append(tables, faults)
	}
	return Report{Tables: tables, plots: s.plots()}.warned(warningsOf(c.Instances)), nil
}

func (c *Campaign) comparison(records []Record) comparison {
	var s comparison
	s.measure, _, _ = chooseMeasure(c.Measure, c.Pareto, c.Points) // Records has checked it
	for _, contender := range c.Contenders {
		s.contenders = append(s.contenders, contender.label())
	}
	for len(records) > 0 {
		name := records[0].Instance
		end := slices.IndexFunc(records, func(r Record) bool { return r.Instance != name })
		if end < 0 {
			end = len(records)
		}
		published, listed := c.BestKnown[name]
		if !listed || s.measure != objective {
			published = math.NaN()
		}
		s.instances, records = append(s.instances, s.instanceRuns(records[:end], published)), records[end:]
	}
	return s
}

func (s comparison) instanceRuns(records []Record, published float64) instanceRuns {
	var outcomes []Outcome
	for _, record := range records {
		outcomes = append(outcomes, record.Outcome)
	}
	values := s.measure.values(outcomes)
	reference := s.measure.best(append([]float64{published}, values...))
	c := instanceRuns{name: records[0].Instance, reference: reference, entries: map[string]*entry{}}
	for i, record := range records {
		if c.entries[record.Contender] == nil {
			c.entries[record.Contender] = &entry{}
		}
		e := c.entries[record.Contender]
		e.outcomes, e.values = append(e.outcomes, record.Outcome), append(e.values, values[i])
	}
	return c
}

// rpd is NaN where the reference is 0.
func (s comparison) rpd(value float64, c instanceRuns) float64 {
	if isZero(c.reference) {
		return math.NaN()
	}
	return 100 * s.measure.shortfall(value, c.reference)
}
