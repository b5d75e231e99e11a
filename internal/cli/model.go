package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/model"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/modelfile"
)

// model reads an LP or MPS file, unless Ctrl-C or the time limit comes first.
// It shows the warnings.
func (f *loadFlags) model(ctx context.Context, a *app, path string) (*model.Model, error) {
	decode := func(data []byte) (string, string, error) { return textfile.Decode(data, f.options.Encoding) }
	var m *model.Model
	var warnings []string
	done := make(chan error, 1)
	go func() {
		var err error
		m, warnings, err = modelfile.Load(path, modelfile.LoadOptions{Dialect: f.dialect, Decode: decode})
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, badInput(err)
		}
	case <-ctx.Done():
		return nil, exitError{exitNothing, fmt.Errorf("stopped before %s was read", path)}
	}
	if f.options.Strict && len(warnings) > 0 {
		return nil, badInput(fmt.Errorf("%s: refused by --strict: %s", path, strings.Join(warnings, "\n")))
	}
	for _, warning := range m.Warnings() {
		a.warn(warning)
	}
	return m, nil
}

// formulate reads an instance and builds its model.
func (f *loadFlags) formulate(
	ctx context.Context, a *app, path string, options milp.Options, showPrices bool,
) (*model.Model, error) {
	inst, err := f.instance(a, path)
	if err != nil {
		return nil, err
	}
	built, err := milp.Formulate(ctx, inst, options)
	if err != nil {
		return nil, err
	}
	if showPrices {
		a.showPrices(inst)
	}
	return built.Model(), nil
}

func (r *solveRequest) model(ctx context.Context, a *app, path string) error {
	base, err := r.solve.options(a)
	if err != nil {
		return err
	}
	options := milp.ModelOptions{Options: base, Explain: r.explain, Ranges: r.ranges}
	if err := r.output.check(milp.CheckModelResultPath, path); err != nil {
		return err
	}
	m, err := r.load.model(ctx, a, path)
	if err != nil {
		return err
	}
	if r.warmStart != "" {
		options.Start, err = milp.LoadModelValues(r.warmStart, m)
		if err != nil {
			return badInput(err)
		}
	}
	finish := a.showProgress(&options.Options, r.output.quiet)
	result, err := milp.SolveModel(ctx, m, options)
	finish()
	if err != nil {
		return err
	}
	result.Instance = cmp.Or(result.Instance, filepath.Base(path))
	save := func(path string) error { return milp.SaveModelResult(path, m, result) }
	return r.deliver(a, result, save, func() {
		a.summarize(nil, result)
		a.showValues(m, result, len(r.output.paths) > 0)
		a.showExplanation(result, r.explain)
	})
}

func (f *loadFlags) checkModel(ctx context.Context, a *app, modelPath, resultPath string, asJSON bool) error {
	m, err := f.model(ctx, a, modelPath)
	if err != nil {
		return err
	}
	values, err := milp.LoadModelValues(resultPath, m)
	if err != nil {
		return badInput(err)
	}
	evaluation, err := milp.CheckModel(m, values)
	if err != nil {
		return err
	}
	report := newCheckReport(evaluation)
	report.Warnings = m.Warnings()
	return a.verdict(report, asJSON)
}

// modelFileFlags are the flags of every command that writes a model.
type modelFileFlags struct {
	modelfile.Options
	reformulate bool // of convert only
}

func (f *modelFileFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.LPSolve, "lpsolve", false, "write an .lp file in lp_solve's own format instead of CPLEX's")
	flags.BoolVar(&f.Compact, "compact", f.Compact,
		"leave out of an .lp file the zero terms that keep its variables in order")
	flags.BoolVar(&f.Minimize, "minimize", false,
		"write a model that maximises with its objective negated, as glpsol and cbc need in MPS")
}

// wroteModel reports how writing a model has ended.
func (a *app) wroteModel(path string, m *model.Model, err error) error {
	if errors.Is(err, modelfile.ErrFormat) || errors.Is(err, lpfile.ErrNoIndicators) {
		return badInput(err)
	}
	if err == nil {
		a.field("wrote", fmt.Sprintf("%s: %d variables, %d rows, %d nonzeros",
			path, m.NumVars(), m.NumRows(), m.NumNonzeros()))
	}
	return err
}

func (f *modelFileFlags) convert(ctx context.Context, a *app, load *loadFlags, from, to string) error {
	switch {
	case !modelfile.Is(from):
		return badInput(fmt.Errorf("%s is not a model file; 'milp export' writes an instance's model", from))
	case !modelfile.Is(to):
		return badInput(fmt.Errorf("cannot write %s: a model converts only to .lp or .mps, and perhaps .gz", to))
	}
	if err := (&outputFlags{paths: []string{to}}).check(atomicfile.CheckWritable, from); err != nil {
		return err
	}
	m, err := load.model(ctx, a, from)
	if err != nil {
		return err
	}
	if f.reformulate {
		m, err = backends.Reformulate(m)
		if err != nil {
			return badInput(err)
		}
	}
	return a.wroteModel(to, m, modelfile.Write(to, m, f.Options))
}
