package tariff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

// Limits on a price file.
const (
	// maxRows is over ten years of quarter hours.
	maxRows = 500_000
	// maxColumns is how many columns are looked at.
	maxColumns = 200
	// maxRemarks is how many rows are searched for the header at the top, and for notes at the bottom.
	maxRemarks = 100
)

var errNoTimes = errors.New("found no row with a time and a price; " +
	"expected the columns from, to and price, with times such as 07:00 or 2026-03-02 07:00")

// sheet is a price file, and what has been found out about it.
type sheet struct {
	Request
	header    grid.Row
	body      []grid.Row
	delimiter rune
	// remarks are the lines of the title and of the notes below the table, with semicolons between their cells.
	remarks   []string
	publisher publisher
	columns   []column
	layout    layout
	entries   []entry
	// ends holds where each row gives only the end of its period.
	ends  bool
	price int
	unit  unit
	zones zones
	order walltime.Order
	// facts say how the file was read, and assumptions what it left open.
	facts, assumptions []string
}

func (s *sheet) say(format string, args ...any) {
	s.facts = append(s.facts, fmt.Sprintf(format, args...))
}

func (s *sheet) assume(format string, args ...any) {
	s.assumptions = append(s.assumptions, fmt.Sprintf(format, args...))
}

// split cuts a grid into its title, header and body.
func (s *sheet) split(g grid.Grid) error {
	first := firstEntry(g.Rows[:min(len(g.Rows), maxRemarks)])
	if first < 0 {
		return errNoTimes
	}
	s.delimiter, s.body = g.Delimiter, g.Rows[first:]
	title := s.takeHeader(g.Rows[:first])
	if hasNumber(s.header) && !isHeader(s.header) && len(s.header.Cells) == len(s.body[0].Cells) {
		return fmt.Errorf("row %d: found %s, expected a header or a time such as 07:00 or 2026-03-02 07:00",
			s.header.Line, s.header.At(0).Describe())
	}
	s.publisher = publisherOf(append(slices.Clone(title), s.header))
	last := len(s.body)
	for last > max(1, len(s.body)-maxRemarks) && !hasNumber(s.body[last-1]) && timeColumns(s.body[last-1]) == nil {
		last--
	}
	for _, row := range slices.Concat(title, s.body[last:], s.Notes[:min(len(s.Notes), maxRemarks)]) {
		s.remarks = append(s.remarks, strings.Join(textsOf(cellsOf(row)), "; "))
	}
	return nil
}

func textsOf(cells []grid.Cell) (texts []string) {
	for _, cell := range cells {
		texts = append(texts, cell.String())
	}
	return texts
}

// filter gives a new list of the items that pass a test.
func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// firstOf gives the first of some columns, or -1.
func firstOf(columns []int) int { return append(slices.Clip(columns), -1)[0] }

func cellsOf(row grid.Row) []grid.Cell { return row.Cells[:min(len(row.Cells), maxColumns)] }

func isNumber(cell grid.Cell) bool {
	number, _ := splitPrice(cell)
	return number.IsNumber()
}

func hasNumber(row grid.Row) bool { return slices.ContainsFunc(cellsOf(row), isNumber) }

func timeColumns(row grid.Row) (columns []int) {
	for column, cell := range cellsOf(row) {
		if readTime(cell.String()).form > number {
			columns = append(columns, column)
		}
	}
	return columns
}

// isHeader recognises a row of names among which is a price's. A few may be numbers, such as a table's version.
func isHeader(row grid.Row) bool {
	const namesPerNumber = 4
	return row.Filled() > max(1, namesPerNumber*len(filter(cellsOf(row), isNumber))) && timeColumns(row) == nil &&
		slices.ContainsFunc(cellsOf(row), func(c grid.Cell) bool { return classOf(phraseOf(c.String())) == price })
}

// firstEntry finds the first row of the body, or gives -1.
func firstEntry(top []grid.Row) int {
	dated := func(row grid.Row) bool { return timeColumns(row) != nil }
	priced := func(row grid.Row) bool {
		return dated(row) && (hasNumber(row) || slices.ContainsFunc(cellsOf(row), isDash))
	}
	numbered := func(row grid.Row) bool { return row.Filled() > 1 && hasNumber(row) }
	// A line of the title may hold a time and a number too, but then the header is still to come.
	from := slices.IndexFunc(top, isHeader) + 1
	if len(filter(top[:from], priced)) > 1 ||
		!slices.ContainsFunc(top[from:], dated) && !slices.ContainsFunc(top[from:], numbered) {
		from = 0
	}
	for _, isEntry := range []func(grid.Row) bool{priced, numbered, dated} {
		i := slices.IndexFunc(top[from:], isEntry)
		if i < 0 {
			continue
		}
		// The first rows may lack their price.
		first := from + i
		for first > from && slices.Equal(timeColumns(top[first-1]), timeColumns(top[first])) &&
			(dated(top[first]) || top[first-1].At(0).IsNumber()) {
			first--
		}
		return first
	}
	return -1
}

// takeHeader finds the header among the rows above the body, and gives the rest. It makes one header of a row of
// names and a row of units below it.
func (s *sheet) takeHeader(above []grid.Row) (title []grid.Row) {
	if n := len(above); n > 1 && slices.ContainsFunc(above[n-1].Cells, typeWords.isKeyOf) && isHeader(above[n-2]) {
		above = above[:n-1]
	}
	if len(above) == 0 {
		return nil
	}
	title, s.header = above[:len(above)-1], above[len(above)-1]
	if len(title) == 0 {
		return nil
	}
	names, units := title[len(title)-1], s.header
	if names.Filled() < max(2, units.Filled()) || !slices.ContainsFunc(units.Cells, func(c grid.Cell) bool {
		return c.Empty() || isDash(c) || strings.ContainsAny(c.String()[:1], "([")
	}) {
		return title
	}
	s.header = grid.Row{Line: names.Line, Cells: make([]grid.Cell, max(len(names.Cells), len(units.Cells)))}
	for i := range s.header.Cells {
		s.header.Cells[i] = names.At(i)
		if unit := units.At(i); !unit.Empty() && !isDash(unit) {
			s.header.Cells[i] = grid.Literal(strings.TrimSpace(names.At(i).String() + " " + unit.String()))
		}
	}
	return title[:len(title)-1]
}

// where lists the columns that pass a test.
func (s *sheet) where(keep func(int, column) bool) (columns []int) {
	for i, c := range s.columns {
		if keep(i, c) {
			columns = append(columns, i)
		}
	}
	return columns
}

// values lists a column's different texts in the order of their first rows, up to a limit.
func (s *sheet) values(column, most int) (values []string) {
	seen := map[grid.Cell]bool{s.header.At(column): true}
	for _, row := range s.body {
		if len(values) == most {
			break
		}
		if cell := row.At(column); !seen[cell] && !cell.Empty() && row.Filled() > 1 {
			values, seen[cell] = append(values, cell.String()), true
		}
	}
	return values
}

// list names columns in a message.
func (s *sheet) list(columns ...int) string {
	var names []string
	for _, column := range columns {
		if header := s.header.At(column); header.Empty() {
			names = append(names, strconv.Itoa(column+1))
		} else {
			names = append(names, header.Describe())
		}
	}
	return strings.Join(names, ", ")
}
