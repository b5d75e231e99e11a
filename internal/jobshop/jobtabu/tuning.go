package jobtabu

// The tuned numbers of the search. None affects validity or a bound.
const (
	// A reversed order and a change of mode stay tabu for the least tenure plus
	// a random part of the spread, which breaks cycles of any one length.
	leastOrderTenure, orderTenureSpread = 5, 8
	leastModeTenure, modeTenureSpread   = 2, 6
	// Changes of worker that gain nothing are so many that they are tried only on every so many steps.
	workerChangeEvery = 8
	// The tabu table has 2^arcBits entries, and so stays in the processor's cache.
	arcBits = 12

	// This part of the modes' prices is spread evenly, so that no resource is free.
	evenPriceShare = 0.3
	// Full machines want a high PriceWeight and long jobs a low one, so each
	// child draws it from the least up to priceWeightRange times that.
	leastPriceWeight, priceWeightRange = 0.25, 20

	// Greedy weighs the work left by leastWorkWeight plus up to 1, and adds noise of up to
	// so many mean times, so that its solutions differ. It counts prices double, since it cannot undo a choice.
	leastWorkWeight, greedyNoise, greedyPriceWeight = 0.3, 2, 2

	// A child lies so far from one parent toward the other: enough to leave the parent's local optimum.
	leastRelinkShare, mostRelinkShare = 0.25, 0.5
	// An operation on another machine or route counts as this many positions of distance.
	reassignmentDistance = 4
	// Members must at first keep this share of the first generation's mean distance.
	firstSpacingShare = 0.3

	// A round begins with new members. The last round's rejoin at this progress; sooner, they draw all into their basin.
	rejoinAt = 0.6
	// A round is cut into so many generations, unless the shop is too small to need such long ones.
	generations = 30
	// The population's size is √(moves per operation) / sizeDivisor, so that a
	// longer budget goes in equal parts to more children and to longer searches.
	sizeDivisor, leastSize, mostSize = 12, 2, 32
	// A child gets at least leastMoves, and stagnates after mostMovesFactor × operations^1.5 more.
	leastMoves, mostMovesFactor = 200, 20
	// Under an iteration limit the budget is movesPerStep for each of up to mostBudgetSteps: some seconds.
	movesPerStep, mostBudgetSteps = 2e3, 500
	// A move takes about so many nanoseconds, and so many more for each operation. Later generations correct the guess.
	moveNanoseconds, operationNanoseconds = 300, 3
)
