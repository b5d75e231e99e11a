package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"example.com/milp/internal/files/plaintext"
)

// A Text is unpacked, in UTF-8 or a code page, and has line ends that [Lines] knows. It can be read
// more than once.
type Text struct{ *io.SectionReader }

// A Decoder turns text in a code page into UTF-8.
type Decoder = func(data []byte) (text, warning string, err error)

// ReadText returns what r holds as a Text. A file that is one already stays on disk.
// Text in a code page goes through decode, or keeps its bytes if that is nil.
func ReadText(r io.Reader, decode Decoder) (text Text, warning string, err error) {
	if ready, ok := r.(Text); ok {
		return ready, "", nil
	}
	if file := rereadable(r); file != nil {
		if file.Size() > MaxFileBytes {
			return Text{}, "", ErrTooLarge
		}
		if isPlain(rewound(file)) {
			return Text{file}, "", nil
		}
		r = file
	}
	data, err := io.ReadAll(io.LimitReader(r, MaxFileBytes+1))
	if len(data) > MaxFileBytes {
		err = ErrTooLarge
	}
	if err == nil {
		data, err = plaintext.Unpack(data, MaxFileBytes)
	}
	if err != nil {
		return Text{}, "", err
	}
	if isPlain(bytes.NewReader(data)) {
		return Text{io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}, "", nil
	}
	content := string(plaintext.FromWide(data))
	if decode != nil && !utf8.ValidString(content) {
		content, warning, err = decode(data)
	}
	content = plaintext.Normalize(content)
	return Text{io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}, warning, err
}

// rewound returns a reader of text from its start.
func rewound(text *io.SectionReader) io.Reader { return io.NewSectionReader(text, 0, text.Size()) }

// rereadable returns the rest of r, or nil if that can be read only once.
func rereadable(r io.Reader) *io.SectionReader {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, startErr := file.Seek(0, io.SeekCurrent)
	end, endErr := file.Seek(0, io.SeekEnd)
	if errors.Join(startErr, endErr) != nil {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// isPlain reports whether [Lines] can take r as it is. It leaves a failure to read for Lines to report.
func isPlain(r io.Reader) bool {
	pieces := newScanner(r)
	pieces.Split(scanWholeLines)
	for pieces.Scan() {
		piece := pieces.Bytes()
		if !utf8.Valid(piece) || bytes.IndexByte(piece, 0) >= 0 || bytes.IndexByte(piece, '\x1a') >= 0 ||
			bytes.Count(piece, []byte("\r")) != bytes.Count(piece, []byte("\r\n")) {
			return false
		}
	}
	return true
}

// scanWholeLines takes many lines at a time, which is several times as fast as one.
func scanWholeLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	end := bytes.LastIndexByte(data, '\n') + 1
	if atEOF || end == 0 && bytes.IndexByte(data, '\r') >= 0 {
		end = len(data)
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

func newScanner(r io.Reader) *bufio.Scanner {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, 64<<10), MaxLineBytes)
	return scanner
}
