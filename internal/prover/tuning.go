package prover

// These were tuned on public job shops and generated instances of the three problems. Work is counted in steps
// of the inner loops, about 10^8 a second.
const (
	// MaxSize is the largest model that a prover takes: some 100 MB a thread, and a second to build.
	MaxSize = 600_000
	// maxTotalSize limits the threads on a large model, since each has a copy of its clauses.
	maxTotalSize = 8 * MaxSize

	// activityDecay makes branching follow about the last twenty conflicts.
	activityDecay = 0.95
	// Restarts come after firstRestart conflicts, and ever more slowly, so that a long proof is not cut up.
	firstRestart, restartGrowth = 100, 1.05
	// Half of the learned clauses are dropped when there are more than a limit, which rises each time.
	firstClauseLimit, clauseLimitGrowth = 4000, 100
	// Clauses up to keptGlue are never dropped, and those up to sharedGlue go to the other threads.
	keptGlue, sharedGlue = 2, 12
	// maxImplicationDepth stops the search for a literal's redundancy where it seldom succeeds.
	maxImplicationDepth = 10
	// cycleCheckPeriod is more events than a propagation has, unless it runs round a cycle.
	cycleCheckPeriod = 1 << 13
	// stepsPerTask sets the least step of a sum with earliness, as a part of each task's share of the horizon.
	stepsPerTask = 128
	// stepsPerCost does the same for the cost of a task's slots, as a part of its range.
	stepsPerCost = 1024

	// A round grows from a third of a millisecond, for tiny models, to a few, where its barrier costs little.
	firstRoundWork, mostRoundWork, roundGrowth = 30_000, 400_000, 1.25
	// loadCostWork is the work of bounding one resource's load cost.
	loadCostWork = 30
	// These are the work of looking at a slot, and at a claim on a pool.
	slotWork, claimWork = 4, 3

	// At the root the prices take this many updates, fewer on a large model, and a third of them once warm.
	relaxationWork, fewestPriceRounds, mostPriceRounds, warmRoundsDivisor = 500_000, 60, 120, 3
	// These temperatures bring the bound within 0.01 % of the linear programme's.
	firstTemperature, warmTemperature, lastTemperature = 0.2, 0.01, 0.0003
	// Inside the tree a rough answer is enough, from the root's prices.
	nodePriceRounds, firstNodeTemperature, lastNodeTemperature = 30, 0.08, 0.008
	// Each node earns nodeCredit options' worth of pricing, and a refuted node pays for nodeReward more
	// tries. So pricing runs at most nodes where loads decide, and takes a few percent of the time elsewhere.
	nodeCredit, nodeReward, mostNodeTries = 200, 12, 100
	// A price's logarithm moves by the usual factors of resilient propagation, and by at most mostPriceStep.
	priceStepGrowth, priceStepCut, mostPriceStep = 1.2, 0.5, 0.5
	// A price stays above a share of the highest, to be able to return. Their sum times the
	// makespan stays within a multiple of the cost, so that rounding errors remain below costNoise.
	leastPriceShare, mostPriceFactor = 1e-6, 100

	// A neighbourhood frees more tasks if it is exhausted within these conflicts, and else fewer.
	neighbourhoodConflicts, firstFreeShare, freeShareGrowth = 100, 0.15, 1.05
	// Neighbourhoods get a share of the trials' work, and a multiple of it, or of what their last success took.
	improvingShare, improvingReward = 0.15, 3

	// A solution that takes fewer conflicts than easyConflicts is far from the optimum.
	easyConflicts = 50
	// The first try at the whole proof takes a share of the affordable work, and at most about a second.
	openingShare, openingWork = 0.03, 1e8
	// Beside a proof that may come, the trials get a share of its work, for a bound in case it does not.
	raisingShare = 0.15
	// The first trial lies a tenth of the gap above the bound. Steps then grow blindly until a trial takes
	// enough work to measure, and from there on so that each takes trialGrowth times the work of the last.
	firstTrialShare, blindStepGrowth, leastTrialWork, trialGrowth = 0.1, 1.5, 1e6, 2.5
	// A trial's limit is lowered once it has taken trialPatience times the work of the last.
	trialPatience = 4
	// The forecast is fitted to the last few trials, since the growth quickens, and is often out by forecastError.
	trialsRemembered, forecastError = 4, 4
	// A proof is worth seeking without a forecast for fewTasks, on which a heuristic
	// soon has the optimum, and where the bound is within fewSteps of the granularity.
	fewTasks, fewSteps = 60, 3
	// So it is for someTasks within a smallGap. There a trial is often harder than the
	// proof, whose conflicts keep to the one bottleneck, and a heuristic has little left to gain.
	someTasks, smallGap = 150, 0.02
)

const (
	// costNoise is the relative difference below which two costs are the same.
	costNoise = 1e-10
	// roundingShare is the part of a sum that its rounding errors stay well below.
	roundingShare = 1e-13
	// stepMargin is the part of the granularity by which a limit lies above a cost that it admits.
	stepMargin = 1e-3
	// costUnits is the number of units in the highest cost of the loads, or of a task's slots.
	costUnits = 1 << 37
	// A pool has poolUnits, and holds a little more, since shares such as thirds are rounded.
	poolUnits, poolCapacity = 1 << 44, poolUnits + poolUnits/10_000_000_000
)
