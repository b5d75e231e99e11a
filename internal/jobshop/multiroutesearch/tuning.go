package multiroutesearch

// The tuned numbers of the search. None affects validity or a bound.
const (
	// The load model's cost is the greatest load, less these shares of its lead over the
	// second and the third, so that relieving a machine that is nearly the busiest pays too.
	secondLoadShare, thirdLoadShare = 0.3, 0.2
	// Its temperature, in mean times, changes some routes but not most. Beyond
	// fineBalanceJobs it falls in proportion, since more jobs can be balanced more finely.
	routeTemperature, fineBalanceJobs = 0.15, 40
	// A walk ends at this share of its first temperature, so that it still meets several choices.
	finalTemperatureShare = 0.3
	// A walk of about shortWalk steps or fewer is hotter, or it would change nothing. Each
	// walk also draws a factor from leastTemperatureFactor to 1 more.
	shortWalk, leastTemperatureFactor = 30, 0.5
	// longestWalk is the most steps for each route that there is to choose: enough to converge.
	longestWalk = 300
	// A new solution must forget its first routes, so its walk is hotter. It takes some milliseconds at most.
	constructionFactor, longestConstruction = 2, 300_000
	// triedChoices is the size of the cache of choices of routes, a few hundred kilobytes.
	triedChoices = 1 << 14

	// Effort counts tabu moves. One takes about as long as (moveOverhead + operations) / stepCost steps of
	// a walk, and changing a job's route and starting a tabu search take as long as so many moves.
	stepCost, moveOverhead         = 30, 100
	rerouteEffort, tabuStartEffort = 5, 3
	// After a change of routes, tabu search gives up after so many idle moves for each of up to so many operations.
	idleMovesPerOperation, mostIdleOperations = 2, 500

	// A child spends this share of its moves on changes of route, and the rest on sequencing the best.
	reroutingShare = 0.75
	// It accepts worse routes at this temperature, in mean times, since a short search misjudges them by as much.
	acceptanceTemperature = 0.05

	// movesPerTurn is how long each worker searches between two mergers of the fronts.
	movesPerTurn = 20_000
	// The point of least makespan is the hardest to improve, and gets one more draw for every so many points.
	pointsPerExtraDraw = 4
	// One draw in resequenceEvery keeps its routes, and one in redispatchEvery of those starts from
	// a new dispatch. One in constructEvery of the others builds new routes. All escape from local optima.
	resequenceEvery, redispatchEvery, constructEvery = 16, 4, 64
	// Both start further from a good sequence, and so may idle this many times as long.
	resequenceIdleFactor, constructIdleFactor = 10, 4
	// The front's slope is taken over up to slopeReach points on each side, and
	// multiplied by a log-normal number of this deviation, so that proposals differ.
	slopeReach, slopeNoise = 4, 0.5
)
