package hybridflowsearch

// The tuned numbers of the search. None affects validity or a bound.
const (
	// Effort counts operations timed, so that a run repeats. The rest of the work is converted at these rates.
	stageOverhead      = 12 // timing a stage, besides its operations
	moveOverhead       = 40 // drawing and drafting a move
	pairEditOverhead   = 24 // each machine that a move of two jobs edits
	rerouteOverhead    = 10 // trying a job on a machine
	decodingEffort     = 8  // dispatching an operation
	beamMachineEffort  = 3  // extending a partial schedule, for each machine
	beamOverhead       = 10 // and besides
	beamJobsPerEffort  = 4  // jobs forecast in one unit
	dominanceEffort    = 4  // comparing two vectors of arrivals
	branchEffortPerJob = 15 // a node of the enumeration

	// An annealing converges in about baseEffortFactor × (operations + baseEffortOffset)², the base effort. A turn
	// reaches it in rampTurns, so that a short run gets several schedules, and later grows by it every growthTurns.
	baseEffortFactor, baseEffortOffset = 300, 20
	rampTurns, growthTurns             = 6, 20
	// These keep a turn to a fraction of a second, since workers wait for each other at its end.
	mostBaseEffort, mostGrowth, mostEffort, mostEnumerationEffort = 50e6, 6, 100e6, 2e7
	// The Lagrangian bound gets one in boundEvery of the workers' turns at most: schedules matter more.
	boundEvery = 8
	// A schedule from outside is already good, and gets a turn's effort divided by this.
	importDivisor = 5

	// restartShare of a round goes to restarts, since annealing seldom leaves the basin in which it begins.
	restartShare = 0.4
	// After the restarts the pool shrinks by extraMembers to the two that crossover needs,
	// and the least distance between members falls from firstSpacing to 0.
	leastMembers, extraMembers, firstSpacing = 2, 10, 0.7

	// Long queues favour a wide beam: its chance is jobs / wideBeamJobs. One in annealedOrderEvery
	// of the other restarts anneals an order, and the rest anneal long after a narrow beam.
	wideBeamJobs, annealedOrderEvery = 80, 4
	// The share of a restart's effort that builds its first schedule.
	wideBuildShare, narrowBuildShare = 0.7, 0.05
	// Many jobs favour annealing in windows: its chance is jobs / windowJobs. One in crossoverEvery
	// of the other turns crosses two members, and the rest reheat one.
	windowJobs, crossoverEvery = 70, 3

	// Temperatures are in units of profile.unit. No first temperature suits all shops, so most are drawn from a range.
	leastRestartTemperature, mostRestartTemperature = 0.6, 3
	leastReheatTemperature, mostReheatTemperature   = 0.4, 2.5
	leastWindowTemperature, mostWindowTemperature   = 0.5, 4
	finalTemperature                                = 0.04
	// The annealing of an order ends early, since one on the machines follows.
	firstOrderTemperature, finalOrderTemperature = 3, 0.5
	// Intensification must stay in its basin, and converge again within intensifyEffortFactor × operations².
	intensifyTemperature, intensifyEffortFactor = 0.5, 20
	// windowAcceptance is the temperature at which a window's worse result may stand.
	windowAcceptance = 0.2
	// The temperature falls in few steps, since each makes the plan's slopes out of date.
	temperatureSteps = 40

	// The penalties on ends and on lengths, in temperatures for each mean length. Each annealing draws their strength.
	endPenalty, lengthPenalty   = 3, 2
	leastStrength, mostStrength = 0.4, 1.6

	// A window is small enough to converge in windowMoves moves for each of its operations,
	// each of which takes about windowMoveEffort + operations/2.
	leastWindow, mostWindow       = 4, 10
	windowMoves, windowMoveEffort = 30, 200

	// The mix of moves, in percent. The other half go to two jobs, since one stage's neighbours often undo its gain.
	insertionPercent, crossExchangePercent = 20, 30
	// The mix of moves of two jobs. The rest pass the other job with a new choice of machines.
	stageSwapPercent, spanSwapPercent, passPercent = 15, 20, 35
	// A change of order most often begins near its stage and lasts to the end of the line.
	nearStartPercent, nearEndPercent, nearStages = 70, 20, 3
	// longestSegment limits a cross-exchange, since longer ones are seldom accepted.
	longestSegment = 3
	// So many eighths of the steps along a sequence may have any length; the others are short.
	longStepEighths = 3

	// The weights of the dispatching rule are drawn from 0 up to these, so that restarts differ.
	mostQueueQuarters, mostMachineQuarters = 2, 3
	// A forecast draws its focus and its queueing factor from these ranges, or takes the usual ones.
	leastFocus, usualFocus, mostFocus          = 1.5, 4, 16
	leastQueueing, usualQueueing, mostQueueing = 0.95, 1, 1.3
	// A good sequence avoids long setups, so a typical one lies this far from the shortest to the longest.
	typicalSetup = 0.25
	// makespanTieBreak prefers the tighter of two partial schedules that make no job late.
	makespanTieBreak = 1e-3
	// mostRuleWork limits the comparisons of the forecast's dispatching rule to some milliseconds.
	mostRuleWork = 10_000_000
	// The beam's next job is among the first beamCandidates of the forecast's order; later ones are seldom best.
	beamCandidates = 40
	// maxBeamCells keeps a beam within a few megabytes, and a level within milliseconds.
	maxBeamCells = 100_000

	// maxEnumeratedJobs is the most jobs for which an enumeration has a chance to end.
	maxEnumeratedJobs = 8
	// maxRemembered limits the arrivals that a stage keeps, since each node compares itself with all.
	maxRemembered = 2000
)
