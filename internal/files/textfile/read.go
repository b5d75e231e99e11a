// Package textfile reads text as people save it: in any common encoding, with
// any line ending, perhaps compressed.
package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"example.com/milp/internal/base/memory"
)

// MaxBytes bounds a file, before and after unpacking.
const MaxBytes = 256 << 20

// maxStreamBytes bounds a pipe or a device, whose size is not known beforehand.
const maxStreamBytes = 64 << 20

// ErrTooLarge is the refusal of a file past MaxBytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

// UnpackLimit is the most that an archive of the given size may hold. Tables
// shrink some twenty times; what shrinks far more is a bomb.
func UnpackLimit(packed int) int { return min(MaxBytes, max(16<<20, 100*min(packed, MaxBytes/100+1))) }

// Read gives a file's bytes, unpacked if it is gzipped. Its errors leave the
// path for the caller to name.
func Read(path string) ([]byte, error) {
	data, err := readPlain(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read it: %w", pathErr.Err)
	}
	if err == nil && bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		data, err = gunzip(data)
	}
	if err != nil {
		return nil, err
	}
	if err := memory.Require(growth(data) * float64(len(data))); err != nil {
		return nil, fmt.Errorf("the file is too large: %w", err)
	}
	return data, nil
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
	return readSized(file, info.Size())
}

// readSized allocates once where the size is right, and reads no more than the limit.
func readSized(r io.Reader, size int64) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(r, MaxBytes)); err != nil {
		return nil, err
	}
	return buffer.Bytes(), nil
}

// readStream keeps the pieces of a pipe apart until it ends, so that an endless
// one costs no more memory than its limit.
func readStream(r io.Reader) ([]byte, error) {
	const piece = 1 << 20
	var pieces [][]byte
	for len(pieces) < maxStreamBytes/piece {
		data, err := io.ReadAll(io.LimitReader(r, piece))
		if pieces = append(pieces, data); err != nil || len(data) < piece {
			return bytes.Join(pieces, nil), err
		}
	}
	return nil, fmt.Errorf("the stream is longer than the limit of %d MB; a file may be larger", maxStreamBytes>>20)
}

// gunzip measures the content before it keeps any, so that a bomb costs no memory.
func gunzip(packed []byte) ([]byte, error) {
	limit := int64(UnpackLimit(len(packed)))
	var size int64
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(reader, limit+1))
	}
	if err == nil {
		err = reader.Reset(bytes.NewReader(packed))
	}
	switch {
	case size > limit:
		return nil, fmt.Errorf("it unpacks to more than %d MB, the limit for an archive of its size", limit>>20)
	case err != nil:
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	return readSized(reader, size)
}
