package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// exportHeaders are what business systems call our columns: the likeliest first, each as its joined headerWords.
var exportHeaders = map[string]string{
	"job": "workorder wo productionorder prodorder manufacturingorder mo shoporder joborder order fertigungsauftrag " +
		"auftrag auftragsnummer fa of ordre salesorder so batch lot",
	stepColumn: "op opseq operseq oprseq operationseq operationsequence opn oper opr operation operact " +
		"operationactivity seq sequence activity vorgang vrg arbeitsgang ag avo pos",
	"machine": "workcenter workcentre wc workctr resource resourcegroup machinegroup workstation station line press " +
		"equipment arbeitsplatz maschine",
	"worker":       "operator employee crew labour labor labourgroup laborgroup team mitarbeiter",
	quantityColumn: "qty orderqty orderquantity qtyordered prodqty menge auftragsmenge stückzahl anzahl pieces pcs",
	"setup_time":   "setup changeover change rüstzeit rüsten tr",
	unitTimeColumn: "cycle unitrun piece takt stückzeit zykluszeit te",
	timeColumn:     "run runtime duration processing process machining machine prod bearbeitungszeit dauer",
	"wait_after":   "wait cooling cure curing liegezeit",
	"due":          "delivery promise promised ship need required req requested finish liefertermin termin endtermin",
	"release":      "earlieststart materialavailable available freigabe",
	"family":       "setupgroup setupfamily colour color farbe",
	"power":        "leistung",
	"resource":     "machine workcenter workcentre worker operator",
	"product":      "part item material article sku artikel",
	"days":         "day weekdays tage",
	"from":         "start begin von",
	"to":           "end until bis",
	"group":        "workcenter workcentre",
	"member":       "machine resource",
}

var (
	// codeWords mark a column as one of names, although they may be digits.
	codeWords = strings.Fields("no nr num number nummer id code")
	// fillers are the other words of a header that do not tell columns apart.
	fillers    = strings.Fields("name date time by std standard planned plan est estimated total")
	headerWord = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\p{Ll}+|\pL+`)
)

func wordsOf(text string) []string {
	words := headerWord.FindAllString(text[:min(len(text), longestHeader)], -1)
	for i, word := range words {
		words[i] = grid.Key(word)
	}
	return words
}

func isCodeWord(word string) bool { return slices.Contains(codeWords, word) }

// headerWords reduces "Op. No." to op, and "Est. RunQty (pcs)" to run and qty.
func headerWords(header string) []string {
	for name := range unitSplits(header) {
		if grid.Key(name) != "" {
			header = name
			break
		}
	}
	return slices.DeleteFunc(wordsOf(perPieces.ReplaceAllString(spaced(header), "")), func(word string) bool {
		return isCodeWord(word) || slices.Contains(fillers, word)
	})
}

// fit says how a header suits a field, the best first.
type fit int

const (
	fitsWhole    fit = iota // Qty
	fitsLastWord            // Run Qty
	fitsUnit                // Hours, kW
	fitsAnyWord             // Qty Open
	fitsNot
)

// fitOf also gives the place among the field's names of the one that fits.
func (l *layout) fitOf(header string, field schema.Field) (how fit, place int) {
	names := append([]string{strings.Join(headerWords(field.Name), "")}, strings.Fields(exportHeaders[field.Name])...)
	words := headerWords(header)
	whole := strings.Join(words, "")
	if l.has(unitTimeColumn) && (perPieces.MatchString(spaced(header)) || pieceRate.MatchString(header)) {
		if field.Name != unitTimeColumn || slices.Contains(strings.Fields("price cost value weight"), whole) {
			return fitsNot, 0
		}
		return fitsWhole, 0
	}
	switch {
	case whole != "" && slices.Contains(names, whole):
		return fitsWhole, slices.Index(names, whole)
	case field.Kind != schema.Number:
		return fitsNot, 0
	case (field.Name == timeColumn || field.Unit == unit.Power) && saysOnlyUnit(header, field):
		return fitsUnit, 0
	}
	how = fitsLastWord
	for _, word := range slices.Backward(words) {
		if slices.Contains(names, word) {
			return how, slices.Index(names, word)
		}
		how = fitsAnyWord
	}
	return fitsNot, 0
}

// saysOnlyUnit holds for headers such as Hours, Planned Time and kW. Days and weeks are rather a lead time.
func saysOnlyUnit(header string, field schema.Field) bool {
	whole := strings.Join(headerWords(header), "")
	if whole == "" {
		return slices.Contains(wordsOf(header), field.Name) || labelIn(header, field) != ""
	}
	u, _ := unit.Parse(whole)
	return u.Measure == field.Unit && u.Name != "days" && u.Name != "weeks"
}

// mostly reports whether most of a column's first values have a property.
func mostly(rows []grid.Row, column int, has func(grid.Cell) bool) bool {
	balance := 0
	for _, row := range rows[:min(len(rows), maxTitleRows)] {
		switch cell := row.At(column); {
		case cell.Empty():
		case has(cell):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

func isDate(cell grid.Cell) bool { return stampIn(cell).HasDate }

func isAmountOrDate(cell grid.Cell) bool { return isTime(cell) || isClockTime(stampIn(cell)) }

// mayHold reports whether a column's values are of a field's kind.
func (l *layout) mayHold(column int, field schema.Field) bool {
	rows := l.belowHeader()
	return field.Kind == schema.Text ||
		mostly(rows, column, isAmountOrDate) && (isMoment(field) || !mostly(rows, column, isDate))
}

// guess says that a column of the sheet is a field.
type guess struct {
	how           fit
	place, column int
	name          string
}

// guesses lists what each unknown header may be, the likeliest first.
func (l *layout) guesses() (all []guess) {
	for i, field := range l.fields {
		// Beside steps a product would only decide setups, which a column of part numbers may not mean to.
		if len(l.places[i]) > 0 && !l.isMachineTime(i) || field.Name == "product" && l.Name == operationsTable {
			continue
		}
		for _, column := range l.unknown[:min(len(l.unknown), maxKeys)] {
			how, place := l.fitOf(l.headerOf(column), field)
			if how == fitsNot || !l.mayHold(column, field) {
				continue
			}
			if field.Name == "job" && !mostly(l.belowHeader(), column, hasDigit) {
				how = fitsAnyWord // Some systems call a step a work order, and give it a name.
			}
			all = append(all, guess{how, place, column, field.Name})
		}
	}
	slices.SortStableFunc(all, func(a, b guess) int { return cmp.Or(cmp.Compare(a.how, b.how), a.place-b.place) })
	return all
}

// isMachineTime reports whether a field is the machine, and the sheet means an amount by that word, as SAP does.
func (l *layout) isMachineTime(field int) bool {
	return l.fields[field].Name == "machine" && l.holdsUnits(l.places[field][0]+1, unit.Time)
}

// propose gives the field for each unknown header that seems to be one that the sheet lacks, by its place in the sheet.
func (l *layout) propose() map[int]string {
	proposed, taken := map[int]string{}, map[string]bool{}
	for _, g := range l.guesses() {
		if proposed[g.column] == "" && !taken[g.name] {
			proposed[g.column], taken[g.name] = g.name, true
		}
	}
	if machine := fieldCalled(l.fields, "machine"); taken["machine"] && len(l.places[machine]) > 0 && !taken[timeColumn] {
		proposed[l.places[machine][0]] = timeColumn
	}
	// Beside the time of a piece, the order's is most likely its multiple, and would count twice.
	for column, name := range proposed {
		if name == timeColumn && (taken[unitTimeColumn] || l.shows(unitTimeColumn)) {
			delete(proposed, column)
		}
	}
	return proposed
}

// mappingFlag writes a flag for a shell.
func mappingFlag(header, column string) string {
	pair := strings.ReplaceAll(header, "=", " ") + "=" + column
	return fmt.Sprintf("%s '%s'", columnFlag, strings.ReplaceAll(pair, "'", `'\''`))
}

// proposal gives the guesses as flags to paste, or "".
func (l *layout) proposal() string {
	var flags []string
	proposed, caution := l.propose(), ""
	for column := range l.header.Cells {
		if proposed[column] != "" {
			flags = append(flags, mappingFlag(l.headerOf(column), proposed[column]))
		}
		if proposed[column] == timeColumn && l.has(unitTimeColumn) {
			caution = " (time is for the whole order, unit_time for each piece)"
		}
	}
	if len(flags) == 0 {
		return ""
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
