package tariff

import (
	"slices"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

// publisher is what the files of one source leave unsaid. What a file or a flag does say outranks it.
//
// Headers and values are patterns for their letters and digits in lower case, in the notation of anyOf.
type publisher struct {
	name string
	// signs recognise the files: each matches a header, or a cell of the title.
	signs []string
	// price is the header of the price, and unit its unit.
	price, unit string
	// zone is that of the times. If it is only usual, --timezone outranks it.
	zone  string
	usual bool
	// order settles dates that read either way.
	order walltime.Order
	// endsUpTo is the length of the longest period that goes by the time of its end.
	endsUpTo time.Duration
	// period is the length of the periods that are numbered through the day.
	period time.Duration
	// repeated is the header of a column that holds Y in the second of autumn's two hours.
	repeated string
	// only picks the rows that hold prices, and first the series to take if the file has it.
	only, first condition
}

// condition is a header, and the values wanted below it.
type condition struct{ header, values string }

const dayFirst, monthFirst = walltime.DayFirst, walltime.MonthFirst

// publishers are tried in order.
var publishers = []publisher{
	{
		name: "ENTSO-E", signs: []string{"mtu*", "dayaheadprice*"}, price: "dayaheadprice*", unit: "EUR/MWh",
		order: dayFirst, first: condition{"sequence", "withoutsequence|*sequence1|1"},
	},
	{
		name: "SMARD", signs: []string{"*auflösungen|*originalresolutions|*calculatedresolutions"},
		zone: "Europe/Berlin", usual: true,
	},
	{signs: []string{"datumvon*"}, zone: "Europe/Berlin", usual: true},
	{
		name: "Nord Pool", unit: "MWh", order: dayFirst,
		signs: []string{"deliverystart*|deliveryperiod*", "*(eur|nok|sek|dkk|gbp|pln|ron|bgn)|entryperarea*"},
	},
	{
		name: "Nord Pool", signs: []string{"hours", "sys|elspotprices*"}, unit: "MWh", zone: "Europe/Oslo",
		order: dayFirst,
	},
	{
		// The price in kroner is missing on days without an exchange rate.
		name: "Energinet", signs: []string{"(hour|time)(utc|dk)", "(spot|dayahead)price(eur|dkk)*"},
		price: "*priceeur*", unit: "MWh", zone: "Europe/Copenhagen",
	},
	{
		name: "Energinet", signs: []string{"pricearea", "(spot|dayahead)price(eur|dkk)*"},
		price: "*priceeur*", unit: "MWh", zone: "Europe/Copenhagen", usual: true,
	},
	{name: "Elering", signs: []string{"ajatempelutc|timestamputc", "nps*"}, unit: "EUR/MWh", zone: "Europe/Tallinn"},
	{name: "ESIOS", signs: []string{"geoid", "geoname"}, price: "value", unit: "EUR/MWh"},
	{name: "aWATTar", signs: []string{"starttimestamp", "marketprice"}, unit: "EUR/MWh"},
	{
		name: "Octopus", signs: []string{"*validfrom", "*value(inc|exc)vat"}, price: "*valueincvat", unit: "p/kWh",
		zone: "Europe/London", usual: true, order: dayFirst,
	},
	{
		name: "Elexon", signs: []string{"settlementdate", "settlementperiod"}, unit: "GBP/MWh", zone: "Europe/London",
		order: dayFirst, period: 30 * time.Minute,
	},
	{
		name: "PJM", signs: []string{"datetime(beginning|ending)(utc|ept)"}, price: "totallmp*", unit: "USD/MWh",
		zone: "America/New_York", order: monthFirst, first: condition{"rowiscurrent", "true|1"},
	},
	{
		name: "NYISO", signs: []string{"*timestamp", "*lbmp*"}, price: "*lbmp*", unit: "USD/MWh",
		zone: "America/New_York", usual: true, order: monthFirst, endsUpTo: 15 * time.Minute,
	},
	{
		name: "ISO New England", signs: []string{"hourending", "locationid"}, price: "locationalmarginalprice",
		unit: "USD/MWh", zone: "America/New_York", order: monthFirst,
	},
	{
		name: "ERCOT", price: "settlementpointprice*|lmp", unit: "USD/MWh", zone: "America/Chicago", order: monthFirst,
		signs:    []string{"hourending|deliveryhour", "settlementpoint*|dstflag|repeatedhourflag|hb(houston|north)"},
		endsUpTo: time.Hour, repeated: "dstflag|repeatedhourflag",
	},
	{
		name: "SPP", signs: []string{"gmtintervalend", "lmp"}, price: "lmp", unit: "USD/MWh", zone: "America/Chicago",
		order: monthFirst, endsUpTo: time.Hour,
	},
	{
		name: "CAISO", signs: []string{"intervalstarttimegmt", "lmptype"}, price: "mw|value|prc", unit: "USD/MWh",
		zone: "America/Los_Angeles", only: condition{"lmptype", "lmp"},
	},
	{
		// Ontario's market keeps standard time all year.
		name: "IESO", signs: []string{"hour", "hoep"}, price: "hoep", unit: "CAD/MWh", zone: "-05:00",
		endsUpTo: time.Hour,
	},
	{name: "AESO", signs: []string{"datehe"}, unit: "CAD/MWh", zone: "America/Edmonton", order: monthFirst},
	{
		// Every region of the market keeps Brisbane's time.
		name: "AEMO", signs: []string{"settlementdate|intervaldatetime", "rrp*|totaldemand|scheduleddemand*"},
		price: "rrp|rrp(aud)?mwh", unit: "AUD/MWh", zone: "Australia/Brisbane", order: dayFirst, endsUpTo: time.Hour,
		first: condition{"intervention", "0"},
	},
	{
		name: "Amber", signs: []string{"nemtime", "spotperkwh"}, price: "perkwh", unit: "c/kWh",
		only: condition{"channeltype", "general"},
	},
	{
		name: "EMI", signs: []string{"tradingperiod", "pointofconnection*"}, unit: "NZD/MWh", zone: "Pacific/Auckland",
		order: dayFirst, period: 30 * time.Minute,
	},
	{name: "JEPX", signs: []string{"時刻コード"}, unit: "JPY/kWh", zone: "Asia/Tokyo", period: 30 * time.Minute},
	{name: "a market with nodal prices", signs: []string{"lmp*|*lmp|settlementpointprice"}, unit: "MWh"},
}

// publisherOf gives the first publisher whose signs the rows show, or else one that knows nothing.
func publisherOf(rows []grid.Row) publisher {
	var cells []grid.Cell
	for _, row := range rows {
		cells = append(cells, cellsOf(row)...)
	}
	for _, p := range publishers {
		missing := func(sign string) bool { return !slices.ContainsFunc(cells, anyOf(sign).isKeyOf) }
		if !slices.ContainsFunc(p.signs, missing) {
			return p
		}
	}
	return publisher{}
}

// columnNamed finds the first cell that matches one of a publisher's patterns, or gives -1.
func columnNamed(row grid.Row, pattern string) int {
	return slices.IndexFunc(cellsOf(row), anyOf(pattern).isKeyOf)
}
