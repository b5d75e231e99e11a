package tariff

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/testkit/casetest"
)

func read(text string, request Request) (Tariff, error) {
	g, err := grid.ParseCSV(text)
	if err != nil {
		return Tariff{}, err
	}
	return Read(g, request)
}

// summary writes each period as hours@price.
func summary(t Tariff) string {
	var parts []string
	for _, period := range t.Periods {
		parts = append(parts, fmt.Sprintf("%v@%v", period.Length.Hours(), period.Price))
	}
	return strings.Join(parts, " ")
}

const (
	nightAndDay = "from,to,price\n22:00,07:00,0.1\n07:00,22:00,0.3\n"
	threeHours  = "start,end,price\n2024-03-18 00:00,2024-03-18 01:00,1\n" +
		"2024-03-18 01:00,2024-03-18 02:00,2\n2024-03-18 02:00,2024-03-18 03:00,3\n"
)

var berlin, _ = walltime.LoadZone("Europe/Berlin")

// hourly writes a row for each of some numbers.
func hourly(first, last int, header, row string) string {
	for n := first; n <= last; n++ {
		header += "\n" + fmt.Sprintf(row, n)
	}
	return header + "\n"
}

var readings = []struct {
	name, text string
	request    Request
	want       string
}{
	{"a day by default", nightAndDay, Request{}, "7@0.1 15@0.3 2@0.1"},
	{"the instance's horizon", nightAndDay, Request{Horizon: 32 * time.Hour}, "7@0.1 15@0.3 9@0.1 1@0.3"},
	{
		"a short night",
		nightAndDay, Request{From: "2024-03-30 21:00", To: "2024-03-31 08:00", Zone: berlin}, "1@0.3 8@0.1 1@0.3",
	},
	{"a long night", nightAndDay, Request{From: "2024-10-26 22:00", To: "1d", Zone: berlin}, "10@0.1 15@0.3"},
	{"bare hours, in cents", "From;To;Price (ct/kWh)\n0;7;10,5\n7;24;30\n", Request{}, "7@0.105 17@0.3"},
	{"inclusive ends", "from,to,price\n00:00,06:59,1\n07:00,23:59,2\n", Request{}, "7@1 17@2"},
	{"starts only", "time,price\n7:00 AM,2\n10:00 PM,1\n", Request{}, "7@1 15@2 2@1"},
	{"one flat price", "from,to,price\n00:00,00:00,1\n", Request{To: "48h"}, "48@1"},
	{"a window inside periods", threeHours, Request{From: "2024-03-18 00:30", To: "2h"}, "0.5@1 1@2 0.5@3"},
	{
		"the instance's start",
		threeHours, Request{Start: time.Date(2024, 3, 18, 1, 0, 0, 0, time.FixedZone("", 3600))}, "1@2 1@3",
	},
	{"newest first, per MWh", "time,EUR/MWh\n2024-03-18T01:00Z,-20\n2024-03-18T00:00Z,10\n", Request{}, "1@0.01 1@-0.02"},
	{
		"a date beside the times",
		"Prices\n\nDatum;von;bis;Preis\n18.03.2024;23:00;00:00;1\n19.03.2024;00:00;01:00;2\nTotal;;;3\n",
		Request{}, "1@1 1@2",
	},
	{"a row of units", "from,to,price\n,,EUR/MWh\n00:00,24:00,50\n", Request{}, "24@0.05"},
	{
		"a repeated hour",
		"Datum von;Datum bis;Preis\n27.10.2024 02:00;27.10.2024 03:00;1\n27.10.2024 02:00;27.10.2024 03:00;2\n",
		Request{}, "1@1 1@2",
	},
	{"hours 1 to 24 of any day", hourly(1, 24, "hour,price", "%[1]d,%[1]d"), Request{To: "2h"}, "1@1 1@2"},
	{"ends only", "until,price\n07:00,1\n22:00,2\n", Request{PriceTimes: "end"}, "7@1 15@2 2@1"},
	{"ranges of hours", "hours,price\n22-6,1\n6-22,2\n", Request{}, "6@1 16@2 2@1"},
	{"starts a minute late", "from,to,price\n00:00,06:00,1\n06:01,24:00,2\n", Request{}, "6@1 18@2"},
	{
		"a pattern in UTC", "from (UTC),to (UTC),price\n00:00,07:00,1\n07:00,24:00,2\n",
		Request{From: "2025-07-14", Zone: berlin}, "2@2 7@1 15@2",
	},
	{"a pattern's series", "plan,from,price\nA,00:00,1\nB,00:00,2\n", Request{PriceRows: "plan=b"}, "24@2"},
	{"a value with a comma", "plan,from,price\nA,0:00,1\n\"B,C\",0:00,2\n", Request{PriceRows: "1=B,C"}, "24@2"},
	{"a date written once", "date,hour,price\n2025-07-14,0,1\n,1,2\n,2,3\n", Request{}, "1@1 1@2 1@3"},
	{"a spreadsheet's serial dates", "start,price\n45852,1\n45852.5,2\n", Request{}, "12@1 12@2"},
	{"a sum of the hours", "date,hour,price\n2025-07-14,0,1\n2025-07-14,1E+00,2\nTotal,1,3\n", Request{}, "1@1 1@2"},
	{"days beside hours", "days,fromhour,tohour,usage charge\n1-7,22,6,1\n1-7,6,22,2\n", Request{}, "6@1 16@2 2@1"},
	{"a pattern on like clocks", "from (CET),price\n00:00,1\n", Request{Zone: loadZone("Europe/Paris")}, "24@1"},
	{"a log of changes", "updated,price\n2025-07-14 00:00,1\n2025-07-14 01:00,2\n", Request{}, "1@1 1@2"},
	{"a price a day", "date,hours,price\n2025-07-14,24,1\n2025-07-15,24,2\n", Request{}, "24@1 24@2"},
	{
		"an end on another day",
		"from date,from time,to date,to time,price\n2025-07-14,00:00,2025-07-16,06:00,1\n" +
			"2025-07-16,06:00,2025-07-16,08:00,2\n", Request{}, "54@1 2@2",
	},
	{
		"a short day alone", hourly(1, 23, "date,hour,price", "2025-03-30,%[1]d,%[1]d"),
		Request{Zone: berlin, From: "2025-03-30 03:00", To: "1h"}, "1@3",
	},
	{
		"hour 25 as the repeated hour", "date,hour ending,price\n2025-11-02,1,1\n2025-11-02,2,2\n2025-11-02,25,3\n" +
			"2025-11-02,3,4\n", Request{Zone: loadZone(newYork)}, "1@1 1@2 1@3 1@4",
	},
	{
		"00:00 for 24:00", "date,hour ending,price\n2025-07-14,21:00,1\n2025-07-14,22:00,1\n" +
			"2025-07-14,23:00,1\n2025-07-14,00:00,2\n",
		Request{From: "2025-07-14 23:00"}, "1@2",
	},
	{
		"ends by the title", "Times are interval ending\ntime,price\n2025-07-14 05:00,1\n2025-07-14 06:00,2\n",
		Request{From: "2025-07-14 05:00"}, "1@2",
	},
	{
		"a zone in a note below", "time,price\n2025-07-14 05:00,1\n2025-07-14 06:00,2\nAll times are UTC\n",
		Request{From: "2025-07-14 08:00", Zone: berlin}, "1@2",
	},
	{
		"a publisher's zone before the user's", "SETTLEMENTDATE,RRP\n2025/01/14 00:30,1000\n2025/01/14 01:00,2000\n",
		Request{From: "2025-01-14 01:30", Zone: loadZone("Australia/Sydney")}, "0.5@2",
	},
	{"bands called time zones", "von;Zeitzone;Preis\n00:00;1;1\n06:00;2;2\n", Request{From: "2025-07-14"}, "6@1 18@2"},
	{"bands called periods", "hour,period,price\n0,1,1\n8,2,2\n16,3,3\n", Request{}, "8@1 8@2 8@3"},
	{"days above a note", "date,hours,price\n2025-07-14,24,1\n2025-07-15,24,2\nOur own\n", Request{}, "24@1 24@2"},
	{"a named column", "from,to,North,South\n00:00,24:00,1,2\n", Request{PriceColumn: "sou"}, "24@2"},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		if got, err := read(c.text, c.request); err != nil || summary(got) != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, summary(got), err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text    string
		request Request
		want    string
	}{
		{"from,to,price\n00:00,07:00,1\n08:00,24:00,2\n", Request{}, "no price from 07:00 to 08:00"},
		{"from,to,price\n00:00,09:00,1\n08:00,24:00,2\n", Request{}, "rows 2 and 3 both give a price for 08:00"},
		{strings.Replace(threeHours, ",2\n", ",-\n", 1), Request{}, "none from 2024-03-18 01:00 UTC to 2024-03-18 02:00 UTC"},
		{"time,price\n2024-03-18 00:00,1\n2024-03-18 01:00,1\n2024-03-18 03:00,1\n", Request{}, "gap"},
		{threeHours + "2024-03-18 02:00,2024-03-18 03:00,4\n", Request{}, "rows 4 and 5"},
		{strings.Replace(threeHours, ",2\n", ",2,5\n", 1), Request{}, "row 3: found more cells"},
		{strings.Replace(threeHours, "2024-03-18 00:00,2024-03-18 01:00", "soon,later", 1), Request{}, `row 2: found "soon"`},
		{threeHours, Request{To: "2024-03-19"}, "the horizon ends at 2024-03-19 00:00"},
		{threeHours, Request{To: "2024-03-18"}, "--to"},
		{"from,to,price\n01/02/2024 00:00,01/02/2024 01:00,1\n", Request{}, "--date-order"},
		{"from,to,North,South\n00:00,24:00,1,2\n", Request{}, `--price-column and a part of its name: "North", "South"`},
		{"from;to;price\n00:00;24:00;1,234\n", Request{}, "--decimal"},
		{"hour,price\n12,1\n24,2\n", Request{}, "may be ends"},
		{"hours,price\n7,1\n15,2\n2,1\n", Request{}, "expected the columns from, to and price"},
		{hourly(6, 20, "date,hour,price", "2025-07-14,%d,1"), Request{}, "--price-times start or --price-times end"},
		{hourly(1, 24, "date,hour start,price", "2025-07-14,%d,1"), Request{}, "--price-times"},
		{"until,price\n07:00,1\n22:00,2\n", Request{}, "--price-times"},
		{"date,time,price\n2025-07-14,22:00,1\n2025-07-14,23:00,1\n2025-07-14,00:00,2\n", Request{}, "--price-times"},
		{threeHours, Request{PriceTimes: "middle"}, "expected start or end"},
		{
			hourly(1, 23, "time,price\n2025-07-14 00:30,1", "2025-07-14 %[1]d:00,1\n2025-07-14 %[1]d:30,1") +
				"2025-07-15 00:00,1\n", Request{}, "--price-times",
		},
		{hourly(1, 25, "date,hour,price", "2025-10-26,%d,1"), Request{}, "row 26: found \"25\""},
		{hourly(0, 24, "date,hour,price", "2025-10-26,%d,1"), Request{}, "--timezone"},
		{hourly(1, 24, "date,hour,price", "2025-10-26,%d,1"), Request{Zone: berlin}, "gap"},
		{hourly(1, 24, "date,hour,price", "2025-03-30,%[1]d,%[1]d"), Request{Zone: berlin}, "both give a price"},
		{hourly(1, 30, "date,period,price", "2025-07-14,%d,1"), Request{}, "how long a period is"},
		{
			hourly(0, 23, "time,area,price", "2025-07-14 %d:00,N,1") + hourly(0, 23, "", "2025-07-14 %d:00,S,2"), Request{},
			`--price-rows "area=N": column "area" holds "N", "S"`,
		},
		{twoHours("area;price", "N;1"), Request{PriceRows: "area=S"}, `no row has "S" in column "area"; expected one of "N"`},
		{twoHours("area;price", "N;1"), Request{PriceRows: "zone=S"}, `expected one of "start", "area", "price"`},
		{twoHours("area;price", "N;1"), Request{PriceRows: "N"}, "expected COLUMN=VALUE"},
		{"INTERVALSTARTTIME_GMT,LMP_TYPE,MW\n2025-07-14 00:00,MCC,1\n", Request{}, "--price-rows"},
		{twoHours("price", "1"), Request{PriceUnit: "bucks/kWh"}, "expected MWh, kWh or ct/kWh"},
		{twoHours("Price (EUR)", "81"), Request{}, "--price-unit"},
		{twoHours("fils/kWh", "23"), Request{}, "--price-unit"},
		{twoHours("EUR/100 kWh", "23"), Request{}, "--price-unit"},
		{"Prices in ct/kWh\nPrices in EUR/MWh\n" + twoHours("price", "1"), Request{}, "--price-unit"},
		{twoHours("value;unit", "3;kWh"), Request{}, "--price-column"},
		{twoHours("Energy price;Grid fee;Total", "1;1;2"), Request{}, "--price-column"},
		{"Converted from UTC to EET\n" + twoHours("price", "1"), Request{}, "--timezone"},
		{twoHours("UTC offset;price", "-120;1"), Request{}, "--timezone"},
		{"from (UTC),price\n00:00,1\n", Request{Zone: berlin}, "--from"},
		{strings.Replace(threeHours, ",1\n", ",\n", 1), Request{From: "2024-03-18"}, "row 2 has no price"},
		{strings.Replace(threeHours, ",2\n", ",\n", 1), Request{}, "row 3 has no price"},
		{strings.Replace(threeHours, ",1\n", ",tbd\n", 1), Request{}, `row 2: found "tbd", expected a price`},
		{"from,to,price\n0,7,\n7,24,2\n", Request{}, "row 2: found no value, expected a price"},
		{twoHours("price;wind", ";3"), Request{}, `column "price" holds no prices`},
		{hourly(2, 24, "date,hour,price\n2025-07-14,one,1", "2025-07-14,%d,1"), Request{}, `row 2: found "one"`},
		{"job,time\nJ1,5\n", Request{}, "expected the columns from, to and price"},
	} {
		if _, err := read(c.text, c.request); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestWhatIsAssumedIsSaid(t *testing.T) {
	for text, want := range map[string]string{
		threeHours: "",
		strings.Replace(threeHours, ",1\n", ",\n", 1):                         "row 2 has no price, so the horizon starts",
		strings.Replace(threeHours, ",3\n", ",-\n", 1):                        "row 4 has no price, so the horizon ends",
		"Auction closes 10:00 UTC\n" + twoHours("price", "1"):                 "is not taken for that of the rows",
		"Last update,2025-07-13 10:00,UTC\n" + threeHours:                     "",
		twoHours("zone;price", "EST;2"):                                       "taken for a place",
		twoHours("price", "81"):                                               "kWh is assumed",
		twoHours("tiyin/kWh", "81"):                                           "whole currency is assumed",
		twoHours("Export price", "1"):                                         "power sold",
		twoHours("Spot price;Grid fee", "1;2"):                                `without adding "Grid fee"`,
		twoHours("Volume;SE3", "1;2"):                                         `"SE3" is taken as the price`,
		twoHours("Time zone;price", "ART;2"):                                  "no known time zone",
		"time,area,price\n2025-07-14 00:00,N,1\n2025-07-14 01:00,S,2\n":       "taken as one series",
		hourly(1, 23, "t,price", "2025-07-14 %d:00,1") + "2025-07-15 00:00,1": "--price-times end",
	} {
		got, err := read(text, Request{})
		said := strings.Join(got.Assumptions, "\n")
		if err != nil || !strings.Contains(said, want) || want == "" && said != "" {
			t.Errorf("%.80q: got %q, %v; want %q", text, said, err, want)
		}
	}
}

func TestDoubtfulFilesAreReadAsTheUserSays(t *testing.T) {
	const spring = "time (EST),price\n2025-03-09 00:00,1\n2025-03-09 01:00,1\n"
	eastern, utc := Request{Zone: loadZone(newYork)}, Request{Zone: time.UTC}
	july := func(header, price string) string {
		return hourly(0, 1, header, "2025-07-14 %d:00,"+price)
	}
	for _, c := range []struct {
		text                    string
		request                 Request
		start, periods, warning string
	}{
		{july("time,kWh", "0.2"), utc, "00:00", "1@0.2 1@0.2", "has no other"},
		{july("time,price (EUR)", "5"), utc, "00:00", "1@5 1@5", "kWh is assumed"},
		{july("time,LMP", "0.2"), utc, "00:00", "1@0.2 1@0.2", "--price-unit MWh"},
		{july("valid_from,value_inc_vat", "0.2"), Request{}, "00:00", "1@0.2 1@0.2", "--price-unit p/kWh"},
		{july("Time Stamp,LBMP", "20"), utc, "00:00", "1@0.02 1@0.02", "NYISO has them in America/New_York"},
		{july("time (EST),price", "1"), eastern, "00:00", "1@1 1@1", "add (UTC-05:00)"},
		{july("time (EST) (UTC-05:00),price", "1"), eastern, "01:00", "1@1 1@1", ""},
		{july("time (EST),price", "1"), utc, "05:00", "1@1 1@1", ""},
		{hourly(1, 2, "date,HE (EST),price", "2025-07-14,%d,1"), eastern, "01:00", "1@1 1@1", ""},
		{spring, eastern, "00:00", "1@1 1@1", ""},
		{spring + "2025-03-09 02:00,2\n", eastern, "00:00", "1@1 1@1 1@2", ""},
		{spring + "2025-03-09 03:00,2\n", eastern, "00:00", "1@1 1@1 1@2", "add (UTC-05:00)"},
	} {
		got, err := read(c.text, c.request)
		said := strings.Join(got.Assumptions, "\n")
		if err != nil || got.Start.Format("15:04") != c.start || summary(got) != c.periods ||
			!strings.Contains(said, c.warning) || c.warning == "" && said != "" {
			t.Errorf("%q: got %s from %v, %q, %v", c.text, summary(got), got.Start, said, err)
		}
	}
}

func readDownload(t *testing.T, name string, request Request) (Tariff, error) {
	t.Helper()
	data, err := textfile.Read(casetest.Path(t, "data", "prices", name))
	if err != nil {
		t.Fatal(err)
	}
	text, _, err := textfile.Decode(data, "")
	if err != nil {
		t.Fatal(err)
	}
	return read(text, request)
}

func TestDownloadsAcrossClockChanges(t *testing.T) {
	const autumn = "octopus-agile-2023-autumn-30min.csv"
	for _, c := range []struct {
		file         string
		request      Request
		start        string
		hours, first float64
	}{
		{"entsoe-de-lu-2024-hourly.csv", Request{}, "2024-03-18T00:00:00+01:00", 28*24 - 1, 0.06412},
		{"entsoe-de-lu-2024-hourly.csv", Request{From: "2024-03-31", To: "2024-04-01"},
			"2024-03-31T00:00:00+01:00", 23, 0.0757},
		{"entsoe-fi-2025-15min.csv", Request{}, "2025-10-04T00:00:00+02:00", 28*24 + 1, 0.00234},
		{"smard-2024-hourly.csv", Request{PriceColumn: "Deutschland"}, "2024-10-07T00:00:00+02:00", 28*24 + 1, 0.03458},
		{"smard-2024-hourly.csv", Request{PriceColumn: "Dänemark 1", From: "2024-10-27", To: "1d"},
			"2024-10-27T00:00:00+02:00", 25, 0.09222},
		{"octopus-agile-2023-spring-30min.csv", Request{}, "2023-03-20T00:00:00Z", 28*24 - 1, 0.2249},
		{autumn, Request{To: "2023-10-29", PriceColumn: "export"}, "2023-10-16T00:00:00+01:00", 13 * 24, 0.1079},
	} {
		got, err := readDownload(t, c.file, c.request)
		if err != nil {
			t.Errorf("%s: %v", c.file, err)
			continue
		}
		var total time.Duration
		for _, period := range got.Periods {
			total += period.Length
		}
		if got.Start.Format(time.RFC3339) != c.start || total.Hours() != c.hours || got.Periods[0].Price != c.first {
			t.Errorf("%s: got %v for %v, first price %v", c.file, got.Start, total, got.Periods[0].Price)
		}
	}
	_, err := readDownload(t, autumn, Request{})
	if err == nil || !strings.Contains(err.Error(), "none from 2023-10-29 01:00 GMT to 2023-10-29 02:00 GMT") {
		t.Errorf("the missing hour: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	for _, c := range samples {
		rows, _ := c.write(time.Date(2025, time.July, 14, 0, 0, 0, 0, berlin), 1)
		f.Add(c.head + "\n" + strings.Join(rows[:3], "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := read(text, Request{Zone: berlin})
		if err == nil && len(got.Periods) == 0 {
			t.Error("no periods and no error")
		}
		for _, period := range got.Periods {
			if period.Length <= 0 {
				t.Errorf("a period of %v", period.Length)
			}
		}
	})
}
