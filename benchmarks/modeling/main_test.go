package main

import (
	"bytes"
	"io"
	"testing"

	"example.com/milp/model/lpfile"
	"example.com/milp/model/mpsfile"
)

const millionSide = 1000

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		grid(millionSide)
	}
}

func BenchmarkClone(b *testing.B) {
	m := grid(millionSide)
	for b.Loop() {
		m.Clone()
	}
}

func BenchmarkFiles(b *testing.B) {
	m := grid(millionSide)
	for name, format := range map[string]struct {
		write func(io.Writer) error
		read  func(io.Reader) error
	}{
		"MPS": {
			func(w io.Writer) error { return mpsfile.Write(w, m, mpsfile.Options{}) },
			func(r io.Reader) error { _, err := mpsfile.Read(r); return err },
		},
		"LP": {
			func(w io.Writer) error { return lpfile.Write(w, m, lpfile.Options{}) },
			func(r io.Reader) error { _, err := lpfile.Read(r); return err },
		},
	} {
		b.Run("Write"+name, func(b *testing.B) {
			for b.Loop() {
				require(b, format.write(io.Discard))
			}
		})
		b.Run("Read"+name, func(b *testing.B) {
			var text bytes.Buffer
			require(b, format.write(&text))
			for b.Loop() {
				require(b, format.read(bytes.NewReader(text.Bytes())))
			}
		})
	}
}

func require(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
