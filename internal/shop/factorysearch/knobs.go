package factorysearch

import (
	"fmt"
	"os"
	"strconv"
	"syscall"
)

func knob(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return v
}

var (
	setupShare        = knob("setupShare", 0.3)
	makespanShare     = knob("makespanShare", 0.2)
	priceShare        = knob("priceShare", 0.2)
	leastPenalty      = knob("leastPenalty", 4)
	faultSurcharge    = knob("faultSurcharge", 0.2)
	penaltyGrowth     = knob("penaltyGrowth", 1.3)
	penaltyDecay      = knob("penaltyDecay", 1.1)
	slopeSoftness     = knob("slopeSoftness", 0.5)
	slopeScale        = knob("slopeScale", 1)
	holdShare         = knob("holdShare", 0.3)
	jobShare          = knob("jobShare", 0.14)
	jobSwapShare      = knob("jobSwapShare", 0.04)
	swapShare         = knob("swapShare", 0.2)
	runShare          = knob("runShare", 0.04)
	workerShare       = knob("workerShare", 0.25)
	poolShare         = knob("poolShare", 0.3)
	modeShare         = knob("modeShare", 0.5)
	familyShare       = knob("familyShare", 0.15)
	bestWorkerShare   = knob("bestWorkerShare", 0.6)
	wholeJobShare     = knob("wholeJobShare", 0.6)
	routeShare        = knob("routeShare", 0.5)
	keepTimeShare     = knob("keepTimeShare", 0.5)
	leastJobShift     = knob("leastJobShift", 0.3)
	mostJobShift      = knob("mostJobShift", 20)
	leastHoldShift    = knob("leastHoldShift", 0.02)
	mostHoldShift     = knob("mostHoldShift", 10)
	modeNoise         = knob("modeNoise", 0.5)
	undatedLead       = knob("undatedLead", 1)
	undatedUrgency    = knob("undatedUrgency", 0.3)
	mostSlack         = knob("mostSlack", 8)
	tieSlack          = knob("tieSlack", 0.02)
	pinLead           = knob("pinLead", 1000)
	ruleSpread        = knob("ruleSpread", 2)
	criticalShare     = knob("criticalShare", 0.5)
	movesBetweenSorts = int(knob("movesBetweenSorts", 8))
	windowStrides     = int(knob("windowStrides", 2))
	windowPerMachine  = int(knob("windowPerMachine", 12))
	mostWhole         = int(knob("mostWhole", 3))
	coldest           = knob("coldest", 0.004)
	hottest           = knob("hottest", 0.15)
	longestCycle      = int(knob("longestCycle", 20000))
	workForFullHeat   = knob("workForFullHeat", 300000)
	heatPower         = knob("heatPower", 0)
	sweepMoves        = int(knob("sweepMoves", 10))
	turnWorkPerNode   = int(knob("turnWorkPerNode", 1500))
	tracing           = int(knob("trace", 0))
)

func trace(s *search, turn int, spent, temperature float64) {
	if tracing > 0 && turn%tracing == 0 {
		a := s.annealers[0]
		fmt.Fprintf(os.Stderr, "turn %d spent %.2f T %.3f cur %.1f faults %d best %.1f moves %d acc %d work %d windows %d kept %d\n", turn, spent, temperature/s.weight/s.duration, s.current[0].cost, s.current[0].faults, s.best.cost, a.stats[0], a.stats[1], a.work, a.stats[2], a.stats[3])
	}
}

var cpuBudget = knob("cpu", 0)

func cpuNow() float64 {
	var u syscall.Rusage
	syscall.Getrusage(0, &u)
	return float64(u.Utime.Nano()+u.Stime.Nano()) / 1e9
}

var leastWork = knob("leastWork", 0.1)
var constructionWork = int(knob("constructionWork", 40000))
var mostRules = int(knob("mostRules", 12))

func traceRule(try int, r rule, cost float64) {
	if tracing > 0 {
		fmt.Fprintf(os.Stderr, "try %d %.2f cost %.0f cpu %.2f\n", try, r, cost, cpuNow())
	}
}

var delayScale = knob("delayScale", 1)
var mostDelay = knob("mostDelay", 20)
var stretchSpan = knob("stretchSpan", 100)
var marginShare = knob("marginShare", 0.3)
var quench = knob("quench", 0)
var windowHeat = knob("windowHeat", 10)
var movesPerLoaded = knob("movesPerLoaded", 0.5)

var pullShare = knob("pullShare", 0.3)
var leastUrgency = knob("leastUrgency", 0.2)
var mostUrgency = knob("mostUrgency", 5)
var leastPushCost = knob("leastPushCost", 0.3)
var comparedSlots = int(knob("comparedSlots", 3))
const rateWork = 3
var mostRivals = int(knob("mostRivals", 8))
var laggard = knob("laggard", 1)

func traceFaults(a *annealer) {
	if tracing > 0 && a.faults > 0 {
		k := 0
		for _, n := range a.nodes[:a.size] {
			if j := &a.Jobs[n.job]; n.faults > 0 {
				if k++; k < 4 {
					fmt.Fprintln(os.Stderr, "  fault", a.faults, j.Name, "pin", n.step.Pinned, n.step.Pin, "start", n.start, "end", n.end, "hold", n.hold, "rel", j.Release, "due", j.Due, "deadline", j.Deadline, "before", len(j.Before), a.duration)
				}
			}
		}
	}
}
var deadlineUrgency = knob("deadlineUrgency", 20.0)
var missLead = knob("missLead", 2.0)
var workPerWindowNode = int(knob("workPerWindowNode", 400))
var windowWorkPerNode = int(knob("windowWorkPerNode", 40))
var faultWindows = int(knob("faultWindows", 3))
var faultReach = knob("faultReach", 3.0)
