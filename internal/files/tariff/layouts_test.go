package tariff

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
)

// A sample is a layout, written out for any days. In its row, {mwh}, {ct} and {kwh} are the price; {n} counts periods
// from midnight, and {n0} does from 0; {he} is the hour ending by the clock, {next} the next hour and {q} the quarter;
// {again:X|Y} is X in the repeated hour; {epoch} is in seconds. Anything else in braces is a layout of package time
// for the period's start, or after "end " for its end, and then perhaps after "utc " or "+1 " in that zone.
type sample struct {
	name, head, row, zone string
	step                  time.Duration
	// stated holds where the file or its publisher tells the zone, so that no flag is given.
	stated  bool
	request Request
}

const (
	iso, german, american = "2006-01-02 15:04", "02.01.2006 15:04", "1/2/2006 3:04:05 PM"
	newYork, chicago      = "America/New_York", "America/Chicago"
	quarter               = 15 * time.Minute
)

var samples = []sample{
	{
		name: "Nord Pool's portal", stated: true, step: quarter,
		head: "Delivery Start (CET);Delivery End (CET);NO1 Volume (MWh);NO1 Price (NOK)",
		row:  "{" + german + ":05};{end " + german + ":05};4711.5;{mwh}",
	},
	{
		name: "Nord Pool's old files", stated: true, request: Request{PriceColumn: "Oslo"},
		head: "Elspot Prices in NOK/MWh;;;\nData was last updated 31-12-2025;;;\n;Hours;SYS;Oslo",
		row:  "{02-01-2006};{15}\u00a0-\u00a0{next};1;{mwh}",
	},
	{
		name: "Energinet's quarters", stated: true, step: quarter,
		head: "TimeUTC;TimeDK;PriceArea;DayAheadPriceEUR;DayAheadPriceDKK",
		row:  "{utc " + iso + "};{" + iso + "};DK2;{mwh};999",
	},
	{
		name: "Energinet without UTC", stated: true,
		head: "HourDK,PriceArea,SpotPriceDKK", row: "{2006-01-02T15:04:05},DK1,{mwh}",
	},
	{
		name: "Elering", zone: "Europe/Tallinn", stated: true,
		head: `"Ajatempel (UTC)";"Kuupäev (Eesti aeg)";"NPS Eesti"`, row: "{epoch};{" + german + "};{mwh}",
	},
	{name: "ESIOS", head: "id;name;geoid;geoname;value;datetime", row: "600;SPOT;3;España;{mwh};{" + time.RFC3339 + "}"},
	{
		name: "ENTSO-E's sequences", stated: true, step: quarter,
		head: "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)",
		row: "{02/01/2006 15:04} - {end 02/01/2006 15:04},AT,Sequence Sequence 2,1,2\n" +
			"{02/01/2006 15:04} - {end 02/01/2006 15:04},AT,Sequence Sequence 1,{mwh},2",
	},
	{
		name: "Netztransparenz by local clocks", stated: true,
		head: "Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh",
		row:  "{02.01.2006};{15:04};{MST};{end 15:04};{end MST};{ct}",
	},
	{
		name: "the Octopus API", zone: "Europe/London", stated: true, step: 30 * time.Minute,
		head: "value_exc_vat,value_inc_vat,valid_from,valid_to,payment_method",
		row:  "1,{ct},{utc 2006-01-02T15:04:05Z},{end utc 2006-01-02T15:04:05Z},",
	},
	{
		name: "Elexon", zone: "Europe/London", stated: true, step: 30 * time.Minute,
		head: "Settlement Date,Settlement Period,Market Index Volume,Market Index Price", row: "{02/01/2006},{n},900,{mwh}",
	},
	{
		name: "PJM by local clocks", zone: newYork, stated: true,
		head: "datetime_beginning_ept,pnode_id,system_energy_price_rt,total_lmp_rt,congestion_price_rt,row_is_current",
		row:  "{" + american + "},1069452900,1,{mwh},2,True\n{" + american + "},1069452900,1,5,2,False",
	},
	{
		name: "NYISO in real time", zone: newYork, stated: true, step: 5 * time.Minute,
		head: "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)",
		row:  "{end 01/02/2006 15:04:05},WEST,61752,{mwh},0.4,0",
	},
	{
		name: "ISO New England", zone: newYork, stated: true,
		head: "C,Day-Ahead Energy Market Hourly LMP Report\nC,Report generated: 03/01/2025 13:07:54 PST\n" +
			"H,Date,Hour Ending,Location ID,Locational Marginal Price,Energy Component,Congestion Component\n" +
			"H,Date,HE,String,Number,Number,Number",
		row: "D,{01/02/2006},{he}{again:X|},4000,{mwh},1,2",
	},
	{
		name: "ERCOT a day ahead", zone: chicago, stated: true,
		head: "Delivery Date,Hour Ending,Repeated Hour Flag,Settlement Point,Settlement Point Price",
		row:  "{01/02/2006},{he}:00,{again:Y|N},HB_WEST,{mwh}",
	},
	{
		name: "ERCOT in real time", zone: chicago, stated: true, step: quarter,
		request: Request{PriceRows: "SettlementPointName=LZ_WEST,SettlementPointType=lz"},
		head: "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType," +
			"SettlementPointPrice,DSTFlag",
		row: "{01/02/2006},{he},{q},LZ_WEST,LZEW,3,{again:Y|N}\n{01/02/2006},{he},{q},LZ_WEST,LZ,{mwh},{again:Y|N}\n" +
			"{01/02/2006},{he},{q},LZ_NORTH,LZ,4,{again:Y|N}",
	},
	{
		name: "ERCOT's hubs side by side", zone: chicago, stated: true, request: Request{PriceColumn: "north"},
		head: "Oper Day,Hour Ending,HB_HOUSTON,HB_NORTH", row: "{01/02/2006},{he},1,{mwh}",
	},
	{
		name: "SPP", zone: chicago, stated: true,
		head: "Interval,GMTIntervalEnd,Settlement Location,Pnode,LMP,MLC,MCC,MEC",
		row:  "{end 01/02/2006 15:04:05},{end utc 01/02/2006 15:04:05},OKGE,OKGE_LA,{mwh},1,2,3",
	},
	{
		name: "CAISO", zone: "America/Los_Angeles", stated: true,
		head: "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,LMP_TYPE,POS,MW,GROUP",
		row: "{utc 2006-01-02T15:04:05}-00:00,{end utc 2006-01-02T15:04:05}-00:00,{2006-01-02},{n},MCE,0,7,1\n" +
			"{utc 2006-01-02T15:04:05}-00:00,{end utc 2006-01-02T15:04:05}-00:00,{2006-01-02},{n},LMP,0,{mwh},2",
	},
	{
		name: "IESO", zone: "-05:00", stated: true,
		head: "\\\\Yearly HOEP OR Predispatch Report,,,,\n\\\\Created at 2026-01-01 00:00:00,,,,\n" +
			"Date,Hour,HOEP,Hour 1 Predispatch,OR 30 Min",
		row: "{2006-01-02},{n},{mwh},1,2",
	},
	{
		name: "AESO", zone: "America/Edmonton", stated: true,
		head: "Pool Price\nDate (HE),Price ($),30Ravg ($),AIL Demand (MW)", row: "{01/02/2006} {he}{again:*|},{mwh},1,9000",
	},
	{
		name: "AEMO's archive", zone: "Australia/Brisbane", stated: true, step: 5 * time.Minute,
		head: "C,NEMP.WORLD,DISPATCHIS,AEMO,PUBLIC,2026/05/29,11:05:12,519886550\n" +
			"I,DISPATCH,PRICE,5,SETTLEMENTDATE,RUNNO,REGIONID,INTERVENTION,RRP,RAISE6SECRRP,LASTCHANGED",
		row: "D,DISPATCH,PRICE,5,{end 2006/01/02 15:04:05},1,NSW1,0,{mwh},1,{2006/01/02 15:04}:08",
	},
	{
		name: "EMI", zone: "Pacific/Auckland", stated: true, step: 30 * time.Minute,
		head: "TradingDate,TradingPeriod,PointOfConnection,DollarsPerMegawattHour", row: "{2006-01-02},{n},HAY2201,{mwh}",
	},
	{
		name: "JEPX", zone: "Asia/Tokyo", stated: true, step: 30 * time.Minute,
		head: "受渡日,時刻コード,売り入札量(kWh),システムプライス(円/kWh)", row: "{2006/01/02},{n},15558150,{kwh}",
	},
	{name: "hours counted from 1", head: "Data;Ora;PUN (€/MWh)", row: "{20060102};{n};{mwh}"},
	{name: "hours counted from 0", head: "Datum;Stunde;Preis (Cent/kWh)", row: "{02.01.2006};{n0};{ct}"},
	{name: "hours by the clock", head: "Date;Heure;Prix (€/MWh)", row: "{2006-01-02};{15}h;{mwh}"},
	{name: "hours 3A and 3B", head: "Tag;Stunde;EUR/MWh", row: "{02.01.2006};H{he}{again:B|};{mwh}"},
	{name: "hours in any language", head: "Dátum;Szám;Ár (EUR/MWh)", row: "{2006.01.02.};{n};{mwh}"},
	{name: "quarters counted from 1", step: quarter, head: "Fecha;Periodo;Precio €/MWh", row: "{2006-01-02};{n};{mwh}"},
	{
		name: "hours and minutes", step: quarter,
		head: "date,hour,minute,price_eur_mwh", row: "{2006-01-02},{15},{4},{mwh}",
	},
	{name: "a date in three columns", head: "year,month,day,hour,EUR/MWh", row: "{2006},{1},{2},{n},{mwh}"},
	{name: "hours from and to", head: "Dato;Fra;Til;Pris (øre/kWh)", row: "{02.01.2006};{15};{next};{ct}"},
	{name: "a date and hours in a cell", head: "Dato/klokkeslett;NO1 (kr/kWh)", row: "{2006-01-02} Kl. {15}-{next};{kwh}"},
	{name: "a date and clocks in a cell", head: "Period,EUR/MWh", row: "{" + iso + "}-{next}:00,{mwh}"},
	{name: "a range of clocks", head: "Datum;Zeit;ct/kWh", row: "{02.01.2006};{15:04} – {next}:00 Uhr;{ct}"},
	{name: "ends up to 24:00", head: "Date,Time,EUR/MWh", row: "{2006-01-02},{he}:00,{mwh}"},
	{name: "ends in four digits", head: "Date,Interval Ending,EUR/MWh", row: "{2006-01-02},{he}00,{mwh}"},
	{name: "French clocks", head: "Date;Heure;c€/kWh", row: "{2006-01-02};{15h04};{ct}"},
	{name: "ends by the header", step: 30 * time.Minute, head: "Interval Ending,$/MWh", row: "{end " + iso + "},{mwh}"},
	{name: "ends by the flag", head: "time,$/MWh", row: "{end " + iso + "},{mwh}", request: Request{PriceTimes: "end"}},
	{name: "points in the time", head: "Aika;Hinta (snt/kWh)", row: "{2.1.2006 15.04};{ct}"},
	{name: "seconds since 1970", head: "unix_seconds,price (EUR/MWh)", row: "{epoch},{mwh}"},
	{name: "milliseconds since 1970", head: "t,price (EUR/MWh)", row: "{epoch}000,{mwh}"},
	{name: "a second late", head: "from,EUR/kWh", row: "{2006-01-02T15:04}:01{Z07:00},{kwh}"},
	{name: "a minute late", head: "from,to,EUR/kWh", row: "{utc 2006-01-02 15}:01Z,{end utc 2006-01-02 15}:00Z,{kwh}"},
	{name: "UTC beside local time", head: "Local time,Time UTC,EUR/MWh", row: "{" + iso + "},{utc " + iso + "},{mwh}"},
	{name: "UTC beside a local clock", head: "start,clock,EUR/MWh", row: "{utc 2006-01-02T15:04Z},{15:04},{mwh}"},
	{name: "an offset in the header", head: "Zeit (GMT + 1);EUR/MWh", row: "{+1 " + german + "};{mwh}"},
	{name: "a zone above the date", head: "Date (UTC),Hour,EUR/MWh", row: "{utc 2006-01-02},{utc 15},{mwh}"},
	{name: "a column of offsets", head: "time,UTC offset,EUR/MWh", row: "{" + iso + "},{-07:00},{mwh}"},
	{name: "a column of zones", head: "time,tz,EUR/MWh", row: "{+1 " + iso + "},Africa/Lagos,{mwh}"},
	{name: "a column of UTC", head: "time,,EUR/MWh", row: "{utc " + iso + "},UTC,{mwh}"},
	{
		name: "American zones by row", zone: chicago, stated: true,
		head: "Time,Time Zone,¢/kWh", row: "{" + american + "},{MST},{ct}",
	},
	{
		name: "a zone and a unit in the title", row: "{+1 " + iso + "};{mwh}",
		head: "Exported 2026-01-05 08:00 UTC\nZeitzone:;UTC+01:00\nEinheit:;EUR/MWh\nvon;Wert",
	},
	{name: "a unit in each cell", head: "von;Preis", row: "{" + german + "};{ct} ct/kWh"},
	{name: "a unit in two columns", head: "start,value,currency,unit", row: "{" + iso + "},{mwh},EUR,MWH"},
	{name: "a unit in a column", head: "start,value,unit", row: "{" + iso + "},{ct},c/kWh"},
	{
		name: "a bill", head: "Start,Consumption (kWh),Unit rate (p/kWh),Cost (p),Standing charge (p)",
		row: "{" + iso + "},2.5,{ct},60,1",
	},
}

var field = regexp.MustCompile(`\{[^}]*\}`)

// write gives the rows for some days, and their periods, each with its own price.
func (c sample) write(from time.Time, days int) (rows []string, periods []Period) {
	step := cmp.Or(c.step, time.Hour)
	for at := from; at.Before(from.AddDate(0, 0, days)); at = at.Add(step) {
		price := float64(len(periods)) - 3.25
		midnight := time.Date(at.Year(), at.Month(), at.Day(), 0, 0, 0, 0, at.Location())
		n := int(at.Sub(midnight) / step)
		known := map[string]string{
			"mwh": numeral.Format(price), "ct": numeral.Format(numeral.Shift(price, -1)),
			"kwh": numeral.Format(numeral.Shift(price, -3)), "n": strconv.Itoa(n + 1), "n0": strconv.Itoa(n),
			"he": fmt.Sprintf("%02d", at.Hour()+1), "next": fmt.Sprintf("%02d", (at.Hour()+1)%24),
			"q": strconv.Itoa(at.Minute()/15 + 1), "epoch": strconv.FormatInt(at.Unix(), 10),
		}
		rows = append(rows, field.ReplaceAllStringFunc(c.row, func(name string) string {
			name = name[1 : len(name)-1]
			if choices, ok := strings.CutPrefix(name, "again:"); ok {
				second, first, _ := strings.Cut(choices, "|")
				return map[bool]string{true: second, false: first}[at.Add(-time.Hour).Hour() == at.Hour()]
			}
			t := at
			if rest, ok := strings.CutPrefix(name, "end "); ok {
				t, name = t.Add(step), rest
			}
			for prefix, zone := range map[string]*time.Location{"utc ": time.UTC, "+1 ": time.FixedZone("", 3600)} {
				if rest, ok := strings.CutPrefix(name, prefix); ok {
					t, name = t.In(zone), rest
				}
			}
			return cmp.Or(known[name], t.Format(name))
		}))
		periods = append(periods, Period{step, numeral.Shift(price, -3)})
	}
	return rows, periods
}

// daysOf gives a summer's day, and the eve of each change of the clocks in its year.
func daysOf(zone *time.Location) []time.Time {
	summer := time.Date(2025, time.July, 14, 0, 0, 0, 0, zone)
	days := []time.Time{summer}
	before, after := summer.ZoneBounds()
	for _, change := range []time.Time{before, after} {
		if change.Year() == summer.Year() {
			days = append(days, time.Date(change.Year(), change.Month(), change.Day()-1, 0, 0, 0, 0, zone))
		}
	}
	return days
}

func asWorkbook(t *testing.T, g grid.Grid) grid.Grid {
	t.Helper()
	for _, row := range g.Rows {
		for i, cell := range row.Cells {
			row.Cells[i] = grid.Literal(cell.String())
			if value, ok := numeral.Plain(cell.Text); ok {
				row.Cells[i] = grid.Numeric(value)
			}
		}
	}
	var data bytes.Buffer
	g.Name = "prices"
	if err := grid.WriteWorkbook(&data, []grid.Sheet{{Grid: g}}); err != nil {
		t.Fatal(err)
	}
	sheets, err := grid.ParseWorkbook(data.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return sheets[0]
}

func TestLayoutsOnEveryKindOfDay(t *testing.T) {
	for _, c := range samples {
		zone := loadZone(cmp.Or(c.zone, "Europe/Berlin"))
		request := c.request
		if !c.stated {
			request.Zone = zone
		}
		for i, from := range daysOf(zone) {
			rows, want := c.write(from, 2)
			check := func(how string, g grid.Grid) {
				got, err := Read(g, request)
				if err != nil || got.Start.Format(time.RFC3339) != from.Format(time.RFC3339) || !slices.Equal(got.Periods, want) {
					t.Errorf("%s, %s, from %v: got %v, %v, %.150s", c.name, how, from, err, got.Start, summary(got))
				}
			}
			parse := func() grid.Grid {
				g, _ := grid.ParseCSV(c.head + "\n" + strings.Join(rows, "\n") + "\n")
				return g
			}
			check("oldest first", parse())
			slices.Reverse(rows)
			check("newest first", parse())
			if i == 0 {
				check("as a workbook", asWorkbook(t, parse()))
			}
		}
	}
}

func TestEveryPublisherIsWellFormed(t *testing.T) {
	for _, p := range publishers {
		if _, err := unitNamed(cmp.Or(p.unit, "kWh")); err != nil || p.zone != "" && loadZone(p.zone) == nil {
			t.Errorf("%s: unit %q, zone %q", p.name, p.unit, p.zone)
		}
		for _, pattern := range append([]string{p.price, p.repeated, p.only.values, p.first.values}, p.signs...) {
			if anyOf(pattern).isKeyOf(grid.Literal("anything")) {
				t.Errorf("%s: %q fits any header", p.name, pattern)
			}
		}
	}
}
