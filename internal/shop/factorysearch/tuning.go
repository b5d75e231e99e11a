package factorysearch

// The list.
const (
	// spacing leaves gaps beside each node, enough for the moves between two sorts.
	spacing = 4
	// backfillNodes is far more than run at once in any shop with pools.
	backfillNodes = 256
	// mostEdits ends a move that drags too much along.
	mostEdits = 400
	// rounding is the share by which sums of costs differ for their order alone.
	rounding  = 1e-11
	mostNamed = 20
)

// Work, in the time that it takes to time a node.
const (
	bookWork = 1
	putWork         = 8
	moveWork        = 5
	typicalMoveWork = 100
)

// Dispatching.
var firstRule = rule{idling: 0.06, lookahead: 6, leadTime: 1, setupAversion: 8, focus: 2}

const (
	leastRules = 3
	dispatchWork            = 10_000_000
	leastInShop, mostInShop = 8, 500
	poolClockLag            = 4
)

const (
	farStepsOdds            = 16
	farSteps                = 16
	familySteps             = 12
	longestRun              = 6
	comparedModes           = 12
	firstTurns              = 16
	cycleGrowth             = 5
	leastMovesBetweenSorts  = 200
	leastWindow, mostWindow = 64, 600
	mostPenalty             = 1e5
)
