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
	threeHours  = "start,end,price\n2024-03-18 00:00,2024-03-18 01:00,1\n2024-03-18 01:00,2024-03-18 02:00,2\n2024-03-18 02:00,2024-03-18 03:00,3\n"
)

var berlin, _ = walltime.LoadZone("Europe/Berlin")

var readings = []struct {
	name, text string
	request    Request
	want       string
}{
	{"a day by default", nightAndDay, Request{}, "7@0.1 15@0.3 2@0.1"},
	{"the instance's horizon", nightAndDay, Request{Horizon: 32 * time.Hour}, "7@0.1 15@0.3 9@0.1 1@0.3"},
	{"a short night", nightAndDay, Request{From: "2024-03-30 21:00", To: "2024-03-31 08:00", Zone: berlin}, "1@0.3 8@0.1 1@0.3"},
	{"a long night", nightAndDay, Request{From: "2024-10-26 22:00", To: "1d", Zone: berlin}, "10@0.1 15@0.3"},
	{"bare hours, in cents", "From;To;Price (ct/kWh)\n0;7;10,5\n7;24;30\n", Request{}, "7@0.105 17@0.3"},
	{"inclusive ends", "from,to,price\n00:00,06:59,1\n07:00,23:59,2\n", Request{}, "7@1 17@2"},
	{"starts only", "time,price\n7:00 AM,2\n10:00 PM,1\n", Request{}, "7@1 15@2 2@1"},
	{"one flat price", "from,to,price\n00:00,00:00,1\n", Request{To: "48h"}, "48@1"},
	{"a window inside periods", threeHours, Request{From: "2024-03-18 00:30", To: "2h"}, "0.5@1 1@2 0.5@3"},
	{"the instance's start", threeHours, Request{Start: time.Date(2024, 3, 18, 1, 0, 0, 0, time.FixedZone("", 3600))}, "1@2 1@3"},
	{"newest first, per MWh", "time,EUR/MWh\n2024-03-18T01:00Z,-20\n2024-03-18T00:00Z,10\n", Request{}, "1@0.01 1@-0.02"},
	{"a date beside the times", "Prices\n\nDatum;von;bis;Preis\n18.03.2024;23:00;00:00;1\n19.03.2024;00:00;01:00;2\nTotal;;;3\n", Request{}, "1@1 1@2"},
	{"a row of units", "from,to,price\n,,EUR/MWh\n00:00,24:00,50\n", Request{}, "24@0.05"},
	{"a repeated hour", "Datum von;Datum bis;Preis\n27.10.2024 02:00;27.10.2024 03:00;1\n27.10.2024 02:00;27.10.2024 03:00;2\n", Request{}, "1@1 1@2"},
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
		{"job,time\nJ1,5\n", Request{}, "expected the columns from, to and price"},
	} {
		if _, err := read(c.text, c.request); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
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
		{"entsoe-de-lu-2024-hourly.csv", Request{From: "2024-03-31", To: "2024-04-01"}, "2024-03-31T00:00:00+01:00", 23, 0.0757},
		{"entsoe-fi-2025-15min.csv", Request{}, "2025-10-04T00:00:00+02:00", 28*24 + 1, 0.00234},
		{"smard-2024-hourly.csv", Request{PriceColumn: "Deutschland"}, "2024-10-07T00:00:00+02:00", 28*24 + 1, 0.03458},
		{"smard-2024-hourly.csv", Request{PriceColumn: "Dänemark 1", From: "2024-10-27", To: "1d"}, "2024-10-27T00:00:00+02:00", 25, 0.09222},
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
	if _, err := readDownload(t, autumn, Request{}); err == nil || !strings.Contains(err.Error(), "none from 2023-10-29 01:00 GMT to 2023-10-29 02:00 GMT") {
		t.Errorf("the missing hour: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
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
