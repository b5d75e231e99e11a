package timeofusesearch

// The search's tuned numbers. Costs and temperatures are shares of the shop's scale, and work is in a timer's steps.
const (
	// Cooling. Cycles start short, for a good answer early, and lengthen.
	initialTemperature = 0.02  // accepts a rise of a few per cent of one job's cost
	finalTemperature   = 0.001 // accepts next to none
	mostProgress       = 1.2   // a turn that outlasts its cycle cools a little further, and no more
	firstCycleMoves    = 30    // for each job
	cycleGrowth        = 1.5

	// Ruin and recreate. Small ruins keep a move cheap.
	mostRemoved         = 4
	sameSequenceChance  = 0.3  // that the next job comes from the sequence of one already removed, to reorder it
	forcedChance        = 0.3  // that the first job must move to the second one's sequence, or it would often go back
	blinkChance         = 0.05 // that an insertion skips a position, so that equal ruins end differently
	candidateRegret     = 0.2  // a machine with more regret than this is seldom a job's best, and is tried last
	laterMachineOdds    = 8    // one draw in so many goes on to the next machine, so that none is ruled out
	machinesPerJob      = 4    // an insertion tries this many once one has room,
	sequencesPerMachine = 2    // and this many sequences of each, so that its cost does not grow with the shop
	leastGain           = 1e-9 // a smaller one is rounding

	// A machine with more than longOrder jobs is cut into sections of about sectionJobs, so that a move costs the
	// same however large the instance is.
	longOrder, sectionJobs = 26, 12
	// From so many jobs, or so many on long machines, one worker cannot cool a plan in time, and all share one.
	sharedJobs, sharedLongJobs = 1000, 400
	leastSections              = 8 // for each worker of a shared plan, or its jobs have too few places to go

	// Hints from the trees are nearly good already, so they start cold.
	hintProgress  = 0.8
	hintInterval  = 3             // one turn in so many takes none, so that the last chain still advances
	mostHintOrder = 4 * longOrder // a hint is annealed uncut, which is too slow for longer orders

	// The work of a turn.
	turnWork = 1_000_000 // the least annealing: some milliseconds, so that the parts exchange results often
	moveWork = 20        // a move's own, so that moves that time nothing still end a turn
	// A turn anneals for loadingRatio times the work of loading its sections, so that loading is a small part of it.
	// Past longTurnWork it is content with leastLoadingRatio.
	loadingRatio, leastLoadingRatio, longTurnWork = 10, 2, 20 * turnWork
	// The trees get this many of their own steps for each of the annealing's, counted up to mostMatchedWork. The
	// prover's then take about as long as the other two parts together.
	primalRatio, proverRatio, mostMatchedWork = 45, 60, 4 * turnWork
	packerTrials                              = 400_000 // about as long as the rest of a turn

	// A prover that has not closed leastProgress of the gap in stallTurns turns, or whose rounds are slow, gets
	// only one turn in stalledInterval: the annealing makes better use of its worker.
	leastProgress, stallTurns, stalledInterval = 0.01, 40, 3

	// Timing a whole plan is quick if the end of the run can wait for it, and slow if progress should not.
	quickRetiming, slowRetiming = 2_000_000, 50_000_000
	retimingGuess               = 8 // its work for each job and period, until it is measured
	annealingPerRetiming        = 2 // which leaves it a third of the time
)
