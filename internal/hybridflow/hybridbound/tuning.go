package hybridbound

// The tuned numbers of the Lagrangian bound. They affect its strength and its cost, but not its validity.
const (
	// Only the most congested stages are relaxed, since the others seldom give more.
	stagesTried = 3
	// maxCells limits the memory of a stage's table of periods by jobs, and maxJobs the stage that is worth one.
	maxCells, maxJobs = 1_500_000, 250
	// More periods than periodsPerJob × jobs + extraPeriods cost time, and add little to the bound.
	periodsPerJob, extraPeriods = 100, 2000
	// maxDetailedJobs is the most jobs for which a path remembers its last job, and
	// so pays true setups, at a cost of jobs² for each period. With more, every job gets its shortest setup.
	maxDetailedJobs = 100

	// The step size is a share of the gap to the target. It starts small, since the first
	// multipliers are near the best, and subgradient steps converge only up to 2.
	firstStepSize, mostStepSize = 0.1, 2
	// It grows after each rise of the bound, and shrinks after some failures in a row.
	stepGrowth, stepShrinkage, failuresToShrink = 1.2, 0.7, 4
	// Past either of these the bound hardly rises, and the next stage is the better use of time.
	leastStepSize, mostSteps = 2e-4, 600
	// The newest subgradient has at least this share of the direction, so that the direction can still turn.
	leastNewShare = 0.1
	// leastNorm keeps a step finite where the direction vanishes.
	leastNorm = 1e-3
)
