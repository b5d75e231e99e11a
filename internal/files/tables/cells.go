package tables

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
)

// store puts a cell into a field of a struct, and holds it against the field's limits.
func store(field schema.Field, target reflect.Value, cell grid.Cell, notation grid.Notation) error {
	text := cell.Text
	switch empty := cell.Empty(); {
	case empty && !field.Required:
		return nil
	case empty, cell.Kind == grid.Invalid && field.Kind != schema.Boolean:
		return fmt.Errorf("found %s, expected %s", cell.Describe(), field.Expected())
	case field.Kind == schema.Boolean:
		text = truthIn(cell)
	case field.Unit == schema.TimeOfDay:
		clock, err := timeOfDayIn(cell)
		if err != nil {
			return err
		}
		text = clock
	case field.Kind == schema.Text:
		text = nameIn(cell)
		for _, choice := range field.Choices {
			if grid.Key(text) == grid.Key(choice) || grid.Key(text) == grid.Key(choice)+"s" {
				text = choice
			}
		}
	case cell.Kind != grid.Number:
		if field.Name == quantityColumn && hasDigit(cell) {
			cell.Text = ofPieces.ReplaceAllString(cell.Text, "")
		}
		number, err := notation.Read(cell, field.Expected)
		if err != nil {
			return err
		}
		text = numeral.Format(number)
	}
	if err := field.Set(target, text); err != nil {
		return err
	}
	value, _ := field.Value(target)
	return field.Check(value)
}

// nameIn reads a cell as a name. Programs that hold numbers as floats write
// job 7 as 7.0.
func nameIn(cell grid.Cell) string {
	if cell.Kind == grid.Number {
		return strings.TrimSuffix(cell.Text, ".0")
	}
	return cell.String()
}

// textIn reads a cell as the text that it shows.
func textIn(cell grid.Cell) string {
	switch {
	case cell.Kind == grid.Invalid:
		return ""
	case cell.DayOnly:
		return cell.Text[:len(time.DateOnly)]
	}
	return cell.String()
}

// The words for true and false, among them those that spreadsheets show in several languages.
var (
	yesWords = strings.Fields("true yes y x 1 ja j wahr waar oui vrai si sí sì sim verdadero vero verdadeiro بله")
	noWords  = strings.Fields("false no n 0 nein nee falsch onwaar non faux não falso خیر")
)

// truthIn gives "true" or "false", or else the cell's text.
func truthIn(cell grid.Cell) string {
	switch word := strings.ToLower(numeral.Digits(nameIn(cell))); {
	case slices.Contains(yesWords, word):
		return "true"
	case slices.Contains(noWords, word):
		return "false"
	}
	return cell.String()
}

// timeOfDayIn writes a time of day, or a whole hour such as 6, as 06:00.
func timeOfDayIn(cell grid.Cell) (string, error) {
	clock, err := walltime.TimeOfDay(nameIn(cell))
	if err != nil {
		var errHour error
		clock, errHour = walltime.TimeOfDay(strings.TrimSuffix(nameIn(cell), ".00") + ":00")
		if errHour != nil {
			return "", err
		}
	}
	text := fmt.Sprintf("%02d:%02d", clock/time.Hour, clock%time.Hour/time.Minute)
	if seconds := clock % time.Minute / time.Second; seconds > 0 {
		text += fmt.Sprintf(":%02d", seconds)
	}
	return text, nil
}
