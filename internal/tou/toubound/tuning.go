package toubound

// The tuned numbers of the preemptive relaxation.
const (
	maxLevels = 48 // more prices than this are merged: a round's time grows with them, and the bound hardly does
	// The width of a merged level starts at a small part of the prices' range, and grows slowly until few enough remain.
	firstWidthParts, widthGrowth = 8 * maxLevels, 1.2
	// The subgradient method's steps shrink from the first to the last, as shares of what a unit of time can be worth.
	firstStep, lastStep = 0.1, 0.0005
	// A step moves a multiplier by overloadGain times the overload's share of the horizon, and at most by
	// mostOverloadStep, so that one round in which all jobs choose one machine does little harm.
	overloadGain, mostOverloadStep = 4, 2
	perturbationSteps              = 4 // the noise on the multipliers, in steps: enough to spread jobs over equal machines
	// It takes as many rounds as roundsWork (jobs × machines × levels) allows, which is about a second.
	leastRounds, mostRounds, roundsWork = 20, 200, 1e9
)

// The tuned numbers of the branch and price. Costs are shares of the shop's scale.
const (
	// Cells. There may always be easyCells, and more while a typical job covers at most cellsPerJob: rounding to so
	// many loses little. Up to easyJobCells (jobs × cells) a round is so quick that any grid is kept exactly.
	easyCells, cellsPerJob, easyJobCells = 4000, 400, 2e5
	leastCellsPerJob                     = 10 // with fewer, rounding loses more than paths gain over the preemptive bound

	// Limits on time and memory.
	maxCells, maxJobCells = 2e5, 5e7 // the time of one round of pricing
	maxQuickCells         = 4e6      // the jobs × cells up to which a round fits in a search's turn
	maxTableCells         = 3e7      // 240 MB of price integrals
	maxLabelCells         = maxTableCells / 4
	maxLengths            = 1e5     // distinct lengths are counted only so far: more leave no room for tables
	maxPairs              = 500_000 // of job and machine, in the networks
	maxLabels             = 1 << 21 // in one search; past it the sweep's bound stands
	maxColumns            = 400     // at which a machine's pool drops its stalest half
	sweepBlock            = 256     // cells that a sweep takes at once, so that they stay in the cache
	pollEvery             = 200_000 // the work, in steps of about a nanosecond, between two looks at the budget

	// The share of a node's gap that an ascent may leave. It is loose while the relaxation is about to change.
	cycleTolerance  = 0.1   // while cycles are being forbidden
	branchTolerance = 0.03  // before a branch
	rootTolerance   = 0.004 // at the root, whose rounds are cheap since nothing is forbidden yet
	leafTolerance   = 1e-4  // at a leaf, whose bound is final
	mostGap         = 0.02  // of a schedule's cost: the gap to assume while the best known cost is far off
	gapMargin       = 0.9   // nodes are pruned a little inside the gap asked for, so that rounding cannot leave it open
	leastGap        = 5e-11 // and never by less than the rounding of a bound

	// The bundle method. A step is serious, and moves the centre, if it gains seriousGain of what was predicted.
	// Its size grows after a good prediction and shrinks after a bad one, within limits around initialStep.
	initialStep                  = 0.05
	seriousGain, goodGain        = 0.05, 0.5
	stepGrowth, stepDecay        = 1.5, 0.7
	leastStep, mostStep          = 1e-2, 1e4
	maxNullSteps                 = 60        // in a row, before an ascent gives up
	masterRounds, roundSweeps    = 30, 10    // the master only proposes prices, so an inexact solution will do:
	masterError, masterPrecision = 0.2, 0.25 // one within these shares of the predicted gain, or of the gain sought
	pathsPerSearch               = 3         // more columns from one pricing save rounds, and slow the master

	labelNoise, pathNoise = 1e-13, 1e-11 // the rounding errors of a label's cost and of a path's
	gainNoises            = 10           // a gain of fewer such errors is none

	// The ng-route memory. Short cycles of paths with a notable share go first, since each one forbidden adds labels.
	firstReach, notableShare = 4, 0.05
	zones, zoneSpread        = 32, 8 // a cycle is forbidden in nearby zones too, or it would return a little later
	leastDivided             = 1e-3  // a job with less on its other machines is whole, within the master's error

	// The primal tree. It restarts often, since each restart has better paths.
	plungesPerRestart = 2
	mostPerturbation  = 0.02 // of the root's prices, which brings other paths into the master
	overestimate      = 0.02 // how far its values may lie above the true ones, since its pricing misses paths
	proverSeedChance  = 0.7  // that its pricing starts from one of the prover's paths, which are exact
	triesPerSeed      = 4    // each costs as much as two sweeps
	exchangeChance    = 0.4  // that a try exchanges two jobs;
	meanLeftOut       = 1.5  // otherwise it leaves out so many, which may return elsewhere
	startsSampled     = 10   // for a job not on the path: the best of a few is good, and differs between tries
)
