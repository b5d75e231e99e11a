// Package cbc solves models with the program cbc of COIN-OR. It writes an MPS
// file in a temporary folder, runs the program and reads what that writes.
//
// Options.Params takes the program's own options without their dash, such as
// cuts=off.
package cbc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/proc"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// Backend is CBC. The zero value is ready to use.
type Backend struct{}

// Name returns "cbc".
func (Backend) Name() string { return "cbc" }

// Abilities implements [backends.Capable]. The program gives its point only at
// the end, so a crash loses it.
func (Backend) Abilities() backends.Abilities {
	return backends.Abilities{WarmStart: true, Duals: true, Threads: true, Seed: true}
}

// costParam matches the options cutoff, allowableGap and increment, which CBC lets one abbreviate.
var costParam = regexp.MustCompile(`(?i)^(cuto(ff?)?$|allow|inc)`)

// IsCostParam implements [backends.CostParams].
func (Backend) IsCostParam(name string) bool { return costParam.MatchString(name) }

var programs locate.Finder[backends.Info]

// Info finds the program: at MILP_CBC_PROGRAM if that is set, and otherwise
// beside this program or on the PATH.
func (Backend) Info() (backends.Info, error) {
	search := locate.Search{
		Solver: "CBC",
		Env:    "MILP_CBC_PROGRAM",
		Names:  []string{"cbc", "cbc.exe"},
		Dirs:   filepath.SplitList(os.Getenv("PATH")),
		Remedy: "install the package coinor-cbc (Debian, Ubuntu) or cbc (Homebrew)",
	}
	info, err := programs.Find(search, identify)
	if err != nil {
		return backends.Info{}, err
	}
	return *info, nil
}

var banner = regexp.MustCompile(`CBC MILP Solver\s+Version: *(\S+)`)

func identify(path string) (*backends.Info, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	var output bytes.Buffer
	if err := (&job{program: path}).run(ctx, []string{"-quit"}, &output); err != nil {
		return nil, err
	}
	match := banner.FindSubmatch(output.Bytes())
	if match == nil {
		return nil, errors.New("it does not introduce itself as CBC")
	}
	return &backends.Info{Version: string(match[1]), Path: path}, nil
}

// Solve implements [backends.Backend]. Call it through [backends.Solve].
func (b Backend) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	info, err := b.Info()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "milp-cbc-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for CBC: %w", err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	j := &job{program: info.Path, dir: dir, model: m, sign: sense.Sign(m)}
	params, err := j.checkedParams(ctx, opts.Params)
	if err != nil {
		return nil, err
	}
	input, err := j.writeInput(opts.Start)
	if err != nil {
		return nil, fmt.Errorf("writing the model for CBC: %w", err)
	}
	log := &logReader{copyTo: opts.Log}
	// CBC crashes when asked for the solution of a model that it found infeasible
	// before branching. The request for help makes it flush its log first.
	args := slices.Concat(input, settings(m, opts), params,
		[]string{"-solve", "-solution?", "-solution", statusFile, "-saveSolution", valuesFile, "-quit"})
	var s *backends.Solution
	err = j.run(ctx, args, log)
	if err == nil {
		s, err = j.readSolution(ctx, log)
	}
	if stop := backends.StopReasonOf(ctx); err != nil && stop != backends.Finished {
		return &backends.Solution{Status: backends.Unknown, Stop: stop}, nil
	}
	if err != nil && bytes.Contains(log.tail, []byte("\nProblem is infeasible")) {
		return &backends.Solution{Status: j.withoutOptimum(), Stop: backends.Finished}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("CBC failed: %w", err)
	}
	return s, nil
}

// A job is one solve, with its folder.
type job struct {
	program, dir string
	model        *model.Model
	sign         float64 // turns the figures of the file, which always minimises, into the model's
	rows         []int   // the model's row behind each row of the file
}

// run interrupts the program when ctx ends, upon which it writes its best point.
func (j *job) run(ctx context.Context, args []string, output io.Writer) error {
	cmd := exec.Command(j.program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = j.dir, output, output
	process, err := proc.Start(cmd)
	if err != nil {
		return err
	}
	select {
	case <-process.Done():
	case <-ctx.Done():
		process.Interrupt()
	}
	return process.Wait()
}

func settings(m *model.Model, opts backends.Options) []string {
	args := []string{
		"-integerTolerance", fmt.Sprint(integerTolerance(m)),
		"-preprocess", "off", // in 2.10 it cuts off optima, even of models with two variables
		"-increment", "1e-9", // by default it prunes whatever improves by less than 1e-5
		"-ratioGap", fmt.Sprint(opts.Gap / (1 + opts.Gap)), // CBC divides by the larger of objective and bound
	}
	if opts.TimeLimit > 0 {
		args = append(args, "-timeMode", "elapsed", "-seconds", fmt.Sprint(opts.TimeLimit.Seconds()))
	}
	if opts.Threads > 1 {
		args = append(args, "-threads", fmt.Sprint(min(opts.Threads, 99))) // from 100 up the number selects a mode
	}
	if seed := opts.Seed & math.MaxInt32; seed != 0 { // to CBC, 0 means the time of day
		args = append(args, "-randomSeed", fmt.Sprint(seed), "-randomCbcSeed", fmt.Sprint(seed))
	}
	return args
}

// integerTolerance shrinks as the coefficients grow. Otherwise CBC takes a node
// for whole, finds its point infeasible once rounded, and drops the node.
func integerTolerance(m *model.Model) float64 {
	const usual, smallest = 1e-7, 1e-12
	a, tolerance := m.Arrays(), usual
	for entry, column := range a.Column {
		if a.Kind[column].IsInteger() {
			tolerance = min(tolerance, 1e-3/math.Abs(a.Value[entry]))
		}
	}
	return max(tolerance, smallest)
}

var (
	paramShape = regexp.MustCompile(`^\w+=[\w.+-]+$`)
	complaint  = regexp.MustCompile(`(?m)^.*(No match for|Short match for|Multiple matches for|Possible options|` +
		`is illegal|valid range|Unable to open|not valid).*$`)
)

// checkedParams tries the options on the program without a model, since it
// would only complain of a bad one and go on.
func (j *job) checkedParams(ctx context.Context, params map[string]string) ([]string, error) {
	var args []string
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if pair := name + "=" + params[name]; !paramShape.MatchString(pair) {
			return nil, fmt.Errorf("%w: CBC takes a word or a number for each option, not %q", backends.ErrBadOption, pair)
		}
		args = append(args, "-"+name, params[name])
	}
	if args == nil {
		return nil, nil
	}
	var output bytes.Buffer
	_ = j.run(ctx, append(args, "-quit"), &output) // a program that fails here fails in the solve too
	if line := complaint.Find(output.Bytes()); line != nil {
		return nil, fmt.Errorf("%w: CBC says: %s", backends.ErrBadOption, line)
	}
	return args, nil
}
