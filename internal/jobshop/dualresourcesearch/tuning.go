package dualresourcesearch

// The tuned numbers of the search. None affects the validity of a schedule or of a bound.
const (
	// batch is the number of moves tried at one temperature, and batchesPerTurn make an iteration.
	batch, batchesPerTurn = 500, 100
	// One move in holdEvery changes a job's wait, and one batch in justifyEvery begins with a
	// justification. Both take a pass over the graph, where most other moves take constant time.
	holdEvery, justifyEvery = 20, 25

	// Temperatures are shares of what a step of mean length costs on the critical path. Tight
	// windows trap a chain unless it restarts very hot; the modes are decided between the other two.
	restartTemperature, reheatTemperature, finalTemperature = 2, 0.15, 0.012
	// Once the windows are met, a restart has done its work and cools by this further factor in each batch.
	restartDecay = 0.99
	// Where repairs outweigh times, the first temperature follows a multiple of their mean change over some moves.
	repairChangeFactor, repairChangeSamples = 8, 200
	// The first cooling has a batch for each step and a few more, so that there is soon a good schedule.
	extraFirstBatches = 10
	// Later ones are as long as the shop can use: each step adds 1 + steps² / batchGrowthDivisor batches, up to a limit.
	extraBatches, batchGrowthDivisor, mostBatchesPerStep = 20, 40, 200
	// A reheating that begins with avoidable lateness seldom pays, and gets this share of what is left of the round.
	lateReheatShare = 0.25
	// The penalty for missed windows starts at firstPenalty times the makespan's weight and grows by
	// penaltyGrowth over a cooling, so that makespan and repairs are optimised first. At the end it is the true weight.
	firstPenalty, penaltyGrowth, truePenaltyFrom = 2, 3, 0.9

	// A move is aimed at a late job with this chance, plus the second times the share of jobs that are late.
	leastLateChance, extraLateChance = 0.05, 0.5
	// One move in keepModeEvery changes only an operation's place, since a drawn mode is seldom its own.
	keepModeEvery = 8
	// A tail does not tell a window from the makespan, so one screening in so many assumes the makespan.
	makespanScreenEvery = 5
	// Greedy allows each job this multiple of its work, plus up to 1, for the queues that it will meet.
	leastFlowFactor = 1.5

	// Tabu search on lateness weighs the modes' prices little, since it aims at a few paths and not at loads.
	latenessPriceWeight = 0.2
	// It makes so many moves for each step, and at most latenessWork / steps: about half a second.
	latenessMovesPerStep, latenessWork = 300, 20_000_000
	// A new best gets leastTimingRounds + timingWork / steps rounds of the flow algorithm. They
	// take a few milliseconds at most, and are enough for some hundreds of steps.
	leastTimingRounds, timingWork = 10, 500_000

	// These limit the arithmetic of the bound on windows and of each search for slopes to a fraction of a second.
	timeBoundWork, slopeWork = 20_000_000, 5_000_000
	// The scenarios' weights hardly change after this many rounds.
	mostWeightRounds = 200
)

// makespanShares are the parts of the makespan's weight that the load bound is tried with.
// They are densest near 0, since the windows most often need the larger part.
var makespanShares = [...]float64{0, 0.05, 0.1, 0.2, 0.4, 0.7, 1}
