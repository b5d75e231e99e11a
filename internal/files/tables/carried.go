package tables

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// textMark begins a header, or a key of JSON, whose column is to be carried and nothing more.
const textMark = textColumn + ": "

// ownHeader gives a header on one line, without the mark.
func ownHeader(cell grid.Cell) (header string, marked bool) {
	return strings.CutPrefix(strings.Join(strings.Fields(textIn(cell)), " "), textMark)
}

// takeMarked moves the marked columns from the unknown to the carried.
func (l *layout) takeMarked() {
	l.unknown = slices.DeleteFunc(l.unknown, func(column int) bool {
		_, marked := ownHeader(l.header.Cells[column])
		if marked {
			l.carried = append(l.carried, column)
		}
		return marked
	})
}

// tellOfCarried warns of the unknown columns that may have been meant for planning, and only mentions the others.
func (b *binder) tellOfCarried(l *layout) {
	var plain, doubtful, flags []string
	proposed := l.propose()
	for i, column := range l.unknown {
		header, hint := l.header.Cells[column], ""
		if proposed[column] == "" && i < mostListed {
			hint = b.columnHint(l, header.String())
		}
		if hint != "" || proposed[column] != "" || holdsAmounts(header, l.body, column) {
			doubtful = append(doubtful, header.Describe()+hint)
			flags = append(flags, mappingFlag(l.headerOf(column), textColumn))
		} else {
			plain = append(plain, header.Describe())
		}
	}
	if len(plain) > 0 {
		b.note(l.File, "table %s: carrying column %s to the plan's lists, as text", l.Name, listed(plain))
	}
	if len(doubtful) > 0 {
		advice := "if that is right, say so with " + strings.Join(flags[:min(len(flags), mostListed)], " ")
		b.warn(l.File, "table %s: ignoring unknown column %s in planning, and only carrying it to the plan's lists; %s",
			l.Name, listed(doubtful), cmp.Or(l.proposal(), advice))
	}
}

// holdsAmounts reports whether a column has numbers or dates, and no codes, such as 0042 or a "Part No".
func holdsAmounts(header grid.Cell, rows []grid.Row, column int) bool {
	return !slices.ContainsFunc(wordsOf(header.Text), isCodeWord) && mostly(rows, column, func(cell grid.Cell) bool {
		return isAmountOrDate(cell) && !strings.HasPrefix(cell.Text, "00")
	})
}

// carry keeps the columns that a filled instance has no use for.
func (b *binder) carry() (carried []problems.Carried) {
	for _, table := range b.schema.Tables {
		l, ok := b.layouts[table.Name]
		if !ok || !table.Carries || len(l.carried)+len(l.unknown) == 0 {
			continue
		}
		columns := slices.Sorted(slices.Values(slices.Concat(l.carried, l.unknown)))
		rows, seen := b.rowsOf(table), map[string]int{}
		for _, column := range columns[:min(len(columns), maxKeys-len(table.Columns))] {
			c := problems.Carried{Table: table.Name, Header: l.headerOf(column)}
			seen[c.Header]++
			if seen[c.Header] > 1 {
				c.Header += " " + strconv.Itoa(seen[c.Header])
			}
			texts := make([]string, len(rows))
			for i, row := range l.body {
				texts[i] = textIn(row.At(column))
			}
			fillCarried(&c, rows, texts)
			if len(c.Rows) > 0 {
				carried = append(carried, c)
			}
		}
	}
	return carried
}

// carryingRow is a row of a table, and the steps or whole jobs that it speaks of.
type carryingRow struct {
	item  string
	tasks []problems.Task
}

// textOf reads a row's column, or gives its default.
func textOf(table schema.Table, row reflect.Value, column string) string {
	if field, ok := schema.Find(table.Columns, column); ok {
		return cmp.Or(cellOf(field, row).Text, field.Default)
	}
	return ""
}

func (b *binder) rowsOf(table schema.Table) (rows []carryingRow) {
	jobsOf := b.jobsByRouting()
	for _, row := range table.Rows(b.inst).Seq2() {
		jobs := []string{textOf(table, row, "job")}
		if jobs[0] == "" {
			jobs = jobsOf[textOf(table, row, "product")]
		}
		step, _ := strconv.Atoi(textOf(table, row, stepColumn))
		r, route := carryingRow{item: table.Item(row)}, textOf(table, row, "route")
		for _, job := range jobs {
			r.tasks = append(r.tasks, problems.Task{Job: job, Route: route, Step: step})
		}
		rows = append(rows, r)
	}
	return rows
}

// jobsByRouting lists, by product, the jobs that have no operations of their own.
func (b *binder) jobsByRouting() map[string][]string {
	jobs, hasJobs := b.schema.Table(jobsTable)
	operations, hasOperations := b.schema.Table(operationsTable)
	if !hasJobs || !hasOperations {
		return nil
	}
	own, byProduct := map[string]bool{}, map[string][]string{}
	for _, row := range operations.Rows(b.inst).Seq2() {
		own[textOf(operations, row, "job")] = true
	}
	for _, row := range jobs.Rows(b.inst).Seq2() {
		if job, product := textOf(jobs, row, "job"), textOf(jobs, row, "product"); !own[job] {
			byProduct[product] = append(byProduct[product], job)
		}
	}
	return byProduct
}

// fillCarried stores a text for each row. Of a step's several ways, the first with a text speaks for it.
func fillCarried(c *problems.Carried, rows []carryingRow, texts []string) {
	c.Rows, c.Tasks = map[string]string{}, map[problems.Task]string{}
	first := map[problems.Task]string{}
	differs, blankBelow, blankFirst := false, false, false
	for i, row := range rows {
		text := texts[i]
		if text != "" {
			c.Rows[row.item] = text
		}
		for _, task := range row.tasks {
			c.Tasks[task] = cmp.Or(c.Tasks[task], text)
			job := problems.Task{Job: task.Job}
			if above, seen := first[job]; !seen {
				first[job], blankFirst = text, blankFirst || text == ""
			} else if text != above {
				differs, blankBelow = differs || text != "", true
			}
		}
	}
	// What every job has on its first row alone is the job's, as in an outline. What only some have there is a step's.
	c.PerJob = !differs && (!blankBelow || !blankFirst)
	if c.PerJob {
		c.Tasks = first
	}
}

// carriedIn lists the columns that a table of an instance carries.
func carriedIn(inst problems.Instance, table schema.Table) []problems.Carried {
	return slices.DeleteFunc(slices.Clone(problems.SourceOf(inst).Carried), func(c problems.Carried) bool {
		return c.Table != table.Name || !table.Carries
	})
}

// addCarried adds its carried columns to a table's grid. It marks those that reading would take for more than text.
func addCarried(g grid.Grid, inst problems.Instance, table schema.Table) {
	for _, c := range carriedIn(inst, table) {
		for i, row := range table.Rows(inst).Seq2() {
			cells := &g.Rows[i.Int()+1].Cells
			*cells = append(*cells, grid.Literal(c.Rows[table.Item(row)]))
		}
		column := len(g.Rows[0].Cells)
		g.Rows[0].Cells = append(g.Rows[0].Cells, grid.Literal(c.Header))
		home, _ := homeOf(c.Header, schema.Of(inst))
		if home != "" || holdsAmounts(g.Rows[0].Cells[column], g.Rows[1:], column) {
			g.Rows[0].Cells[column].Text = textMark + c.Header
		}
	}
}
