package tables

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// exportHeaders are what business systems call our columns, the likeliest first, each reduced as by headerStem.
var exportHeaders = map[string]string{
	"job": "workorder wo productionorder prodorder manufacturingorder mo shoporder joborder order fertigungsauftrag " +
		"auftrag auftragsnummer fa of ordre salesorder so batch lot",
	"step": "op opseq oprseq operationseq operationsequence opn oper opr operation seq sequence activity vorgang vrg " +
		"arbeitsgang ag avo pos",
	"machine": "workcenter workcentre wc workctr resource workstation station line press equipment arbeitsplatz " +
		"maschine",
	"worker":         "operator employee crew mitarbeiter",
	"quantity":       "qty orderqty orderquantity qtyordered prodqty menge auftragsmenge stückzahl pieces pcs",
	"setup_time":     "setup changeover rüstzeit rüsten tr",
	unitTimeColumn:   "cycle unitrun piece takt stückzeit zykluszeit te",
	timeColumn:       "run runtime duration processing process machining bearbeitungszeit dauer",
	"wait_after":     "wait cooling cure curing liegezeit",
	"due":            "duedate delivery promise promised needby required requested liefertermin termin endtermin",
	"release":        "earlieststart materialavailable available freigabe",
	"family":         "setupgroup setupfamily colour color farbe",
	"power":          "leistung",
	"resource":       "machine workcenter workcentre worker operator",
	"product":        "part item material article sku artikel",
	"days":           "day weekdays tage",
	"from":           "start begin von",
	"to":             "end until bis",
	"group":          "workcenter workcentre",
	"member":         "machine resource",
}

// fillers are the words of a header that do not tell columns apart.
var fillers = strings.Fields("no nr num number id code name date time std standard planned plan est estimated total")

// headerStem reduces "Op. No." to "op", and "Run Time (min/pc)" to "run".
func headerStem(header string) string {
	for stem := range unitSplits(header) {
		if grid.Key(stem) != "" {
			header = stem
			break
		}
	}
	var stem string
	for word := range strings.FieldsSeq(spaced(perPieces.ReplaceAllString(spaced(header), ""))) {
		if key := grid.Key(word); !slices.Contains(fillers, key) {
			stem += key
		}
	}
	return strings.TrimSuffix(stem, "num")
}

// rankAs says how well a header fits a field: the lower the better, and -1 for not at all.
func (l *layout) rankAs(header string, field schema.Field) int {
	names := append([]string{headerStem(field.Name)}, strings.Fields(exportHeaders[field.Name])...)
	stem := headerStem(header)
	perPiece := l.has(unitTimeColumn) && (perPieces.MatchString(spaced(header)) || pieceRate.MatchString(header))
	switch {
	case perPiece && field.Name == unitTimeColumn && !slices.Contains(strings.Fields("price cost value weight"), stem):
		return 0
	case perPiece:
		return -1
	case field.Name == timeColumn && saysOnlyTime(header):
		return len(names)
	case stem != "" && slices.Contains(names, stem):
		return slices.Index(names, stem)
	case field.Kind != schema.Number:
		return -1
	}
	// A longer header, such as Customer Due Date or Qty Open, fits by one of its words.
	for word := range strings.FieldsSeq(spaced(header)) {
		if i := slices.Index(names, grid.Key(word)); i >= 0 && names[i] != "" {
			return len(names) + i + 1
		}
	}
	return -1
}

// saysOnlyTime holds for headers such as Hours and Planned Time.
func saysOnlyTime(header string) bool {
	u, _ := unit.Parse(headerStem(header))
	return u.Measure == unit.Time && u.Name != "days" && u.Name != "weeks" ||
		headerStem(header) == "" && strings.Contains(grid.Key(header), timeColumn) ||
		headerStem(header) == "" && labelIn(header, schema.Field{Kind: schema.Number, Unit: unit.Time}) != ""
}

// propose guesses which of the unknown headers are the columns that the sheet lacks. It gives each one's name,
// by its place in the sheet.
func (l *layout) propose() map[int]string {
	type guess struct {
		rank, column int
		name         string
	}
	var guesses []guess
	for i, field := range l.fields {
		// Beside steps a product would only decide setups, which a column of part numbers may not mean to.
		if len(l.places[i]) > 0 || field.Name == "product" && l.Name == operationsTable {
			continue
		}
		for _, column := range l.unknown[:min(len(l.unknown), maxKeys)] {
			header, marked := ownHeader(l.header.Cells[column])
			rank := l.rankAs(header, field)
			if rank >= 0 && !marked && (field.Kind == schema.Text || hasDigits(l.belowHeader(), column)) {
				guesses = append(guesses, guess{rank, column, field.Name})
			}
		}
	}
	slices.SortStableFunc(guesses, func(a, b guess) int { return a.rank - b.rank })
	proposed, taken := map[int]string{}, map[string]bool{}
	for _, g := range guesses {
		if proposed[g.column] == "" && !taken[g.name] {
			proposed[g.column], taken[g.name] = g.name, true
		}
	}
	return proposed
}

// hasDigits reports whether most of a column's first values are numbers, durations or dates.
func hasDigits(rows []grid.Row, column int) bool {
	balance := 0
	for _, row := range rows[:min(len(rows), maxTitleRows)] {
		switch cell := row.At(column); {
		case cell.Empty():
		case isTime(cell) || isClockTime(stampIn(cell)):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

// proposal gives the guesses as flags to paste, or "".
func (l *layout) proposal() string {
	var flags, names []string
	proposed := l.propose()
	for _, column := range l.unknown {
		if name := proposed[column]; name != "" {
			header, _ := ownHeader(l.header.Cells[column])
			pair := strings.ReplaceAll(strings.ReplaceAll(header, "=", " ")+"="+name, "'", `'\''`)
			flags, names = append(flags, fmt.Sprintf("%s '%s'", columnFlag, pair)), append(names, name)
		}
	}
	if len(flags) == 0 {
		return ""
	}
	caution := ""
	if slices.Contains(names, timeColumn) && l.has(unitTimeColumn) {
		caution = " (time is for the whole order, unit_time for each piece)"
	}
	return fmt.Sprintf("if these guesses are right%s, add: %s", caution, strings.Join(flags, " "))
}

// withProposals puts the guesses for a table before its faults, which a header that was not understood may have caused.
func (b *binder) withProposals(faults problems.Faults) problems.Faults {
	for _, table := range b.schema.Tables {
		l, ok := b.layouts[table.Name]
		if !ok || !table.Carries || !slices.ContainsFunc(faults, func(f problems.Fault) bool { return f.Table == l.Name }) {
			continue
		}
		if proposal := l.proposal(); proposal != "" {
			faults = slices.Insert(faults, 0, problems.Fault{File: l.File, Table: l.Name, Message: proposal})
		}
	}
	return faults
}
