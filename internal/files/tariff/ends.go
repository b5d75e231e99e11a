package tariff

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
)

// decideEnds finds whether a row's only time starts its period or ends it: by --price-times, or else the header, the
// publisher or the times themselves. The entries are in the order of time.
func (s *sheet) decideEnds() error {
	entries, flag := s.entries, s.PriceTimes
	if entries[0].hasTo {
		if flag != "" {
			s.say("--price-times is not needed, since the rows give both ends")
		}
		return nil
	}
	l, name := s.layout, s.columns[s.layout.from].name
	byClock := func(a, b entry) int { return cmp.Compare(a.from.Clock, b.from.Clock) }
	earliest, latest := slices.MinFunc(entries, byClock).from.Clock, slices.MaxFunc(entries, byClock).from.Clock
	step := cmp.Or(l.step(), usualStep(len(entries), func(i int) time.Duration {
		return entries[i].from.Clock - entries[i-1].from.Clock
	}))
	dated, numbered := entries[0].from.HasDate, l.numbered > 0
	// A day of ends runs from one step after midnight to 24:00, or to hour 23 if the clocks go forward.
	_, length := s.dayAround(entries[0].from)
	wholeDays := earliest > 0 && latest >= walltime.Day && (dated || len(entries)*int(step) >= int(walltime.Day)) ||
		numbered && dated && earliest == step && latest == length
	offset := step > 0 && entries[0].from.Clock == step && entries[len(entries)-1].from.Clock == 0 && dated
	doubtful := false
	switch {
	case s.numbersPeriods() || numbered && l.numbered < time.Hour:
		s.ends = earliest > 0
	case flag != "":
		s.ends = flag == "end"
	case startWords.in(name):
		doubtful = wholeDays && numbered
	case endWords.in(name) && !entries[0].from.HasClock:
		// A day that ends a period may lie in it or after it.
		doubtful = true
	case endWords.in(name), wholeDays:
		s.ends = true
	case (0 < step && step <= s.publisher.endsUpTo || slices.ContainsFunc(s.remarks, saysEnds)) &&
		(!numbered || earliest > 0):
		s.ends = true
	case toWords.in(name), numbered && dated && earliest > 0, lateMidnights(entries) != nil, offset && step < time.Hour:
		doubtful = true
	case offset && entries[0].from.Zone == nil:
		// The day of a market to the west looks the same.
		s.assume("the times run from %s to midnight and are taken as starts; if they are ends, use --price-times end",
			clockText(step))
	}
	if doubtful {
		return fmt.Errorf("the times in column %s may be the starts of their periods or the ends; "+
			"say which with --price-times start or --price-times end", s.list(l.from))
	}
	if s.ends {
		s.moveToEnds()
	}
	return nil
}

func saysEnds(remark string) bool {
	return endRemarks.in(phraseOf(remark)) && !beginWords.in(phraseOf(remark))
}

// lateMidnights lists the entries whose 00:00 closes the rows of its date, and so may stand for 24:00.
func lateMidnights(entries []entry) (late []int) {
	for i := 1; i < len(entries); i++ {
		before, at := entries[i-1].from, entries[i].from
		closes := i+1 == len(entries) || dayOf(entries[i+1].from) != dayOf(at)
		if at.HasDate && at.Clock == 0 && before.Clock >= walltime.Day-time.Hour && dayOf(before) == dayOf(at) && closes {
			late = append(late, i)
		}
	}
	return late
}

// moveToEnds makes each entry's time the end of its period.
func (s *sheet) moveToEnds() {
	entries := s.entries
	for _, i := range lateMidnights(entries) {
		entries[i].from.Clock = walltime.Day
	}
	for i := range entries {
		e := &entries[i]
		// The first quarter of the hour that ends at 01:00 ends at 00:15.
		e.from.Clock += s.layout.step() - s.layout.numbered
		if e.from.HasDate {
			e.from = endOf(e.from, e.from)
		}
	}
	if s.layout.numbered > 0 {
		s.say("number 1 in column %s is the first after midnight", s.list(s.layout.from))
	} else {
		s.say("each time in column %s ends its period", s.list(s.layout.from))
	}
}

// usualStep is the commonest of the positive distances from each of n things to the one before.
func usualStep(n int, distance func(i int) time.Duration) time.Duration {
	var usual time.Duration
	counts := map[time.Duration]int{}
	for i := 1; i < n; i++ {
		step := distance(i)
		if step <= 0 {
			continue
		}
		counts[step]++
		if counts[step] > counts[usual] || counts[step] == counts[usual] && step < usual {
			usual = step
		}
	}
	return usual
}
