package textio

import "io"

const flushAt = 64 << 10

// Output builds a file line by line and keeps the first error in writing it.
type Output struct {
	w         io.Writer
	buffer    []byte
	lineStart int
	err       error
}

// NewOutput returns an Output that writes to w.
func NewOutput(w io.Writer) *Output { return &Output{w: w} }

// Text adds text to the line.
func (o *Output) Text(text string) { o.buffer = append(o.buffer, text...) }

// Name adds a name to the line.
func (o *Output) Name(name []byte) { o.buffer = append(o.buffer, name...) }

// Number adds a number to the line, as AppendNumber writes it.
func (o *Output) Number(value float64) { o.buffer = AppendNumber(o.buffer, value) }

// Width returns the length of the line so far.
func (o *Output) Width() int { return len(o.buffer) - o.lineStart }

// Tab adds spaces up to a width, and at least one.
func (o *Output) Tab(width int) {
	o.buffer = append(o.buffer, ' ')
	for o.Width() < width {
		o.buffer = append(o.buffer, ' ')
	}
}

// Line adds text and ends the line.
func (o *Output) Line(text string) {
	o.buffer = append(append(o.buffer, text...), '\n')
	o.lineStart = len(o.buffer)
	if len(o.buffer) >= flushAt {
		o.err = o.Flush()
	}
}

// Lines adds whole lines.
func (o *Output) Lines(lines []string) {
	for _, line := range lines {
		o.Line(line)
	}
}

// Flush writes what is buffered and returns the first error so far.
func (o *Output) Flush() error {
	if o.err == nil {
		_, o.err = o.w.Write(o.buffer)
	}
	o.buffer, o.lineStart = o.buffer[:0], 0
	return o.err
}
