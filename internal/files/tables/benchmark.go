package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/benchtext"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
)

// parseBenchmark turns a public benchmark's text into the tables of its problem.
func (r *reader) parseBenchmark(path, text string) (*document, error) {
	shop, err := benchtext.Parse(text, benchtext.Request{
		Format: r.Format, Extension: extension(path), Instance: r.Instance, Mark: r.mark,
	})
	if err != nil {
		return nil, err
	}
	problem := cmp.Or(r.Problem, shop.Problems[0])
	entry, err := catalog.Find(problem)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(shop.Problems, problem) {
		return nil, fmt.Errorf("%s, which --problem %s cannot hold; expected %s",
			shop.Reading, problem, strings.Join(shop.Problems, " or "))
	}
	reading := fmt.Sprintf("%s; the problem is %s", shop.Reading, problem)
	if r.OnReading != nil {
		r.OnReading(shop.Reading)
		r.source.Notes = append(r.source.Notes, path+": "+reading)
	} else {
		r.note(path, "%s", reading)
	}
	for _, doubt := range shop.Doubts {
		r.warn(path, "%s", doubt)
	}
	table, _ := schema.Of(entry.New()).Table(operationsTable)
	operations, machines := benchmarkOperations(shop, table.Columns), benchmarkMachines(shop)
	operations.File, machines.File = path, path
	doc := &document{file: path, strict: true, isBenchmark: true, tables: []grid.Grid{operations, machines}}
	doc.override(path, problemSetting, problem)
	if _, err := strconv.Atoi(shop.Name); err == nil {
		doc.override(path, "name", baseName(path)+"-"+shop.Name)
	} else if shop.Name != "" {
		doc.override(path, "name", shop.Name)
	}
	return doc, nil
}

func numbered(prefix string, number int) grid.Cell {
	if number == 0 {
		return grid.Cell{}
	}
	return grid.Literal(prefix + strconv.Itoa(number))
}

// benchmarkOperations fills those of the problem's columns that a benchmark has.
func benchmarkOperations(shop benchtext.Shop, columns []schema.Field) grid.Grid {
	sources := map[string]func(benchtext.Operation) grid.Cell{
		"job":     func(op benchtext.Operation) grid.Cell { return numbered("J", op.Job) },
		"step":    func(op benchtext.Operation) grid.Cell { return grid.Numeric(float64(op.Step)) },
		"machine": func(op benchtext.Operation) grid.Cell { return numbered("M", op.Machine) },
		"worker":  func(op benchtext.Operation) grid.Cell { return numbered("W", op.Worker) },
		"time":    func(op benchtext.Operation) grid.Cell { return grid.Numeric(op.Time) },
	}
	names := slices.DeleteFunc(schema.Names(columns), func(name string) bool { return sources[name] == nil })
	g := grid.Grid{Name: operationsTable}
	g.Append(grid.Literals(names...)...)
	for _, op := range shop.Operations {
		row := grid.Row{Line: op.Line, Cells: make([]grid.Cell, len(names))}
		for i, name := range names {
			row.Cells[i] = sources[name](op)
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

// benchmarkMachines lists the machines in use, so that they keep their order.
func benchmarkMachines(shop benchtext.Shop) grid.Grid {
	used := map[int]bool{}
	for _, op := range shop.Operations {
		used[op.Machine] = true
	}
	g := grid.Grid{Name: "machines"}
	g.Append(grid.Literal("machine"))
	for _, machine := range slices.Sorted(maps.Keys(used)) {
		g.Append(numbered("M", machine))
	}
	return g
}
