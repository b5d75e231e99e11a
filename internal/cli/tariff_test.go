package cli

import (
	"os"
	"strings"
	"testing"

	"example.com/milp/internal/files/grid"
)

const (
	kilnJob = `"operations": [{"job": "firing", "machine": "kiln", "time": 1, "power": 10}]}`
	// The cheap hours are from 04:00 to 06:00.
	undatedKiln = `{"problem": "tou", "time_unit": "hour", "tariff": [{"length": 4, "price": 0.3},
		{"length": 2, "price": 0.1}, {"length": 2, "price": 0.3}], ` + kilnJob
	overview = "mean 0.25 per kWh; cheapest hour 2026-03-02 04:00 to 05:00 CET, at 0.1"
)

var datedKiln = strings.Replace(undatedKiln, "{",
	`{"start": "2026-03-02T00:00:00+01:00", "time_zone": "Europe/Rome",`, 1)

func TestEverySummaryShowsThePrices(t *testing.T) {
	inFolderWith(t, map[string]string{"kiln.json": datedKiln})
	for _, line := range []string{
		"solve kiln.json --method search --iterations 1 -o plan.html -o plan.xlsx", "check kiln.json plan.xlsx",
		"report kiln.json plan.xlsx -o again.json", "convert kiln.json kiln.xlsx", "info kiln.json",
		"export kiln.json -o kiln.lp",
	} {
		expect(t, line, 0, overview)
	}
	for file, texts := range map[string][]string{
		"plan.html": {"mean price</dt><dd>0.25", "2026-03-02 04:00 to 05:00 CET"},
		"plan.xlsx": {"mean price per kWh=0.25", "cheapest hour=2026-03-02 04:00 to 05:00 CET"},
	} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		content := string(data)
		sheets, _ := grid.ParseWorkbook(data)
		for _, sheet := range sheets {
			for _, row := range sheet.Rows {
				content += row.At(0).String() + "=" + row.At(1).String()
			}
		}
		for _, text := range texts {
			if !strings.Contains(content, text) {
				t.Errorf("%s lacks %q", file, text)
			}
		}
	}
}

func TestFromCutsAnInstancesTariffAndStartMovesIt(t *testing.T) {
	inFolderWith(t, map[string]string{"kiln.json": datedKiln, "undated.json": undatedKiln})
	const cut = `"start": "2026-03-02T03:30:00+01:00",
 "time_zone": "Europe/Rome",
 "tariff": [
  {"length": 0.5, "price": 0.3},
  {"length": 1.5, "price": 0.1}
 ]`
	expect(t, "convert kiln.json - --strict --from 2026-03-02T03:30 --to 2h", 0, cut)
	expect(t, "convert kiln.json - --from 2026-03-01", exitBadInput, "the prices run from 2026-03-02 00:00 CET")
	expect(t, "convert kiln.json - --set start=2026-03-02T03:30", 0, "the one for 2026-03-02 00:00 now holds from")
	expect(t, "convert kiln.json - --strict --set start=2026-03-02T03:30", exitBadInput, "use --from")
	expect(t, "convert kiln.json - --strict --set start=2026-03-02", 0, `"length": 4`)
	expect(t, "convert kiln.json - --price-times end", exitBadInput, "do not apply")
	expect(t, "convert undated.json - --set start=2026-03-02T03:30Z", 0, "its first price now holds from")
	expect(t, "convert undated.json - --from 2026-03-02", exitBadInput, "--set start")
	expect(t, "convert undated.json - --to 5h", 0, `{"length": 1, "price": 0.1}`)
	expect(t, "convert undated.json - --to 9h", exitBadInput, "up to 8h")
}

func TestLengthsAndPricesHaveAUnitToo(t *testing.T) {
	inFolderWith(t, map[string]string{"kiln.json": undatedKiln, "cents.csv": "length,price (gr/kWh)\n5,20\n"})
	expect(t, "convert kiln.json - --strict --tariff cents.csv", 0, `{"length": 5, "price": 0.2}`)
	expect(t, "convert kiln.json - --tariff cents.csv --price-unit MWh --to 2h", 0, `{"length": 2, "price": 0.02}`)
	expect(t, "convert kiln.json - --price-unit ct/kWh", 0, `{"length": 2, "price": 0.001}`)
}

func TestPricesBehindACoverSheet(t *testing.T) {
	cover, first, second := grid.Grid{Name: "About"}, grid.Grid{Name: "March"}, grid.Grid{Name: "April"}
	cover.Append(grid.Literals("Time zone", "UTC")...)
	cover.Append(grid.Literals("Unit", "EUR/MWh")...)
	first.Append(grid.Literals("time", "area", "kind", "value")...)
	for hour, price := range map[string]float64{"05:00": 300, "06:00": 100} {
		first.Append(append(grid.Literals("2026-03-02 "+hour, "N", "spot"), grid.Numeric(price))...)
		first.Append(append(grid.Literals("2026-03-02 "+hour, "S", "spot"), grid.Numeric(1))...)
		first.Append(append(grid.Literals("2026-03-02 "+hour, "N", "other"), grid.Numeric(2))...)
	}
	second.Rows = first.Rows
	var book strings.Builder
	if err := grid.WriteWorkbook(&book, []grid.Sheet{{Grid: cover}, {Grid: first}, {Grid: second}}); err != nil {
		t.Fatal(err)
	}
	inFolderWith(t, map[string]string{"kiln.json": undatedKiln, "prices.xlsx": book.String()})
	const line = "convert kiln.json out.json --tariff prices.xlsx --timezone Europe/Rome " +
		"--price-rows area=N --price-rows kind=spot"
	expect(t, line, 0, "mean 0.2 per kWh; cheapest hour 2026-03-02 07:00 to 08:00 CET")
	expect(t, line, 0, `reading only the sheet "March"`)
}
