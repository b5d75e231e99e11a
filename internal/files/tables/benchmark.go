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
	request := benchtext.Request{Format: r.Format, Extension: extension(path), Instance: r.Instance, Mark: r.mark}
	if benchtext.IsProject(text, request) {
		return r.parseProject(path, text)
	}
	shop, err := benchtext.Parse(text, request)
	if err != nil {
		return nil, err
	}
	doc, s, err := r.benchmarkDocument(path, shop.Reading, shop.Problems)
	if err != nil {
		return nil, err
	}
	for _, doubt := range shop.Doubts {
		r.warn(path, "%s", doubt)
	}
	table, _ := s.Table(operationsTable)
	operations, machines := benchmarkOperations(shop, table.Columns), benchmarkMachines(shop)
	operations.File, machines.File = path, path
	doc.tables = []grid.Grid{operations}
	if _, ok := s.Table(machines.Name); ok {
		doc.tables = append(doc.tables, machines)
	}
	if _, err := strconv.Atoi(shop.Name); err == nil {
		doc.override(path, "name", baseName(path)+"-"+shop.Name)
	} else if shop.Name != "" {
		doc.override(path, "name", shop.Name)
	}
	return doc, nil
}

// benchmarkDocument picks one of the problems that can hold a benchmark, and says how it was read.
func (r *reader) benchmarkDocument(path, reading string, fitting []string) (*document, schema.Schema, error) {
	problem := cmp.Or(r.Problem, fitting[0])
	entry, err := catalog.Find(problem)
	if err != nil {
		return nil, schema.Schema{}, err
	}
	if !slices.Contains(fitting, problem) {
		return nil, schema.Schema{}, fmt.Errorf("%s, which --problem %s cannot hold; expected %s",
			reading, problem, strings.Join(fitting, " or "))
	}
	note := fmt.Sprintf("%s; the problem is %s", reading, problem)
	if r.OnReading != nil {
		r.OnReading(reading)
		r.source.Notes = append(r.source.Notes, path+": "+note)
	} else {
		r.note(path, "%s", note)
	}
	doc := &document{file: path, strict: true, isBenchmark: true}
	doc.override(path, problemSetting, problem)
	return doc, schema.Of(entry.New()), nil
}

// parseProject makes a job of each activity, and a pool of each resource.
func (r *reader) parseProject(path, text string) (*document, error) {
	if r.Instance != "" && r.Instance != "1" {
		return nil, fmt.Errorf("it holds one project, so --instance %q names none", r.Instance)
	}
	project, err := benchtext.ParseProject(text)
	if err != nil {
		return nil, err
	}
	doc, _, err := r.benchmarkDocument(path, project.Reading, []string{project.Problem})
	if err != nil {
		return nil, err
	}
	newTable := func(name string, header ...string) grid.Grid {
		return grid.Grid{File: path, Name: name, Rows: []grid.Row{{Cells: grid.Literals(header...)}}}
	}
	add := func(g *grid.Grid, line int, cells ...grid.Cell) {
		g.Rows = append(g.Rows, grid.Row{Line: line, Cells: cells})
	}
	operations, precedences := newTable(operationsTable, "job", timeColumn), newTable("precedences", "before", "after")
	pools, demands := newTable("pools", "pool", "capacity"), newTable("demands", "job", "pool", "amount")
	for k, capacity := range project.Capacities {
		add(&pools, project.CapacityLine, numbered("R", k+1), grid.Numeric(capacity))
	}
	for _, activity := range project.Activities {
		job := numbered("J", activity.Number)
		add(&operations, activity.Line, job, grid.Numeric(activity.Time))
		for _, successor := range activity.Successors {
			add(&precedences, activity.SuccessorLine, job, numbered("J", successor))
		}
		for k, amount := range activity.Demands {
			if amount != 0 {
				add(&demands, activity.Line, job, numbered("R", k+1), grid.Numeric(amount))
			}
		}
	}
	doc.tables = []grid.Grid{operations, precedences, pools, demands}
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
