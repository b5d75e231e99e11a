package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/milp"
	"example.com/milp/formulations"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
)

// Campaign is a grid of runs: instances × contenders × seeds. A contender
// whose method or formulation does not apply to an instance skips it.
type Campaign struct {
	Name      string
	Instances []Instance
	// Contenders have distinct names. Zero threads means one.
	Contenders []Contender
	Seeds      []uint64
	// BestKnown gives published objectives by instance name.
	BestKnown map[string]float64
	// ProofTimeLimit, if set, adds a run of the strongest prover on each instance. It
	// is logged like any other and counts toward the reference, but is not ranked.
	ProofTimeLimit time.Duration
	// Measure is "objective", or for fronts "hypervolume", "mid", "sns" or "ras".
	// Pareto asks for fronts, by hypervolume unless Measure says otherwise, and
	// Points limits their size.
	Measure string
	Pareto  bool
	Points  int
}

// RunOptions control [Campaign.Run].
type RunOptions struct {
	// Shard, from 1 to Shards, picks every Shards-th run. Zeros pick all.
	Shard, Shards int
	// Parallel is the number of runs at a time. Zero means as many as the cores hold.
	Parallel int
	// OnRun is told of each finished run, and of how many of the shard's are done. Calls do not overlap.
	OnRun func(record Record, done, total int)
}

// proofName labels the run that seeks an instance's optimum as the reference.
const proofName = "proof"

// job is one run to make.
type job struct {
	instance  Instance
	contender Contender
	blank     Record
}

// Run makes the runs that the logs in folder lack, and appends each to a log as
// it ends. Stopped at any moment, it resumes with nothing lost or repeated.
func (c *Campaign) Run(ctx context.Context, folder string, options RunOptions) error {
	shard, shards := cmp.Or(options.Shard, 1), cmp.Or(options.Shards, 1)
	if shard < 1 || shard > shards || options.Parallel < 0 {
		return badUsage("found shard %d of %d and %d runs at a time; expected a shard from 1 to their number",
			shard, shards, options.Parallel)
	}
	goal, jobs, err := c.layOut()
	if err != nil {
		return err
	}
	log, err := openLog(folder, shard, shards)
	if err != nil {
		return err
	}
	defer log.close()
	logged, err := readLogs(folder)
	if err != nil {
		return err
	}
	var pending []job
	total := 0
	for i := shard - 1; i < len(jobs); i += shards {
		if _, done := logged[jobs[i].blank.key()]; !done {
			pending = append(pending, jobs[i])
		}
		total++
	}
	done := total - len(pending)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(options.Parallel, max(1, runtime.GOMAXPROCS(0)/c.threads())))
	for _, next := range pending {
		group.Go(func() (err error) {
			if ctx.Err() != nil {
				return ErrInterrupted
			}
			record := next.blank
			record.Outcome, err = goal.run(ctx, next.instance, next.contender, record.Seed)
			if errors.Is(err, milp.ErrTooLarge) {
				record.Outcome = Outcome{Status: milp.Unknown, StopReason: milp.Finished}
			} else if err != nil {
				return err
			}
			return log.append(record, func() {
				done++
				if options.OnRun != nil {
					options.OnRun(record, done, total)
				}
			})
		})
	}
	return group.Wait()
}

// threads is the most that any run uses.
func (c *Campaign) threads() int {
	most := 1
	for _, contender := range c.Contenders {
		most = max(most, contender.Options.Threads)
	}
	return most
}

// layOut lists the runs in an order that is the same on every machine.
func (c *Campaign) layOut() (goal, []job, error) {
	measure, goal, err := chooseMeasure(c.Measure, c.Pareto, c.Points)
	if err == nil {
		err = cmp.Or(c.checkNames(goal), c.checkProofs(measure))
	}
	if err != nil {
		return goal, nil, err
	}
	var jobs []job
	for _, inst := range c.Instances {
		content, err := digest(inst.Data)
		if err != nil {
			return goal, nil, err
		}
		earlier := len(jobs)
		for _, contender := range c.Contenders {
			if contender.Options.Extend != nil { // before a log of plain runs could stand in for its own
				return goal, nil, errExtended
			}
			if !goal.applies(inst.Data, contender) {
				continue
			}
			err := cmp.Or(goal.checkParams(inst.Data, contender), goal.checkBudget(inst.Data, contender))
			if err != nil {
				return goal, nil, usageError{err}
			}
			contender.Options.Threads = max(1, contender.Options.Threads)
			for _, seed := range c.Seeds {
				jobs = append(jobs, job{inst, contender, newRecord(inst.Name, content, contender, goal, seed)})
			}
		}
		if c.ProofTimeLimit > 0 && len(jobs) > earlier {
			jobs = append(jobs, c.proofJob(inst, content, goal))
		}
	}
	return goal, jobs, nil
}

// proofJob has a fixed seed, so that a change of the campaign's seeds repeats no proof.
func (c *Campaign) proofJob(inst Instance, digest string, goal goal) job {
	options := milp.Options{Method: "auto", TimeLimit: c.ProofTimeLimit, Threads: c.threads()}
	prover := Contender{Name: proofName, Options: options}
	record := newRecord(inst.Name, digest, prover, goal, 1)
	record.Settings.Proof = true
	return job{inst, prover, record}
}

func (c *Campaign) checkProofs(measure measure) error {
	switch {
	case c.ProofTimeLimit < 0:
		return badUsage("found %v as the time for a proof, expected a positive one", c.ProofTimeLimit)
	case c.ProofTimeLimit > 0 && measure != objective && measure != hypervolume:
		return badUsage("an exact front need not have the best %s, so a proof gives no reference; "+
			"leave out the time for proofs, or measure the hypervolume", measure)
	}
	return nil
}

func (c *Campaign) checkNames(goal goal) error {
	if len(c.Instances) == 0 || len(c.Contenders) == 0 || len(c.Seeds) == 0 {
		return badUsage("a campaign needs at least one instance, one method and one seed")
	}
	var names []string
	for _, inst := range c.Instances {
		names = append(names, "instance "+inst.Name)
	}
	for _, seed := range c.Seeds {
		names = append(names, fmt.Sprint("seed ", seed))
	}
	for _, contender := range c.Contenders {
		names = append(names, "method "+contender.label())
		if !slices.ContainsFunc(c.Instances, func(inst Instance) bool { return goal.applies(inst.Data, contender) }) {
			return badUsage("%s applies to none of the instances; `milp problems PROBLEM` lists the methods and formulations",
				contender.label())
		}
	}
	slices.Sort(names)
	for i := 1; i < len(names); i++ {
		if names[i] == names[i-1] {
			return badUsage("%s occurs twice; give each its own name", names[i])
		}
	}
	return nil
}

func (g goal) applies(inst problems.Instance, contender Contender) bool {
	options := contender.Options
	_, known := g.method(inst, options)
	proves := options.Method == "exact" || options.Method == "cp" && g.hasCP(inst)
	if !known && !proves && contender.Command == "" {
		return false
	}
	if start := options.StartWith; start != "" && options.Heuristic == nil {
		if _, known := g.method(inst, milp.Options{Method: start}); !known {
			return false
		}
	}
	if options.Formulation == "" {
		return true
	}
	for _, formulation := range problemOf(inst).Formulations {
		if formulation.Name == options.Formulation {
			_, err := formulation.Plan(inst, formulations.Options{Front: g.pareto, Scenarios: options.Scenarios})
			return err == nil
		}
	}
	return false
}

// checkBudget refuses, before the first run, a budget that the contender would not use up.
func (g goal) checkBudget(inst problems.Instance, contender Contender) error {
	options := contender.Options
	if contender.Command != "" && options.Evaluations > 0 {
		return fmt.Errorf("%s is an external program, whose evaluations cannot be counted; compare it at equal time",
			contender.label())
	}
	name := cmp.Or(options.Method, "auto")
	method, _ := g.method(inst, options)
	if options.Heuristic != nil {
		name = method.Name
	}
	return catalog.CheckBudget(name, method.Paced, options.Iterations, options.Evaluations, options.FullTime)
}

// checkParams finds a misspelt parameter before the first run. A solver's options wait for the solver.
func (g goal) checkParams(inst problems.Instance, contender Contender) error {
	name := contender.Options.Method
	method, known := g.method(inst, contender.Options)
	if !known && name == "cp" && len(contender.Options.Params) > 0 {
		return errors.New("the method cp has no parameters")
	}
	if !known || name != method.Name || callsSolver(name) {
		return nil
	}
	return method.CheckParams(contender.Options.Params)
}
