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
)

// MaxBytes bounds a file, before and after unpacking.
const MaxBytes = 256 << 20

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
	if err != nil || !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, err
	}
	return gunzip(data)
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
		return readAtMost(file, MaxBytes)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = buffer.ReadFrom(io.LimitReader(file, MaxBytes))
	return buffer.Bytes(), err
}

func readAtMost(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if len(data) > limit {
		return nil, ErrTooLarge
	}
	return data, err
}

func gunzip(packed []byte) ([]byte, error) {
	var data []byte
	limit := UnpackLimit(len(packed))
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = readAtMost(reader, limit)
	}
	switch {
	case errors.Is(err, ErrTooLarge):
		return nil, fmt.Errorf("it unpacks to more than %d MB, the limit for an archive of its size", limit>>20)
	case err != nil:
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	return data, nil
}
