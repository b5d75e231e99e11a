package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"example.com/milp/internal/files/jsonout"
)

// outputFlags say where an answer goes.
type outputFlags struct {
	json, quiet bool
	paths       []string
}

func (f *outputFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.json, "json", false, "print the result, and only it, as JSON")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	flags.StringArrayVarP(&f.paths, "output", "o", nil, "write a `FILE`: .json, .csv, .xlsx, .html or .svg; repeatable")
}

// check refuses a bad output path before the work begins, and one that would replace an input.
func (f *outputFlags) check(checkPath func(string) error, inputs ...string) error {
	for _, path := range f.paths {
		if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
			return badInput(fmt.Errorf("cannot write %s: it is the input", path))
		}
		if err := checkPath(path); err != nil {
			return badInput(err)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// deliver writes an answer to every file, then prints it as JSON or as a summary.
// If a file or the printing fails, the answer is kept elsewhere.
func (f *outputFlags) deliver(a *app, answer any, save func(path string) error, summarize func()) error {
	var failure error
	var written []string
	for _, path := range f.paths {
		if err := save(path); err != nil {
			failure = errors.Join(failure, err)
		} else {
			written = append(written, path)
		}
	}
	var unprinted error
	if f.json {
		unprinted = jsonout.Write(a.stdout, answer)
	} else {
		summarize()
		for _, path := range written {
			a.field("wrote", path)
		}
	}
	unprinted = cmp.Or(a.flush(), unprinted)
	failure = errors.Join(failure, unprinted)
	printed := f.json && unprinted == nil
	if failure != nil && !printed && (len(written) == 0 || len(written) < len(f.paths)) {
		a.keepElsewhere(answer)
	}
	return failure
}

// keepElsewhere puts an answer that could not go where it should in a temporary file, or else on standard error.
func (a *app) keepElsewhere(answer any) {
	if file, err := os.CreateTemp("", "milp-result-*.json"); err == nil {
		if errors.Join(jsonout.Write(file, answer), file.Close()) == nil {
			a.warn("the result is kept in " + file.Name())
			return
		}
		_ = os.Remove(file.Name())
	}
	a.warn("the result could not be kept in any file; here it is:")
	_ = jsonout.Write(a.stderr, answer)
}
