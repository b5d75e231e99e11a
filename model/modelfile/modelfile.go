// Package modelfile reads and writes models by file name. A name ends in .lp or .mps,
// in either case, and may add .gz. Packages lpfile and mpsfile describe the formats.
package modelfile

import (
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
	// Comment is text for the head of the file. It may have several lines.
	Comment string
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
		return false, false, fmt.Errorf("%s: %w: the name must end in .lp, .mps, .lp.gz or .mps.gz",
			path, ErrFormat)
	}
	return extension == ".lp", zipped, nil
}

// Read reads the model in a file, as [Load] does without options.
func Read(path string) (*model.Model, error) {
	m, _, err := Load(path, LoadOptions{})
	return m, err
}

// LoadOptions settle what a file leaves open. The zero value goes by the file alone.
type LoadOptions struct {
	// Dialect names the program whose reading of the format holds: cbc, cplex, glpk, gurobi, highs,
	// lp_solve or scip.
	Dialect string
	// Decode turns a file that is not Unicode into UTF-8, with a warning if it had to guess the code page.
	// Without it, names keep their bytes.
	Decode func(data []byte) (text, warning string, err error)
}

// Load reads the model in a file, and says what it guessed or ignored. The model keeps these warnings too,
// for its results. Content that is gzip is unpacked, unless it gives over 16 MiB and 200 times its own size.
func Load(path string, options LoadOptions) (m *model.Model, warnings []string, err error) {
	isLP, _, err := formatOf(path)
	if err != nil {
		return nil, nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, nil, fmt.Errorf("%s: it is a folder", path)
	}
	read := mpsfile.ReadDialect
	if isLP {
		read = lpfile.ReadDialect
	}
	text, guess, err := textio.ReadText(file, options.Decode)
	if err == nil {
		m, warnings, err = read(text, options.Dialect)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if guess != "" {
		warnings = append(warnings, guess)
	}
	for _, warning := range warnings {
		m.Warn(filepath.Base(path) + ": " + warning)
	}
	return m, warnings, nil
}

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
		return mpsfile.Write(w, m, mpsfile.Options{Minimize: options.Minimize, Comment: options.Comment})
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
