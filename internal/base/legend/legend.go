// Package legend is what a formulation tells the reader of an exported model: its families of variables and rows,
// their subscripts, and its units.
package legend

import (
	"strconv"
	"strings"
)

// Source is a built model that has a legend.
type Source interface {
	// Legend takes the name of the formulation that built the model.
	Legend(formulation string) Legend
}

// Legend describes all that a formulation may put in a model.
type Legend struct {
	// Paper is the source of the symbols and equations, or empty.
	Paper string
	// Objective says what is minimised, and in which unit.
	Objective string
	// A time v in the model is the instance's Origin + Unit × v.
	Origin, Unit float64
	Notes        []string
	// Variables and Rows have a line for each family: "name(index,index2) | the paper's symbol or equation |
	// meaning". A digit tells two uses of an index apart. In "name_#(index,…)" the first is written in place of #.
	Variables, Rows string
	Indices         map[string]Index
}

// Index is one kind of subscript.
type Index struct {
	// Meaning says what its numbers stand for, and Named what its labels do, where Parts does not say enough.
	// Named is shown only if the last part has a label somewhere.
	Meaning, Named string
	// Parts names the labels of a number, as in "job,step".
	Parts string
	// Labels gives a text for each part, or "" where a part does not apply. It is also given all the subscripts
	// of the name, since some are counted within another.
	Labels func(n int, all []int) []string
	// Count is how many numbers there are, or 0 if the comment is not to list them.
	Count int
}

// List is an index of things that have names.
func List(kind string, names []string) Index {
	return Index{Parts: kind, Count: len(names), Labels: func(n int, _ []int) []string { return names[n : n+1] }}
}

// ListOf is a [List] of any items.
func ListOf[T any](kind string, items []T, name func(T) string) Index {
	names := make([]string, len(items))
	for n, item := range items {
		names[n] = name(item)
	}
	return List(kind, names)
}

// Ordinal is an index of things that people count from 1.
func Ordinal(kind, meaning string) Index {
	return Index{
		Parts: kind, Meaning: meaning, Named: meaning + ", counted from 1",
		Labels: func(n int, _ []int) []string { return []string{strconv.Itoa(n + 1)} },
	}
}

// Moments is an index of equal steps of time, which time converts to the instance's.
func Moments(time func(steps int) float64) Index {
	return Index{
		Parts: "time", Named: "a moment in the instance's own time, which is not rescaled",
		Meaning: "n stands for the instance's time n * " + Number(time(1)),
		Labels:  func(n int, _ []int) []string { return []string{Number(time(n))} },
	}
}

// Resources is an index of the machines and then the workers.
func Resources(machines, workers []string) Index {
	names, taken := append([]string(nil), machines...), map[string]bool{}
	for _, machine := range machines {
		taken[machine] = true
	}
	for _, worker := range workers {
		if taken[worker] {
			worker = "worker " + worker
		}
		names = append(names, worker)
	}
	index := List("resource", names)
	index.Meaning, index.Named = "the machines, then the workers", "a machine or a worker"
	return index
}

// Number writes x without an exponent, and without the digits that are only rounding error.
func Number(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Family is a line of a legend.
type Family struct {
	Name, Source, Meaning string
	Subscripts            []string
}

// Families reads a legend's Variables or Rows.
func Families(table string) (families []Family) {
	for line := range strings.Lines(strings.TrimSpace(table)) {
		pattern, rest, _ := strings.Cut(line, "|")
		source, meaning, _ := strings.Cut(rest, "|")
		name, subscripts, _ := strings.Cut(strings.TrimSpace(pattern), "(")
		families = append(families, Family{
			Name: name, Source: strings.TrimSpace(source), Meaning: strings.TrimSpace(meaning),
			Subscripts: strings.FieldsFunc(subscripts, func(r rune) bool { return r == ',' || r == ')' }),
		})
	}
	return families
}
