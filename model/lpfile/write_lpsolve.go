package lpfile

import (
	"math"
	"strconv"

	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
)

func lpSolveDialect() portable.Dialect {
	dialect := cplexDialect()
	dialect.Spelling = portable.Spelling{
		Punctuation: "#$%&.@[]{}~",
		Replace:     map[byte]byte{'(': '[', ')': ']'},
		Reserved: func(name []byte) bool {
			switch string(name) {
			case "int", "sec", "sin", "sos1", "sos2":
				return true
			}
			return isReserved(name) || name[0] < 'a' || name[0] > 'z'
		},
		Prefix: 'x',
	}
	return dialect
}

func (w *writer) lpSolve() {
	w.Line("// " + w.p.Name)
	w.Lines(portable.Comment("//", w.comment))
	if w.p.Negated {
		w.Line("// " + negatedNote)
	}
	if w.p.Sense == model.Maximize {
		w.Text("max:")
	} else {
		w.Text("min:")
	}
	objective, _ := w.objectiveTerms()
	w.sum(objective)
	w.Line(";")
	w.Line("")
	// The label keeps a row of one variable from being read as a bound.
	for row := range w.p.RowLower {
		w.row(row)
		w.Line(";")
	}
	w.Line("")
	for column := range w.p.Kind {
		if d := w.p.Domain(column); d.Lower != 0 || !math.IsInf(d.Upper, 0) {
			w.Text(" ")
			w.between(w.p.Columns.At(column), d)
			w.Line(";")
		}
	}
	w.list("int", ",", ";", func(d model.Domain) bool { return d.Kind.IsInteger() })
	w.list("sec", ",", ";", func(d model.Domain) bool { return d.Kind.IsSemi() })
	for index, set := range w.p.Sets {
		w.Line("sos" + strconv.Itoa(set.Type))
		w.label(w.p.SetNames.At(index))
		w.members(set, ",")
		w.Line(";")
	}
}
