package tables

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// ErrFront is the refusal of a front where one schedule is wanted.
var ErrFront = errors.New(`found a front, expected one result: copy a point of "front" to a file of its own`)

// scheduleSource is a file's table of tasks, and what else it says as a JSON object.
type scheduleSource struct {
	grid.Grid
	fromJSON bool
	claims   []byte
}

// ReadText gives a file's text, within the limits on every file.
func ReadText(path string) (string, error) {
	text, sheets, err := new(reader).content(path)
	if sheets != nil {
		return "", inFile(path, errors.New("found a workbook, expected JSON"))
	}
	return text, err
}

func (r *reader) openSchedule(
	path string, inst problems.Instance, columns []schema.Field,
) (source scheduleSource, err error) {
	if slices.Contains([]string{".html", ".svg"}, strings.ToLower(filepath.Ext(path))) {
		return source, inFile(path, errors.New("found a page or a picture, expected the plan as .xlsx, .csv or .json"))
	}
	text, sheets, err := r.content(path)
	if err == nil && sheets == nil {
		if isJSON(path, text) {
			source, err = scheduleInJSON(path, text, inst)
			return source, inFile(path, err)
		}
		sheets, err = parseCSV(path, text)
	}
	if err != nil {
		return source, err
	}
	source.Grid, err = scheduleSheet(sheets, columns)
	if i := slices.IndexFunc(sheets, func(g grid.Grid) bool { return grid.Key(g.Name) == summarySheet }); i >= 0 {
		source.claims = claimsIn(sheets[i])
	}
	return source, inFile(path, err)
}

// claimsIn reads the sheet that Plan.summary writes.
func claimsIn(summary grid.Grid) []byte {
	terms := map[string]float64{}
	claims, extended := map[string]any{"terms": terms}, map[string]any{}
	for _, row := range summary.Rows {
		name, value := row.At(0).String(), row.At(1)
		switch number, isNumber := numeral.Plain(value.Text); {
		case slices.Contains([]string{"instance", "method", "status"}, name):
			claims[name] = value.String()
		case isNumber && slices.Contains([]string{"objective", "bound", "gap"}, name):
			claims[name] = number
		case isNumber && name == ownRowsRow:
			extended["rows"], claims["extended"] = math.Round(number), extended
		case isNumber && name == ownCostsRow:
			extended["costs"] = map[string]float64{"own_costs": number}
		case isNumber && name != meanPriceRow && name != lowestPriceRow:
			terms[name] = number
		}
	}
	text, _ := json.Marshal(claims) // Finite numbers and strings always have an encoding.
	return text
}

// scheduleSheet is the sheet of that name, or else the one with the most columns of a schedule.
func scheduleSheet(sheets []grid.Grid, columns []schema.Field) (grid.Grid, error) {
	best, most := sheets[0], 0
	for _, sheet := range sheets {
		if _, named := findHeader(sheet.Rows, columns); namesTable(sheet.Name, scheduleTable) {
			best = sheet
			break
		} else if named > most {
			best, most = sheet, named
		}
	}
	if len(best.Rows) == 0 {
		return best, errors.New("the file is empty")
	}
	l := newLayout(best, append([]schema.Field{{Name: pointColumn}}, columns...), false)
	if slices.ContainsFunc(l.body, func(row grid.Row) bool { return l.cell(row, 0) != l.cell(l.body[0], 0) }) {
		return best, fmt.Errorf("it holds several points of a front, expected the schedule of one; "+
			"keep the rows of one %s in the workbook's sheet %s", pointColumn, scheduleTable)
	}
	return best, nil
}

// scheduleInJSON reads a result, or a bare list of tasks.
func scheduleInJSON(path, text string, inst problems.Instance) (scheduleSource, error) {
	s := &scanner{text: text}
	if s.peek() == '[' {
		return scheduleSource{Grid: s.table(path, scheduleTable), fromJSON: true}, s.finish()
	}
	source, facts := s.result(path)
	if err := s.finish(); err != nil {
		return source, err
	}
	version, _ := numeral.Plain(facts[formatSetting].Text)
	switch problem := facts[problemSetting]; {
	case version > formatVersion:
		return source, fmt.Errorf("the result has format %v, and this release reads format %d: use a later release",
			version, formatVersion)
	case problem.Kind == grid.Exact && grid.Key(problem.Text) != grid.Key(inst.Problem()) && isProblem(problem.Text):
		return source, fmt.Errorf("found a result for the problem %s, expected one for %q",
			problem.Describe(), inst.Problem())
	case source.fromJSON:
		return source, nil
	case !facts["front"].Empty():
		return source, ErrFront
	case !facts["status"].Empty():
		return source, fmt.Errorf(`found a result with the status %s and no list "schedule"`, facts["status"].Describe())
	}
	return source, errors.New(`found no list "schedule", expected a result such as milp solve writes`)
}

// result reads an object's schedule, and copies its other members to the claims.
func (s *scanner) result(path string) (source scheduleSource, facts map[string]grid.Cell) {
	facts = map[string]grid.Cell{}
	separator := "{"
	s.object(func(key string) {
		name := grid.Key(key)
		if next := s.peek(); name == scheduleTable && next == '[' {
			if source.fromJSON {
				s.fail(`found the key "schedule" twice, expected it once`)
			}
			source.Grid, source.fromJSON = s.table(path, scheduleTable), true
			return
		}
		start := s.at
		if value := s.cell(); len(facts) < maxKeys {
			quoted, _ := json.Marshal(key)
			facts[name], source.claims = value, fmt.Appendf(source.claims, "%s%s:%s", separator, quoted, s.text[start:s.at])
			separator = ","
		}
	})
	source.claims = append(source.claims, '}')
	return source, facts
}

func isProblem(name string) bool {
	_, found := catalog.Match(name)
	return found
}
