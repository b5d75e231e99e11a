package flowshopsearch

// turnWork is about how many operations a search looks at in one turn: a millisecond or so, after which it offers its
// best and looks at the budget.
const turnWork = 1 << 20

// The tuned numbers of the search for an order.
const (
	mostNEHWork = 5e8 // jobs × operations: about a second

	jobsRemoved       = 2    // by iterated greedy: few suffice, since it also descends on the partial order
	greedyTemperature = 0.06 // as a share of the mean duration: it accepts only slightly longer orders

	beamTurnsPerGreedy = 2 // for each turn's work: the beam also proves bounds
	// beamMemory is what the first two workers' beams may hold. Later pairs get ever less, so that any number of
	// workers need about 256 MB.
	beamMemory = 80 << 20
	// The weight of idle time in a node's priority is (gap / evenGap)^idleExponent, within limits. With many jobs to a
	// machine the gap is small, and idle time should only break the bound's ties; with few it should lead. The rule is
	// inexact, so passes differ from it by up to idleSpread either way.
	evenGap, idleExponent           = 0.12, 4.5
	leastIdleWeight, mostIdleWeight = 3e-5, 0.3
	idleSpread                      = 10
)

// The tuned numbers of the annealing.
const (
	// The temperatures, as shares of what it costs to delay one machine by one operation. Uncertainty smooths the
	// costs, and so lowers them, the final one most.
	initialTemperature, finalTemperature       = 0.35, 0.035
	initialPerUncertainty, finalPerUncertainty = 2, 15
	quenchFrom                                 = 0.95 // from this progress it falls to 0, to end in a local optimum

	// Coolings start short, for a good answer early. A cooling is the last if the one after it would take over half
	// of what is left of the round, and then it ends just before the round does.
	firstCycleTurns, cycleGrowth, lastCycleEnd = 12, 5, 0.99
	// The worst walker is replaced by the best seldom enough that they stay diverse.
	resamplingsPerCycle = 64

	speedTrials = 2       // for each job in a sweep; they cost less than its reinsertion
	speedRows   = 127     // of random speeds to try; a prime, so that no count of options divides it
	mostReach   = 1 << 12 // the farthest that a job moves
	// A hot walker wastes speed, and a makespan that is too short for the final temperature is very slow to grow
	// again. So the cost of makespan is discounted in proportion to the temperature, up to a limit.
	makespanDiscount, mostDiscount = 1.2, 0.5
	latePenalty                    = 2 // times the price of time, so that passing a soft deadline does not pay

	singleRounding = 5e-7 // the relative error of a makespan in single precision
	deadlineMargin = 1e-6 // lets a plan that just meets its deadline keep it in single precision
	variateStarts  = 2048 // places in the table of exponential numbers: few enough to stay in the cache
	// mostWalkOperations, over all workers, keeps their walks within some 400 MB.
	mostWalkOperations = 2_000_000
	// A sweep looks for the end of the run after so many jobs. A batch of scenarios makes each job slower.
	vectorPollJobs, sampledPollJobs = 256, 16

	// Batches of scenarios grow as the temperature falls, but heads and tails should stay in the cache.
	minBatch, maxBatch, mostBatchValues = 32, 1024, 1 << 19
	noiseStarts                         = 4096 // places in the table of noise, which stays there too
	// Candidates are compared on as many scenarios as evaluationWork allows, a fraction of a turn's time.
	evaluationWork, leastScenarios, mostScenarios = 2 * turnWork, 64, 16 * maxBatch
)

// The tuned numbers of the search for a front.
const (
	turnsPerIteration = 8 // after which workers merge archives; the first goes to the least makespan
	initialPoints     = 8 // plans with evenly spaced speeds, which span the front at once
	// Coolings start from good points, so they skip up to latestStart of their progress. They take leastTurns, and
	// one more for every turnsPerLength walker turns so far: the front is first filled in, and then refined.
	latestStart, leastTurns, turnsPerLength = 0.5, 4, 48
	// This share of the walkers falls beyond each end of the front, and extends it: by a high price on makespan at
	// the one, and by a small one, which only breaks ties, at the other.
	beyondEnds, fastEndFactor, cheapEndDivisor = 0.08, 4, 100
	// The front's slope is measured over a slopeParts-th of its points on each side, since single steps are noisy.
	// It is kept above the speeds' own slope over flattestSlope, or the temperature would vanish.
	slopeParts, flattestSlope = 8, 20
	// The archive is thinned to hold about mostArchived operations, and hands over mostPublished: as many as can be
	// made into schedules in a moment.
	leastPoints, mostPoints, mostArchived, mostPublished = 10, 2000, 20_000_000, 200_000
)
