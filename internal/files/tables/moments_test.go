package tables

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// berlin starts on the Friday before the clocks go forward.
const berlin = "problem,shop\nstart,2026-03-27 06:00\ntime_zone,Europe/Berlin\n"

func inBerlin(more files) files {
	all := files{"settings.csv": berlin, "operations.csv": "job,machine,time\nA,M,1\n"}
	maps.Copy(all, more)
	return all
}

func loadShop(t *testing.T, f files, options Options) *shop.Instance {
	t.Helper()
	return mustLoad(t, f.write(t), options).(*shop.Instance)
}

func TestMomentsMayBeClockTimes(t *testing.T) {
	for text, want := range map[string][2]float64{
		"12":                        {12, 12},
		"90 min":                    {1.5, 1.5},
		"2026-03-27 14:30":          {8.5, 8.5},
		"3/27/2026 2:30 PM":         {8.5, 8.5},
		"2026-03-27T14:30:00Z":      {9.5, 9.5},
		"2026-03-28 00:00":          {18, 18},
		"27.03.2026 24:00":          {18, 18},
		"2026-03-28":                {18, 42},
		"29 Mar 2026":               {42, 65}, // a day of 23 hours
		"02/04/2026":                {137, 161},
		"20260328":                  {18, 42},
		"260328":                    {18, 42},
		"20260327143000":            {8.5, 8.5},
		"46109":                     {18, 42},
		"2026-10-25T02:30:00+01:00": {5084.5, 5084.5},
	} {
		jobs := files{"jobs.csv": "job,release,due\nA," + text + "," + text + "\n"}
		order := loadShop(t, inBerlin(jobs), Options{}).Orders()[0]
		if got := [2]float64{order.Release, order.Due}; got != want {
			t.Errorf("%s: got the release and due date %v, want %v", text, got, want)
		}
	}
}

func TestWhatIsSaidOfMoments(t *testing.T) {
	due := func(texts ...string) files {
		jobs, operations := "job,due\n", "job,time\n"
		for i, text := range texts {
			jobs, operations = jobs+fmt.Sprintf("J%d,%s\n", i, text), operations+fmt.Sprintf("J%d,1\n", i)
		}
		return inBerlin(files{"jobs.csv": jobs, "operations.csv": operations})
	}
	undated := due("2026-03-28", "2026-03-29")
	undated["settings.csv"] = "problem,shop\n"
	tryShapes(t, []shape{
		{"", due("2026-03-28"), "", "taken for the end of that day & 28 March 2026, 24:00 & 0 warnings"},
		{"", due("2026-03-28 00:00", "2026-03-30 00:00"), "", "every due is at 00:00"},
		{"", due("04/02/2026"), "", "read as 2 April 2026 and not 4 February 2026"},
		{"", due("46109"), "", "taking the numbers of due for dates & 1 warnings"},
		{"", due("46109", "7"), "", "0 warnings"},
		{"", due("2026-03-28", "0"), "", "the number 0 in row 3 & 1 warnings"},
		{"", due("00.00.0000", "1/1/1900 12:00 AM", "9999-12-31", "04/02/2026"), "",
			"{job: J0},\n  {job: J1},\n  {job: J2}, & 2026-04-03T00 & no due at all, in rows 2, 3, 4 & 1 warnings"},
		{"", inBerlin(files{"closed.csv": "from,to\n2026-04-03,9999-12-31\n"}), "", "refused & column to"},
		{"", inBerlin(files{"closed.csv": "resource,from,to\nm,2026-04-03,2026-04-03\n"}), "",
			"refused & (resource m, from 2026-04-03 00:00, to 2026-04-04 00:00)"},
		{"", due("2026-10-25 02:30"), "", "twice & 1 warnings"},
		{"", due("2026-03-29 02:30"), "", "refused & row 2 & skip"},
		{"", due("14:00"), "", "refused & row 2 & expected a date with it"},
		{"", due("soon"), "", "refused & found soon, expected a date and time"},
		{"", undated, "", "refused & row 2 & no start & --set"},
		{"", inBerlin(files{"jobs.csv": "job,due (UTC)\nA,2026-03-27 12:00\n"}), "", "T13:00:00+01:00 & 0 warnings"},
		{"", inBerlin(files{"jobs.csv": "job,due (days)\nA,1\n"}), "", "due: 2026-03-28T06:00:00+01:00"},
		{"", inBerlin(files{"closed.csv": "from,to\n2026-04-03,2026-04-03\n"}), "",
			"from: 2026-04-03T00:00:00+02:00, to: 2026-04-04T00:00:00+02:00"},
		{"", inBerlin(files{"settings.csv": berlin + "now,46108.5\n"}), "", "now: 2026-03-27T12:00:00+01:00 & 1 warnings"},
		{"", inBerlin(files{
			"settings.csv": "problem,shop\nstart,02/03/2026 06:00\ntime_zone,UTC\n", "jobs.csv": "job,due\nA,13/03/2026\n",
			"tariff.csv": "from,to,price (EUR/kWh)\n06:00,22:00,0.3\n22:00,06:00,0.1\n",
		}), "", "start: 2026-03-02T06:00:00Z"},
		{"", inBerlin(files{"settings.csv": berlin + "now,2026-03-26 10:00\n"}), "", "refused & before the start"},
	})
}

func TestNowMayBeSet(t *testing.T) {
	for text, want := range map[string]float64{"2026-03-27 10:00": 4, "2026-03-28": 18, "3.5": 3.5, "2d": 48} {
		inst := loadShop(t, inBerlin(nil), Options{Set: map[string]string{"now": text}})
		if parsed, err := ParseMoment(inst, text, ""); inst.Now != want || parsed != want || err != nil {
			t.Errorf("%s: --set gives %v, and ParseMoment %v, %v; want %v", text, inst.Now, parsed, err, want)
		}
	}
	if _, err := ParseMoment(new(shop.Instance), "2026-03-27 10:00", ""); !errors.Is(err, errNoStart) {
		t.Errorf("without a start: %v", err)
	}
}

func TestParseLength(t *testing.T) {
	inst := &shop.Instance{TimeUnit: "minute"}
	for text, want := range map[string]float64{"8h": 480, "1h30m": 90, "1:30": 90, "2 days": 2880, "45": 45, "0": 0} {
		if got, err := ParseLength(inst, text); got != want || err != nil {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "-8h", "8 kW", "NaN"} {
		if _, err := ParseLength(inst, text); err == nil || !strings.Contains(err.Error(), "8h, 90min") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestTimesOfDayAndTruths(t *testing.T) {
	shift := func(from, to string) files {
		return inBerlin(files{"shifts.csv": "days,from,to\nMon-Fri," + from + "," + to + "\n"})
	}
	pausable := func(text string) files {
		return inBerlin(files{"operations.csv": "job,time,pausable\nA,1," + text + "\n"})
	}
	tryShapes(t, []shape{
		{"", shift("6:00 AM", "2:30 pm"), "", "from: 06:00, to: 14:30}"},
		{"", shift("6", "24:00:00"), "", "from: 06:00, to: 24:00}"},
		{"", shift("06:00", "14.30"), "", "refused & column to & expected a time of day"},
		{"", pausable("No"), "", "pausable: false"},
		{"", pausable("WAHR"), "", "pausable: true"},
		{"", pausable("maybe"), "", "refused & found maybe, expected true or false"},
	})
}

func TestWorkbookDatesAndTimes(t *testing.T) {
	const saturday, dateFormat, timeFormat, dateTimeFormat = 46109, 14, 20, 22
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "shop.xlsx")
	_, err := book.NewSheet("shifts")
	for sheet, rows := range map[string][][]any{
		"Sheet1": {{"job", "time", "due", "deadline", "pausable"}, {"A", 1, saturday, saturday + 2, false}},
		"shifts": {{"days", "from", "to"}, {"Mon-Fri", 0.25, 1}},
	} {
		for i, row := range rows {
			err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	format := func(sheet, from, to string, id int) error {
		style, err := book.NewStyle(&excelize.Style{NumFmt: id})
		return errors.Join(err, book.SetCellStyle(sheet, from, to, style))
	}
	err = errors.Join(err, format("Sheet1", "C2", "C2", dateFormat), format("Sheet1", "D2", "D2", dateTimeFormat),
		format("shifts", "B2", "C2", timeFormat), book.SaveAs(path))
	if err != nil {
		t.Fatal(err)
	}
	expectIn(t, path, outcome(t, path, Options{Problem: "shop", Set: map[string]string{"start": "2026-03-27T06:00:00Z"}}),
		"pausable: false, due: 2026-03-29T00:00:00Z, deadline: 2026-03-30T00:00:00Z & from: 06:00, to: 24:00 & 0 warnings")
}

func TestSavingKeepsEveryMoment(t *testing.T) {
	// The clocks go back in the 27th hour.
	moment := rapid.OneOf(rapid.Float64Range(0, 1e7), rapid.Map(rapid.IntRange(0, 200), func(n int) float64 {
		return float64(n) / 3
	}), rapid.SampledFrom([]float64{24, 26, 26.5, 27, 27.5, 49}))
	for seed := range 12 {
		inst := &shop.Instance{Name: "a", Start: "2026-10-24T00:00:00+02:00", TimeZone: "Europe/Berlin"}
		inst.Now = moment.Example(seed)
		for j := range 1 + seed {
			release, due := moment.Example(100*seed+j), moment.Example(100*seed+j+50)
			if seed%4 == 0 {
				due = 49 + 24*float64(j)
			}
			inst.Operations = append(inst.Operations,
				shop.Operation{Job: fmt.Sprint(j), Time: new(1.0), Release: &release, Due: &due})
		}
		for _, name := range containers {
			path := filepath.Join(t.TempDir(), name)
			if err := Save(path, inst); err != nil {
				t.Fatal(err)
			}
			back := mustLoad(t, path, Options{Strict: true}).(*shop.Instance)
			back.Source = inst.Source
			if !reflect.DeepEqual(back, inst) {
				t.Errorf("%s: got %s, want %s", name, asJSON(t, back), asJSON(t, inst))
			}
		}
	}
}

func TestATariffMovesNoMoment(t *testing.T) {
	pattern := files{"prices.csv": "from,to,price\n06:00,22:00,0.3\n22:00,06:00,0.1\n"}.write(t)
	jobs := files{"jobs.csv": "job,release,due\nA,30,2026-03-28 18:00\n", "settings.csv": berlin + "now,2\n"}
	own := maps.Clone(jobs)
	own["tariff.csv"] = "length,price\n24,0.2\n48,0.1\n"
	for _, inst := range []*shop.Instance{
		loadShop(t, inBerlin(jobs), Options{Tariff: TariffOptions{File: pattern, From: "2026-03-28 06:00"}}),
		loadShop(t, inBerlin(own), Options{Tariff: TariffOptions{From: "2026-03-28 06:00"}}),
	} {
		if order := inst.Orders()[0]; order.Release != 6 || order.Due != 12 || inst.Now != 0 || len(inst.Tariff) == 0 {
			t.Errorf("got %s", asJSON(t, inst))
		}
	}
	flat := files{"orders.csv": "job,time,due\nA,1,2026-03-28 18:00\n"}
	inst := loadShop(t, flat, Options{Problem: "shop", Tariff: TariffOptions{File: pattern, From: "2026-03-28"}})
	if prices := inst.Prices(); inst.Orders()[0].Due != 18 || prices[len(prices)-1].End != openHorizon.Hours() {
		t.Errorf("with its start from --from: got %s", asJSON(t, inst))
	}
	expectIn(t, "--to", outcome(t, inBerlin(nil).write(t), Options{Tariff: TariffOptions{To: "5d"}}), "has no tariff")
}

func TestAShopsPlanNeedsOnlyJobsAndTimes(t *testing.T) {
	inst := loadShop(t, inBerlin(files{"operations.csv": "job,time,text: Start\nA,2,soon\n"}), Options{})
	want := problems.Schedule{{Job: "A", Step: 1, Start: 2, End: 4}}
	var written, workbook strings.Builder
	plan := Plan{Schedule: want}
	if err := errors.Join(WritePlanCSV(&written, inst, plan), WritePlanWorkbook(&workbook, inst, plan)); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clock.json": `{"schedule": [{"job": "A", "start": "2026-03-27T08:00:00+01:00", "end": "2026-03-27 10:00"}]}`,
		"blank.json": `[{"job": "A", "step": 1, "machine": "", "worker": null, "start": 2, "end": 4}]`,
		"clock.csv":  "job,machine,worker,start,end,Start\nA,,,27.03.2026 08:00,27.03.2026 10:00,soon\n",
		"ours.csv":   written.String(),
		"ours.xlsx":  workbook.String(),
	} {
		got, _, err := readSchedule(t, name, text, inst, Options{})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
