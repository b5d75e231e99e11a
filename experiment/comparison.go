package experiment

import (
	"cmp"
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
	name, size string
	// reference is the best of the runs and of the published value.
	reference float64
	// kind says what the reference is, and provenBy what proved it, if anything did.
	kind, provenBy string
	entries        map[string]*entry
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
	if len(s.bySize()) < len(s.instances) {
		tables = append(tables, s.sizes())
	}
	if len(s.contenders) > 1 {
		tables = append(tables, s.qualityTests(), s.timeTests())
	}
	if s.measure != objective {
		tables = append(tables, s.fronts()...)
	}
	if notes := s.notes(); len(notes.Rows) > 0 {
		tables = append(tables, notes)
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
	sizes := map[string]string{}
	for _, inst := range c.Instances {
		sizes[inst.Name] = inst.Size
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
		runs := s.instanceRuns(records[:end], published)
		runs.size = cmp.Or(sizes[name], name)
		s.instances, records = append(s.instances, runs), records[end:]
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
	c.kind = "best found"
	if reference == published {
		c.kind = "best known"
	} else if math.IsNaN(reference) {
		c.kind = "none"
	}
	for i, record := range records {
		if kind := s.proves(record.Outcome, values[i], reference); kind != "" && (c.provenBy == "" || record.Settings.Proof) {
			// Logs of earlier releases name no prover.
			c.kind, c.provenBy = kind, cmp.Or(record.ProvenBy, record.Contender)
		}
		if record.Settings.Proof {
			continue
		}
		if c.entries[record.Contender] == nil {
			c.entries[record.Contender] = &entry{}
		}
		e := c.entries[record.Contender]
		e.outcomes, e.values = append(e.outcomes, record.Outcome), append(e.values, values[i])
	}
	return c
}

// proves gives the kind of reference that a run proves, if any. It goes by the bound, since the status
// optimal may hold only to a loose gap, or be an external program's word.
func (s comparison) proves(run Outcome, value, reference float64) string {
	meets := func(x float64) bool { return math.Abs(x-reference) <= roundoff+milp.DefaultGap*math.Abs(reference) }
	switch {
	case len(run.Faults) > 0 || run.StandardError > 0:
	case s.measure == objective && meets(orNaN(run.Bound)):
		return "optimum"
	case s.measure == hypervolume && isProven(run) && meets(value):
		return "exact"
	}
	return ""
}

// rpd is NaN where the reference is 0.
func (s comparison) rpd(value, reference float64) float64 {
	if isZero(reference) {
		return math.NaN()
	}
	return 100 * s.measure.shortfall(value, reference)
}
