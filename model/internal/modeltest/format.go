package modeltest

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/model"
)

// Format is a reader and its writer.
type Format struct {
	Read  func(io.Reader) (*model.Model, error)
	Write func(io.Writer, *model.Model) error
}

// Accepts checks that each file, with any line ending or in UTF-16, gives the model that its [Text] describes.
func (f Format) Accepts(t *testing.T, textOfFile map[string]string) {
	t.Helper()
	for file, want := range textOfFile {
		wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+file)))
		for _, variant := range []string{
			file, "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n"), strings.ReplaceAll(file, "\n", "\r") + "\x1a", string(wide),
		} {
			m, err := f.Read(strings.NewReader(variant))
			if err != nil {
				t.Errorf("%s\n%v", file, err)
			} else if diff := cmp.Diff(strings.TrimLeft(want, "\n"), Text(m)); diff != "" {
				t.Errorf("%s\n%s", file, diff)
			}
		}
	}
}

// Refuses checks that each file gives an error that holds some text.
func (f Format) Refuses(t *testing.T, errorOfFile map[string]string) {
	t.Helper()
	for file, want := range errorOfFile {
		if _, err := f.Read(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q\n got %v\nwant %s", file, err, want)
		}
	}
}

// Fuzz checks that any file is refused with its line, or gives a model that can be written and read again.
func (f Format) Fuzz(fuzzer *testing.F, seeds ...map[string]string) {
	for _, files := range seeds {
		for file := range files {
			fuzzer.Add(file)
		}
	}
	fuzzer.Fuzz(func(t *testing.T, file string) {
		m, err := f.Read(strings.NewReader(file))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") && file != "" && !strings.Contains(err.Error(), "empty") &&
				!strings.HasPrefix(file, "\x1f\x8b") {
				t.Fatalf("no line in: %v", err)
			}
			return
		}
		var written bytes.Buffer
		if err := f.Write(&written, m); err != nil {
			t.Fatal(err)
		}
		again, err := f.Read(bytes.NewReader(written.Bytes()))
		if err != nil {
			t.Fatalf("%v\n%s", err, &written)
		}
		before, after := m.Arrays(), again.Arrays()
		for i, cost := range before.Cost {
			if after.Cost[i] != cost || after.Domain(i) != before.Domain(i) {
				t.Fatalf("variable %d changed:\n%s", i, &written)
			}
		}
	})
}
