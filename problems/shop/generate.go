package shop

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Config shapes a random factory. Its zero value gives the defaults.
type Config struct {
	Jobs     int     `json:"jobs,omitempty" default:"40" min:"1" max:"100000" doc:"Number of orders, each of 3 to 6 steps."`
	Machines int     `json:"machines,omitempty" min:"0" max:"1000" doc:"Number of machines. Left out, 8 to 24, by the number of orders."`
	Load     float64 `json:"load,omitempty" default:"0.9" min:"0.1" max:"10" doc:"How busy the arriving orders keep the busiest work centre."`
	Features string  `json:"features,omitempty" default:"all" doc:"all, none, or some of shifts,setups,workers,pools,routes,precedences,earliness,deadlines,tariff,power_cap,fixed."`
	Seed     uint64  `json:"seed,omitempty" default:"1" doc:"Seed of the random numbers."`
}

var features = []string{
	"shifts", "setups", "workers", "pools", "routes", "precedences", "earliness", "deadlines", "tariff", "power_cap",
	"fixed",
}

// A generated shop counts in minutes.
const (
	hourMinutes = 60.0
	dayMinutes  = 24 * hourMinutes
	weekMinutes = 7 * dayMinutes
	// mostGeneratedWeeks keeps a shop well within mostYears.
	mostGeneratedWeeks = 500
)

// workCentre is a kind of machine in a metalworking shop.
type workCentre struct {
	name         string
	power, setup float64
}

// workCentres are in the order in which a part visits them.
var workCentres = []workCentre{
	{"Saw", 6, 10}, {"Lathe", 18, 30}, {"Mill", 25, 45}, {"Drill", 8, 15},
	{"Oven", 70, 0}, {"Grinder", 14, 20}, {"Paint", 12, 15}, {"Assembly", 2, 10},
}

// colours run from light to dark.
var colours = []string{"white", "yellow", "red", "blue", "black"}

type generator struct {
	*Instance
	config  Config
	random  *rand.Rand
	has     map[string]bool
	centres []workCentre
}

// Generate draws a metalworking shop: work centres on two shifts, ovens that never close, a paint line with
// colour changeovers, a crew, shared fixtures, and orders that arrive over time. Each instance has a schedule.
func Generate(config Config) (*Instance, error) {
	inst, _, err := generate(config)
	return inst, err
}

// generate also gives a valid schedule.
func generate(config Config) (*Instance, problems.Schedule, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, nil, err
	}
	has, err := parseFeatures(config.Features)
	if err != nil {
		return nil, nil, err
	}
	config.Machines = cmp.Or(config.Machines, min(8+config.Jobs/20, 24))
	g := &generator{
		Instance: &Instance{
			Name:     fmt.Sprintf("shop-%dx%d-seed%d", config.Jobs, config.Machines, config.Seed),
			TimeUnit: "minute", Start: "2026-03-02T00:00:00+01:00", TimeZone: "Europe/Berlin",
		},
		config: config, random: rand.New(rand.NewPCG(config.Seed, 0)), has: has,
		centres: workCentres[:min(config.Machines, len(workCentres))],
	}
	g.addResources()
	g.addOrders()
	g.addChangeovers()
	busy := g.busyTime()
	arrivals := busy / config.Load
	if weeks := max(busy, arrivals) / weekMinutes; weeks > mostGeneratedWeeks {
		return nil, nil, fmt.Errorf("%d orders on %d machines take %.0f weeks, expected at most %d",
			config.Jobs, config.Machines, weeks, mostGeneratedWeeks)
	}
	g.addDates(arrivals)
	g.addCalendars(arrivals)
	return g.Instance, g.addLimits(max(busy, arrivals)), nil
}

func parseFeatures(list string) (map[string]bool, error) {
	has := map[string]bool{}
	for name := range strings.SplitSeq(strings.ReplaceAll(list, "all", strings.Join(features, ",")), ",") {
		name = strings.TrimSpace(name)
		if name != "none" && !slices.Contains(features, name) {
			return nil, schema.Unknown("feature", name, features)
		}
		has[name] = true
	}
	return has, nil
}

func (g *generator) between(least, most int) float64 {
	return float64(least + g.random.IntN(most-least+1))
}

func (g *generator) oneIn(count int) bool { return g.random.IntN(count) == 0 }

func (g *generator) addResources() {
	for c, centre := range g.centres {
		for k := 0; c+k*len(g.centres) < g.config.Machines; k++ {
			g.Groups = append(g.Groups, Group{centre.name, fmt.Sprintf("%s-%d", centre.name, k+1)})
		}
	}
	each := (g.config.Machines + len(g.centres) - 1) / len(g.centres)
	if g.has["workers"] { // one fewer than the saws and benches that they man
		for k := range max(2, 2*each-1) {
			g.Groups = append(g.Groups, Group{"Crew", fmt.Sprintf("Operator-%d", k+1)})
		}
	}
	if g.has["pools"] {
		g.Pools = []Pool{{"Fixtures", float64(each)}}
	}
}

// addChangeovers makes a lighter colour wait for a wash.
func (g *generator) addChangeovers() {
	inUse := func(colour string) bool {
		return slices.ContainsFunc(g.Routings, func(way Routing) bool { return way.Family == colour })
	}
	for i, from := range colours {
		for k, to := range colours {
			if g.has["setups"] && i != k && inUse(from) && inUse(to) {
				g.Setups = append(g.Setups, Setup{"Paint", from, to, float64(10 + 20*max(0, i-k))})
			}
		}
	}
}

func (g *generator) addOrders() {
	products := min(max(g.config.Jobs/5, 3), 200)
	for p := range products {
		g.addProduct(fmt.Sprintf("P%d", p+1))
	}
	for j := range g.config.Jobs {
		g.Jobs = append(g.Jobs, Job{
			Job: fmt.Sprintf("WO-%d", 1001+j), Product: fmt.Sprintf("P%d", 1+g.random.IntN(products)),
			Quantity: new(5 * g.between(1, 8)), TardinessWeight: new(max(1, g.between(0, 3))),
		})
		if g.oneIn(5) && g.has["earliness"] {
			g.Jobs[j].EarlinessWeight = new(0.1)
		}
		const mostApart = 5
		if before := j - 1 - g.random.IntN(mostApart); g.oneIn(10) && before >= 0 && g.has["precedences"] {
			g.Precedences = append(g.Precedences, Precedence{g.Jobs[before].Job, g.Jobs[j].Job, 30 * g.between(0, 2)})
		}
	}
}

// addProduct draws the same numbers whatever the features, so that shops of one seed can be compared.
func (g *generator) addProduct(product string) {
	visits := g.random.Perm(len(g.centres))[:min(int(g.between(3, 6)), len(g.centres))]
	slices.Sort(visits)
	colour, needsFixture, mayGoOut := colours[g.random.IntN(len(colours))], g.oneIn(2), g.oneIn(5)
	var route []Routing
	for k, c := range visits {
		centre := g.centres[c]
		way := Routing{
			Product: product, Step: 10 * (k + 1), Machine: centre.name,
			Time: new(g.between(5, 20)), UnitTime: new(g.between(1, 5)),
		}
		if g.has["setups"] {
			way.SetupTime = centre.setup
		}
		if g.has["tariff"] || g.has["power_cap"] {
			way.Power = centre.power
		}
		switch name := centre.name; {
		case name == "Oven":
			way.Time, way.UnitTime, way.Pausable, way.WaitAfter = new(60+30**way.UnitTime), nil, new(false), 90
		case name == "Paint":
			way.Family, way.WaitAfter = colour, 120
		case (name == "Saw" || name == "Assembly") && g.has["workers"]:
			way.Worker = "Crew"
		case (name == "Mill" || name == "Grinder") && needsFixture && g.has["pools"]:
			g.Demands = append(g.Demands, Demand{Product: product, Step: way.Step, Pool: "Fixtures"})
		}
		route = append(route, way)
	}
	g.Routings = append(g.Routings, route...)
	if mayGoOut && g.has["routes"] && len(route) > 1 { // a supplier does the first step within a day
		route[0] = Routing{Product: product, Step: route[0].Step, Time: new(15.0), WaitAfter: dayMinutes}
		for _, way := range route {
			way.Route = "bought-in"
			g.Routings = append(g.Routings, way)
		}
	}
}

// busyTime is how long the busiest work centre or crew needs for all orders, nights and weekends included.
func (g *generator) busyTime() (longest float64) {
	f, work := newFactory(g.Instance), map[string]float64{}
	for _, job := range f.jobs {
		for _, ways := range job.routes[0].steps {
			work[ways[0].Machine] += ways[0].SetupTime + job.timeOf(ways[0])
			work[ways[0].Worker] += job.timeOf(ways[0])
		}
	}
	for group, members := range f.members {
		openShare := 1.0
		if g.has["shifts"] && group != "Oven" {
			openShare = 5 * 16 * hourMinutes / weekMinutes
		}
		longest = max(longest, work[group]/float64(len(members))/openShare)
	}
	return longest
}

// addDates releases each day's orders in the morning, and promises them for the end of a working day.
func (g *generator) addDates(arrivals float64) {
	for j := range g.Jobs {
		day := math.Floor(arrivals * float64(j) / float64(len(g.Jobs)) / dayMinutes)
		due := day + g.between(0, 4)
		if weekday := math.Mod(due, 7); weekday >= 5 {
			due += 7 - weekday
		}
		g.Jobs[j].Release, g.Jobs[j].Due = new(day*dayMinutes+6*hourMinutes), new(due*dayMinutes+22*hourMinutes)
	}
}

// addCalendars services one machine each week, and closes on every eighth Friday.
func (g *generator) addCalendars(arrivals float64) {
	if !g.has["shifts"] {
		return
	}
	g.Shifts = []Shift{{Days: "Mon-Fri", From: "06:00", To: "14:00"}, {Days: "Mon-Fri", From: "14:00", To: "22:00"}}
	if slices.ContainsFunc(g.centres, func(c workCentre) bool { return c.name == "Oven" }) {
		g.Shifts = append(g.Shifts, Shift{"Oven", "Mon-Sun", "00:00", "00:00"})
	}
	for week := 0; float64(week)*weekMinutes <= arrivals; week++ {
		monday := float64(week) * weekMinutes
		from := monday + g.between(1, 3)*dayMinutes + 8*hourMinutes
		g.Closed = append(g.Closed, Closure{g.Groups[g.random.IntN(g.config.Machines)].Member, from, from + 4*hourMinutes})
		if week%8 == 4 {
			g.Closed = append(g.Closed, Closure{From: monday + 4*dayMinutes, To: monday + 5*dayMinutes})
		}
	}
}
