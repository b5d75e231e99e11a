// Package plaintext undoes gzip, wide encodings and other systems' line ends. It needs only the standard
// library, so that the readers of models can use it; package textfile adds the code pages.
package plaintext

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
)

// Tables and models shrink between five and fifty times; what shrinks far more is a bomb.
const (
	maxRatio      = 200
	alwaysAllowed = 16 << 20
)

// UnpackLimit is the most that an archive of the given size may hold, for a reader that takes maxBytes.
func UnpackLimit(packed, maxBytes int) int {
	return int(min(int64(maxBytes), max(alwaysAllowed, maxRatio*int64(packed))))
}

// Unpack returns data, or its content if it is gzipped. It measures the content before it keeps any,
// so that a bomb costs no memory.
func Unpack(data []byte, maxBytes int) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, nil
	}
	var size int64
	limit := int64(UnpackLimit(len(data), maxBytes))
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(reader, limit+1))
	}
	if err == nil {
		err = reader.Reset(bytes.NewReader(data))
	}
	switch {
	case size > int64(maxBytes):
		return nil, fmt.Errorf("it unpacks to more than the limit of %d MiB", maxBytes>>20)
	case size > limit:
		return nil, fmt.Errorf("it unpacks to over %d times its size, which is the limit: unpack it first", maxRatio)
	case err != nil:
		return nil, fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
	content := make([]byte, size)
	_, err = io.ReadFull(reader, content)
	return content, err
}
