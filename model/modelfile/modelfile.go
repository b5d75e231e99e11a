// Package modelfile reads and writes models by file name. A name ends in .lp or .mps,
// in either case, and may add .gz. Packages lpfile and mpsfile describe the formats.
package modelfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/model"
	"example.com/milp/model/internal/textio"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/mpsfile"
)

// ErrFormat means that a file's name does not call for a format of this package, or not for the one asked for.
var ErrFormat = errors.New("wrong kind of model file")

// Options changes how a model is written. The zero value suits most readers.
type Options struct {
	// Minimize writes a maximisation as the minimisation of its negated
	// objective, which is the only way that glpsol and cbc read one from MPS.
	Minimize bool
	// LPSolve writes an .lp file in lp_solve's own format instead of CPLEX's.
	LPSolve bool
	// Compact writes an .lp file without the zero terms that keep its variables in order.
	Compact bool
}

// Is reports whether path has the extension of a model file.
func Is(path string) bool {
	_, _, err := formatOf(path)
	return err == nil
}

func formatOf(path string) (isLP, zipped bool, err error) {
	name, zipped := strings.CutSuffix(strings.ToLower(path), ".gz")
	extension := filepath.Ext(name)
	if extension != ".lp" && extension != ".mps" {
		return false, false, fmt.Errorf("%s: %w: the name must end in .lp, .mps, .lp.gz or .mps.gz", path, ErrFormat)
	}
	return extension == ".lp", zipped, nil
}

// Read reads the model in a file, unpacking it if its content is gzip. Besides the limits of the
// formats, a gzip file is refused once it has given over 32 MiB and 200 times its own size.
func Read(path string) (*model.Model, error) {
	isLP, _, err := formatOf(path)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	read := mpsfile.Read
	if isLP {
		read = lpfile.Read
	}
	text, err := textOf(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	m, err := read(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func textOf(file *os.File) (io.Reader, error) {
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	} else if err == nil && info.Size() > textio.MaxFileBytes {
		return nil, textio.ErrTooLarge
	}
	packed := &counter{r: file}
	buffered := bufio.NewReader(packed)
	switch magic, _ := buffered.Peek(2); string(magic) {
	case "\xff\xfe", "\xfe\xff":
		return nil, errors.New("the file is in UTF-16: save it as UTF-8")
	case "\x1f\x8b":
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, damaged(err)
		}
		return &unpacker{counter{r: unpacked}, packed}, nil
	}
	return buffered, nil
}

type counter struct {
	r     io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}

// unpacker stops a small file that would unpack to gigabytes. Real models shrink to between a fifth and a fiftieth.
type unpacker struct {
	text   counter
	packed *counter
}

func (u *unpacker) Read(p []byte) (int, error) {
	const allowance, maxRatio = 32 << 20, 200
	n, err := u.text.Read(p)
	switch {
	case u.text.count > max(allowance, maxRatio*u.packed.count):
		return 0, fmt.Errorf("the file unpacks to over %d times its size: if it is a real model, unpack it first", maxRatio)
	case err != nil && !errors.Is(err, io.EOF):
		return n, damaged(err)
	}
	return n, err
}

func damaged(err error) error { return fmt.Errorf("the gzip file is damaged or cut short: %w", err) }

// Write writes m in the format that path calls for. The file appears whole or not at all.
func Write(path string, m *model.Model, options Options) error {
	isLP, zipped, err := formatOf(path)
	if err != nil {
		return err
	}
	if options.LPSolve && !isLP {
		return fmt.Errorf("%s: %w: lp_solve's format needs a name that ends in .lp", path, ErrFormat)
	}
	write := func(w io.Writer) error {
		if isLP {
			return lpfile.Write(w, m, lpfile.Options(options))
		}
		return mpsfile.Write(w, m, mpsfile.Options{Minimize: options.Minimize})
	}
	if !zipped {
		return atomicfile.Write(path, write)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	})
}
