package benchtext

import (
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/files/numeral"
)

// maxCount bounds a count in a header. Nothing is allocated on a header's word.
const maxCount = maxNumbers

// cursor is one attempt to read the lines in one layout. After an error it
// gives zeros.
type cursor struct {
	layout layout
	header line
	lines  []line
	// row and column are the next number's place in lines.
	row, column int
	// lineEach holds if there is a line for each record; otherwise records may wrap.
	lineEach bool
	// blocks is how many lists of records follow each other, if more than one.
	blocks int
	// record is what a line stands for, and index which of them is being read.
	record string
	index  int

	jobs              int
	machines, workers numbering
	operations        []Operation
	details           string
	doubts            []string
	consumed          int
	err               error
}

// numbering learns whether a file counts machines or workers from 0 or from 1.
type numbering struct {
	count           int
	sawZero, sawTop bool
}

func attempt(lines []line, l layout) *cursor {
	c := &cursor{layout: l, header: lines[0], lines: lines[1:]}
	if len(c.header.values) < l.least || len(c.header.values) > l.most {
		c.consumed = -1
		c.failAt(c.header.number, "found %d numbers, expected a first line with the counts of jobs and machines",
			len(c.header.values))
		return c
	}
	c.jobs, c.machines.count = c.headerCount(0, "jobs"), c.headerCount(1, "machines")
	if c.err == nil {
		l.read(c)
	}
	if i := slices.IndexFunc(c.lines[:c.row], isMachinesCaption); c.err == nil && i > 0 && c.blocks == 0 {
		c.failAt(c.lines[i].number, "found a matrix of machines, which only a job shop in Taillard's layout has")
	}
	if c.err == nil && c.row < len(c.lines) {
		c.failAt(c.lines[c.row].number, "found more numbers than %d jobs on %d machines need", c.jobs, c.machines.count)
	}
	return c
}

// progress ranks failed attempts. Lines that match records speak for a layout.
func (c *cursor) progress() int {
	firstFits := c.index > 1 || c.consumed > 0 && c.column == len(c.lines[0].values)
	if c.lineEach && firstFits || c.index > 1 && c.row == c.index-1 {
		return c.consumed + maxNumbers
	}
	return c.consumed
}

func (c *cursor) failAt(line int, format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
	}
}

func (c *cursor) line() int {
	if len(c.lines) == 0 {
		return c.header.number
	}
	return c.lines[min(c.row, len(c.lines)-1)].number
}

func (c *cursor) fail(found, expected string) {
	c.failAt(c.line(), "%s %d: found %s, expected %s", c.record, c.index, found, expected)
}

func isWhole(value float64, least, most int) bool {
	return value == math.Trunc(value) && float64(least) <= value && value <= float64(most)
}

func (c *cursor) headerCount(i int, what string) int {
	if value := c.header.values[i]; !isWhole(value, 1, maxCount) {
		c.failAt(c.header.number, "found %s %s, expected a whole number from 1 to the limit of %d",
			numeral.Format(value), what, maxCount)
		return 0
	}
	return int(c.header.values[i])
}

// records reads count records, such as jobs, numbered from 1.
func (c *cursor) records(record string, count int, read func(index int)) {
	c.record, c.lineEach = record, len(c.lines) == count*max(1, c.blocks)
	for c.index = 1; c.index <= count && c.err == nil; c.index++ {
		if c.row == len(c.lines) {
			c.failAt(c.line(), "the file ends after %s %d, but line %d announces %d", record, c.index-1, c.header.number, count)
			return
		}
		read(c.index)
		if c.err != nil {
			return
		}
		if c.column < len(c.lines[c.row].values) {
			c.fail("more numbers", "the end of the line")
			return
		}
		c.row, c.column = c.row+1, 0
	}
}

// atEnd reports whether the record can have no more numbers.
func (c *cursor) atEnd() bool {
	return c.column == len(c.lines[c.row].values) && (c.lineEach || c.row+1 == len(c.lines))
}

// peek gives the next number of a record that is not at its end.
func (c *cursor) peek() float64 {
	if values := c.lines[c.row].values; c.column < len(values) {
		return values[c.column]
	}
	return c.lines[c.row+1].values[0]
}

func (c *cursor) next(expected string) float64 {
	if c.err != nil {
		return 0
	}
	if c.atEnd() {
		c.fail("the end of the line", expected)
		return 0
	}
	if c.column == len(c.lines[c.row].values) {
		c.row, c.column = c.row+1, 0
	}
	c.column++
	c.consumed++
	return c.lines[c.row].values[c.column-1]
}

func (c *cursor) whole(what string, least, most int) int {
	value := c.next(what)
	if c.err == nil && !isWhole(value, least, most) {
		c.fail(numeral.Format(value), fmt.Sprintf("%s from %d to %d", what, least, most))
	}
	if c.err != nil {
		return 0
	}
	return int(value)
}

// repeat reads a count, and then that many entries.
func (c *cursor) repeat(what string, most int, read func(index int)) {
	count := c.whole(what, 1, most)
	for i := 1; i <= count && c.err == nil; i++ {
		read(i)
	}
}

// member reads a machine or a worker as the file numbers it.
func (c *cursor) member(what string, n *numbering) int {
	member := c.whole(what, 0, n.count)
	n.sawZero, n.sawTop = n.sawZero || member == 0, n.sawTop || member == n.count
	if c.err == nil && n.sawZero && n.sawTop {
		c.fail(fmt.Sprintf("both 0 and %d", n.count), fmt.Sprintf("%s from 0 to %d or from 1 to %d",
			what, n.count-1, n.count))
	}
	return member
}

// add reads a time, which completes an operation.
func (c *cursor) add(op Operation) {
	op.Time = c.next("a time")
	if op.Time < 0 {
		c.fail(numeral.Format(op.Time), "a time that is at least 0")
	}
	op.Line = c.line()
	c.operations = append(c.operations, op)
}
