package tariff

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

// zones are that of a file's times, and that of the plan's clocks.
type zones struct {
	file, plan *time.Location
	// stated is the zone that the file names, or nil.
	stated *time.Location
	// literal is standard time all year, where the file's name for it is taken to mean the user's clocks, or nil.
	literal *time.Location
	// known holds where something tells when the clocks change.
	known bool
}

// mostZones is more than the spellings that one column of zones holds.
const mostZones = 8

// offsetCell leaves out offsets in minutes, on whose sign programs disagree.
var offsetCell = regexp.MustCompile(`^\+?(-?)(1?\d(\.5)?|0\d|[01]?\d:[034][05]|[01]\d[034][05])$`)

// zoneText is a cell of a column of zones, in which a number is an offset in hours.
func zoneText(cell grid.Cell) string {
	if match := offsetCell.FindStringSubmatch(cell.String()); match != nil {
		return "UTC" + cmp.Or(match[1], "+") + match[2]
	}
	return cell.String()
}

// zoneColumns finds the columns that hold the zone of each row's times. Suppliers call a tariff's bands time zones
// too, so a bare number counts only as an offset.
func (s *sheet) zoneColumns() []int {
	return s.where(func(i int, c column) bool {
		cell, named := s.body[0].At(i), zoneWords.in(c.name)
		switch {
		case cell.Empty() || isDash(cell) || c.form > number:
			return false
		case offsetWords.isKeyOf(s.header.At(i)):
			return true
		case c.numeric && (!named || !strings.ContainsAny(cell.String()[:1], "+-")),
			!named && (seriesWords.in(c.name) || madeWords.in(c.name)):
			return false
		}
		zone, err := walltime.ZoneIn(zoneText(cell), named, cmp.Or(s.ownZone(), time.UTC))
		mayBe, _ := walltime.ZoneIn(cell.String(), c.name == " zone ", nil)
		switch {
		case zone != nil || err != nil || localWords.isKeyOf(cell):
		case named:
			s.assume("ignoring column %s, since %s is no known time zone", s.list(i), cell.Describe())
		case mayBe != nil && s.publisher.name == "":
			s.assume("%s in column %s is taken for a place; if it is a time zone, call the column \"time zone\"",
				cell.Describe(), s.list(i))
		}
		return zone != nil || named && err != nil
	})
}

// findZones decides the zones. That of the file is the one it states, or else the publisher's, or else the user's.
func (s *sheet) findZones() error {
	own := s.entries[0].from.Zone
	stated, source, err := s.statedZone()
	if err != nil && s.Zone == nil {
		return fmt.Errorf("%s: %w; name the zone of the times with --timezone", source, err)
	} else if err != nil {
		s.assume("%s: %v; the times are taken to be in %s", source, err, s.Zone)
	}
	var sure, usual *time.Location
	if s.publisher.usual {
		usual = loadZone(s.publisher.zone)
	} else {
		sure = loadZone(s.publisher.zone)
	}
	if s.unit.money != nil {
		usual = cmp.Or(usual, loadZone(s.unit.money.zone))
	}
	file := cmp.Or(stated, sure, s.Zone, usual, s.OwnZone)
	s.zones = zones{stated: stated, known: file != nil, file: cmp.Or(file, own, s.ownZone(), time.UTC)}
	s.zones.plan = cmp.Or(s.Zone, s.OwnZone, sure, s.zones.file)
	switch {
	case own == nil && s.mayMeanClocksOf(s.ownZone()):
		s.zones.file, s.zones.stated, s.zones.literal = s.ownZone(), nil, stated
	case stated != nil && own == nil:
		s.say("times in %s, by %s", zoneName(stated), source)
	case own != nil || !s.entries[0].from.HasDate || file == nil:
	case sure != nil:
		s.say("times in %s, as %s has them", zoneName(sure), s.publisher.name)
	case usual != nil && s.publisher.name != "" && !walltime.SameClocks(usual, file):
		s.assume("the times are taken to be in %s, though %s has them in %s; if the file is as published, "+
			"add that zone to the header %s", zoneName(file), s.publisher.name, usual, s.list(s.layout.from))
	default:
		s.say("times taken to be in %s", zoneName(file))
	}
	return nil
}

// mayMeanClocksOf reports whether the file's zone is the winter's name for the user's, such as EST, which people write
// all year. Markets, which number their hours or give their ends, mean it to the letter.
func (s *sheet) mayMeanClocksOf(user *time.Location) bool {
	text := phraseOf(strings.Join(append(slices.Clone(s.remarks), s.header.At(s.layout.from).String()), " "))
	return s.zones.stated != nil && user != nil && winterWords.in(text) && !offsetWritten.in(text) &&
		walltime.IsWinterOf(s.zones.stated, user) && s.layout.numbered == 0 && !s.isEnd(s.layout.from) &&
		s.publisher.zone == ""
}

// noteSummerTime owns up to a name of standard time that was taken for the user's clocks, where the two differ.
func (s *sheet) noteSummerTime(t Tariff) {
	at := t.Start
	for _, period := range t.Periods {
		if s.zones.literal != nil && at.IsDST() {
			s.assume("the file names standard time, but is taken to follow the clocks of %s in summer too; "+
				"if it does not, add (%s) to the header %s", s.zones.file, zoneName(s.zones.literal), s.list(s.layout.from))
			return
		}
		at = at.Add(period.Length)
	}
}

func loadZone(name string) *time.Location {
	if name == "" {
		return nil
	}
	zone, _ := walltime.LoadZone(name) // The database is embedded.
	return zone
}

func zoneName(zone *time.Location) string {
	return cmp.Or(zone.String(), time.Time{}.In(zone).Format("UTC-07:00"))
}

// zonedClock matches a time of day with its zone.
var zonedClock = regexp.MustCompile(`\d:\d\d(:\d\d)?( ?[AaPp][Mm]| Uhr)?[ ;]*\(?[A-Z]+([+-][\d:]+)?`)

// statedZone looks in the headers of the times, then in a column of zones, then in the other headers and the title.
func (s *sheet) statedZone() (zone *time.Location, source string, err error) {
	l, near := s.layout, cmp.Or(s.ownZone(), loadZone(s.publisher.zone))
	for _, column := range slices.Concat([]int{l.from}, l.date, []int{l.to}) {
		zone, err = walltime.ZoneIn(s.header.At(column).String(), true, near)
		if zone != nil || err != nil {
			return zone, "the header " + s.list(column), err
		}
	}
	if len(l.zones) > 0 {
		zone, err = s.zoneByRow(near)
		return zone, "column " + s.list(l.zones[0]), err
	}
	if localWords.in(s.columns[l.from].name) {
		return nil, "", nil
	}
	zone, err = s.titleZone(near)
	return zone, "the title", err
}

// titleZone reads the title and the notes. The zone of one moment there, such as when the file was made, need not be
// that of the rows.
func (s *sheet) titleZone(near *time.Location) (*time.Location, error) {
	names := func(text string) bool {
		zone, err := walltime.ZoneIn(text, aboutTimes.in(phraseOf(text)), near)
		return zone != nil || err != nil
	}
	lines := slices.Clone(s.remarks)
	// A header above no values is a remark too.
	for _, i := range s.where(func(i int, _ column) bool { return i == s.price || len(s.values(i, 1)) == 0 }) {
		lines = append(lines, s.header.At(i).String())
	}
	var naming, doubtful []string
	for _, line := range lines {
		p, rest := phraseOf(line), zonedClock.ReplaceAllString(line, "")
		_, _, isRange := cutRange(line)
		switch {
		case names(rest) && (!madeWords.in(p) || aboutTimes.in(p)):
			naming = append(naming, rest)
		case !names(line) || madeWords.in(p) && !names(rest):
		case (isRange || startWords.in(p)) && !madeWords.in(p):
			naming = append(naming, line)
		default:
			doubtful = append(doubtful, line)
		}
	}
	if len(naming) == 0 && len(doubtful) > 0 {
		s.assume("the zone in %.80q is not taken for that of the rows; if it is, add it to the header %s",
			doubtful[0], s.list(s.layout.from))
	}
	text := strings.Join(naming, "; ")
	return walltime.ZoneIn(text, aboutTimes.in(phraseOf(text)), near)
}

// zoneByRow reads a column of zones. Where it changes from row to row, it gives each entry its own offset, and the
// zone is the one that has them all, if there is one.
func (s *sheet) zoneByRow(near *time.Location) (*time.Location, error) {
	from, to := s.layout.zones[0], s.layout.zones[len(s.layout.zones)-1]
	var texts []string
	for _, value := range slices.Concat(s.values(from, mostZones), s.values(to, mostZones)) {
		texts = append(texts, zoneText(grid.Literal(value)))
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	zone, _ := walltime.ZoneIn(strings.Join(texts, "; "), true, near)
	if zone != nil && len(texts) == 1 {
		return zone, nil
	}
	offsets := map[grid.Cell]*time.Location{}
	for i := range s.entries {
		e := &s.entries[i]
		for column, stamp := range map[int]*walltime.Stamp{to: &e.to, from: &e.from} {
			cell := e.row.At(column)
			if offsets[cell] == nil {
				offsets[cell], _ = walltime.OffsetNamed(zoneText(cell), cmp.Or(zone, near))
			}
			if offsets[cell] == nil && !cell.Empty() {
				return nil, fmt.Errorf("row %d has the unknown zone %s", e.row.Line, cell.Describe())
			}
			stamp.Zone = cmp.Or(stamp.Zone, offsets[cell])
		}
	}
	return zone, nil
}
