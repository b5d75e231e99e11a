package factorysearch

// Times here are in typical durations of an operation, and costs in what the typical delay of one costs for that long.

// The list.
const (
	// spacing leaves gaps beside each node, enough for the moves between two sorts.
	spacing                                   = 4
	movesBetweenSorts, leastMovesBetweenSorts = 8, 200
	// backfillNodes is far more than run at once in any shop with pools.
	backfillNodes = 256
	// mostEdits ends a move that drags too much along.
	mostEdits = 400
	// rounding is the share by which sums of costs differ for their order alone.
	rounding = 1e-11
	// mostNamed keeps a note readable.
	mostNamed = 20
)

// Work, in the time that it takes to time a node. Counting it rather than seconds lets a run repeat.
const bookWork, rateWork, moveWork, putWork = 1, 3, 5, 8

// The typical cost of a delay. A move changes setups, the makespan and the price of energy only in part.
const setupShare, makespanShare, priceShare = 0.3, 0.2, 0.2

// firstRule hardly lets a machine idle, which suits the large shops that have time for few other rules.
var firstRule = rule{idling: 0.06, lookahead: 6, leadTime: 1, setupAversion: 8, focus: 2}

// Dispatching.
const (
	// Rules are tried until they have placed constructionWork nodes, a small share of a second.
	constructionWork, leastRules, mostRules = 40_000, 3, 12
	// ruleSpread is the factor by which a variant may differ. The best values vary tenfold between shops.
	ruleSpread = 2.0
	// Every job in the shop is looked at for every node placed, so dispatchWork limits their number.
	dispatchWork, leastInShop, mostInShop = 10_000_000, 8, 500
	// A job with a deadline comes before any with a due date, and one with neither after them.
	deadlineUrgency, undatedUrgency = 20, 0.3
	// leastWork keeps an index finite where no priced work is left.
	leastWork = 0.1
	// Beyond mostSlack a job is not urgent at all, and tieSlack only orders such jobs.
	mostSlack, tieSlack = 8, 0.02
	// A pin goes first, and so far ahead of the jobs that have missed a deadline that they cannot take its place.
	pinLead, mostMisses = 1000.0, 5
	// poolClockLag looks past the last few nodes placed, which may have been held far into the future.
	poolClockLag = 4
)

// The mix of moves. The rest reinsert one node. For the work spent, moving a job gains most, and moving a run least.
const (
	jobShare, jobSwapShare, swapShare, runShare = 0.14, 0.04, 0.2, 0.04
	// holdShare comes first, where waiting pays.
	holdShare = 0.3
	// A move's node is the one with the highest slope among up to mostTournament, since few nodes make a job late.
	mostTournament = 8
)

// The choices within a move. Each is drawn often enough that no shop lacks the kind that it needs.
const (
	// A node's rivals are those of its machine, or else those of its worker or of a pool.
	workerShare, poolShare                              = 0.25, 0.3
	modeShare, familyShare, bestWorkerShare             = 0.5, 0.15, 0.6
	wholeJobShare, routeShare, pullShare, keepTimeShare = 0.6, 0.5, 0.3, 0.5
	// Most moves pass one or two rivals, as longer ones are seldom kept. One in farStepsOdds passes up to farSteps.
	farStepsOdds, farSteps  = 16, 16
	familySteps, longestRun = 12, 6
	// Shifts span from a place in the next queue to some days.
	leastJobShift, mostJobShift   = 0.3, 20
	leastHoldShift, mostHoldShift = 0.02, 10
)

// The slots of a job that is laid out anew.
const (
	// Rating more would take longer than timing the move.
	comparedModes, comparedSlots = 12, 3
	// The job's urgency and some noise are drawn, so that repeated moves differ.
	leastUrgency, mostUrgency, modeNoise = 0.2, 5, 0.5
	// leastPushCost is for pushing a node that has no slope, which still uses up its slack.
	leastPushCost = 0.3
)

// Cooling.
const (
	// hottest lets whole batches and orders trade places. A start ten times as cold ends about 5 % worse.
	hottest, coldest = 1.5, 0.004
	// mostReheat covers a tariff whose steps cost far more than the typical delay.
	mostReheat = 30
	// Short cycles give a good plan early, and one long cycle beats many short ones.
	firstTurns, cycleGrowth, turnsPerNode = 16, 5, 3
	turnWorkPerNode                       = 1500
)

// The penalty of missing a pin or a deadline.
const (
	// It starts low enough to let a search cross faults, and grows faster than it sinks.
	leastPenalty, mostPenalty   = 4, 1e5
	penaltyGrowth, penaltyDecay = 1.3, 1.1
	// faultSurcharge makes the last tick of a fault worth mending.
	faultSurcharge = 0.2
)

// Windows.
const (
	// A window holds a queue's length for each machine. Up to mostWhole of them, timing the whole list is no slower.
	windowPerMachine, leastWindow, mostWindow, mostWhole = 12, 64, 600, 3
	// Each overlaps the next by half, and is timed exactly for a third of its width beyond its end.
	windowStrides, windowsPerMargin = 2, 3
	// Its work is some moves for each of its nodes, and several times what loading the list takes.
	workPerWindowNode, workPerListedNode = 400, 40
	// windowHeat allows for the many moves that a window's change sums up.
	windowHeat = 10
	// A turn at faults is short, so that the penalty grows soon. Their causes may lie some windows back.
	faultWindows, faultReach = 3, 3
	// slopeSoftness is the slack at which a path counts for a third of a critical one.
	slopeSoftness = 0.5
	// mostDelay keeps the exponential finite.
	mostDelay = 20
	// stretchSpan is long enough to hold a weekend.
	stretchSpan = 100
)
