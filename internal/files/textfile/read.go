// Package textfile reads text as people save it: in any common encoding, with
// any line ending, perhaps compressed.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"example.com/milp/internal/base/memory"
	"example.com/milp/internal/files/plaintext"
)

// MaxBytes bounds a file, before and after unpacking.
const MaxBytes = 256 << 20

// maxStreamBytes bounds a pipe or a device, whose size is not known beforehand.
const maxStreamBytes = 64 << 20

// ErrTooLarge is the refusal of a file past MaxBytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

// Read gives a file's bytes, unpacked if it is gzipped. Its errors leave the
// path for the caller to name.
func Read(path string) ([]byte, error) {
	data, err := readPlain(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read it: %w", pathErr.Err)
	}
	if err == nil {
		data, err = plaintext.Unpack(data, MaxBytes)
	}
	if err != nil {
		return nil, err
	}
	if err := memory.Require(growth(data) * float64(len(data))); err != nil {
		return nil, fmt.Errorf("the file is too large: %w", err)
	}
	return data, nil
}

// ReadText gives a file's text, as [Read] and [Decode] do.
func ReadText(path string) (text, note string, err error) {
	data, err := Read(path)
	if err != nil {
		return "", "", err
	}
	return Decode(data, "")
}

// growth is the memory that a byte of a file takes once it is read as tables.
// JSON repeats its keys in every row, and so holds less.
func growth(data []byte) float64 {
	if bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("{")) {
		return 10
	}
	return 35
}

func readPlain(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxBytes {
		return nil, ErrTooLarge
	}
	if !info.Mode().IsRegular() {
		return readStream(file)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = buffer.ReadFrom(io.LimitReader(file, MaxBytes))
	return buffer.Bytes(), err
}

// readStream keeps the pieces of a pipe apart until it ends, so that an endless
// one costs no more memory than its limit.
func readStream(r io.Reader) ([]byte, error) {
	const piece = 1 << 20
	var pieces [][]byte
	for len(pieces) < maxStreamBytes/piece {
		data, err := io.ReadAll(io.LimitReader(r, piece))
		pieces = append(pieces, data)
		if err != nil || len(data) < piece {
			return bytes.Join(pieces, nil), err
		}
	}
	return nil, fmt.Errorf("the stream is longer than the limit of %d MB; a file may be larger", maxStreamBytes>>20)
}
