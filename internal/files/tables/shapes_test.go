package tables

import (
	"archive/zip"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/milp/problems"
)

// shape is a way to write an instance. Its want lists, joined by " & ", texts
// that the instance's JSON, its notes or its error must have.
type shape struct {
	problem string
	files   files
	set     string
	want    string
}

// outcome gives all that a load says, without quotation marks.
func outcome(t *testing.T, path string, options Options) string {
	t.Helper()
	inst, err := Load(path, options)
	if err != nil {
		return strings.ReplaceAll("refused: "+err.Error(), `"`, "")
	}
	source := problems.SourceOf(inst)
	text := fmt.Sprintf("%s%s\n%d warnings", asJSON(t, inst), strings.Join(source.Notes, "\n"), len(source.Warnings))
	return strings.ReplaceAll(text, `"`, "")
}

func expectIn(t *testing.T, given any, got, want string) {
	t.Helper()
	for part := range strings.SplitSeq(want, " & ") {
		if !strings.Contains(got, part) {
			t.Errorf("%q: want %q in:\n%s", given, part, got)
		}
	}
}

func tryShapes(t *testing.T, shapes []shape) {
	t.Helper()
	for _, c := range shapes {
		options := Options{Problem: c.problem}
		if c.set != "" {
			options.Set = map[string]string{unitSetting: c.set}
		}
		if c.problem == "tou" && c.files["tariff.csv"] == "" {
			c.files["tariff.csv"] = "length (days),price\n9,0.1\n"
		}
		expectIn(t, c.files, outcome(t, c.files.write(t), options), c.want)
	}
}

func operations(text string) files { return files{"operations.csv": text} }

func TestUnitsAreConverted(t *testing.T) {
	const ninety = "time: 1.5, power: 0.75} & 0 warnings"
	priced := func(tariff string) files {
		return files{"operations.csv": "job,machine,time (h),power\nA,M,1,1\n", "tariff.csv": tariff}
	}
	tryShapes(t, []shape{
		{"tou", operations("job,machine,time (min),power (W)\nA,M,90,750\n"), "", ninety + " & length: 216,"},
		{"tou", operations("Job;Machine;Time [Sek.];Power in MW\nA;M;5400;0,00075\n"), "", ninety},
		{"tou", operations("job,machine,time_min,power_w\nA,M,90,750\n"), "", ninety},
		{"tou", operations("job,machine,time,power\n-,-,min,W\nA,M,90,750\n"), "", ninety},
		{"tou", operations("job,machine,time,unit,power,power unit\nA,M,90,MIN,750,W\n"), "", ninety},
		{"tou", operations("job,machine,time,power\nA,M,1:30,750 W\n"), "", ninety},
		{"tou", operations("job,machine,time (mm:ss),power\nA,M,90:00,0.75\n"), "", ninety},
		{"tou", operations("job,machine,time (h),power,setup_time\nA,M,1.1,1,5\n"), "minute",
			"time: 66, power: 1, setup_time: 5} & length: 12960, & 0 warnings"},
		{"tou", operations("job,machine,time,power,setup time (min)\nA,M,2,1,15\n"), "",
			"time: 2, power: 1, setup_time: 0.25} & taking the bare numbers of time for hours"},
		{"tou", operations("In week 12, times in minutes\njob,machine,time,power\nA,M,2,1\n"), "", "mentions minutes"},
		{"tou", operations("job,machine,time (min/pc),power\nA,M,90,1\n"), "", "time: 1.5, & 1 warnings"},
		{"tou", operations("job,machine,time (shifts),power\nA,M,2,1\n"), "hour", "time: 2, & not converted & 1 warnings"},
		{"tou", operations("job,machine,time,time_min,power\nA,M,2,1,1\n"), "hour", "time: 2, & unknown column time_min"},
		{"tou", operations("job,machine,time (min),power,setup_time\nA,M,90,1,5\n"), "", "refused & --set time_unit"},
		{"tou", operations("job,machine,time (min),power\nA,M,1:30,1\n"), "", "refused & row 2 & (h:mm) or (mm:ss)"},
		{"tou", operations("job,machine,time,power (kWh)\nA,M,1,1\n"), "", "refused & expected a unit of power"},
		{"tou", operations("job,machine,time,power\nA,M,5 kW,1\n"), "", "refused & column time: found 5 kW"},
		{"tou", operations("job,machine,time,unit,power\nA,M,1,h,1\nB,M,1,pcs,1\n"), "", "refused & row 3 & pcs"},
		{"tou", priced("length (min),price (EUR/MWh)\n90,64.12\n"), "", "{length: 1.5, price: 0.06412} & 0 warnings"},
		{"tou", priced("length;price\nh;ct/kWh\n2;8,1\n"), "", "{length: 2, price: 0.081} & 0 warnings"},
		{"tou", priced("length,price [€/kWh]\n1:30,0.2\n"), "", "{length: 1.5, price: 0.2} & 0 warnings"},
		{"flowshop", operations("job,machine,time (min)\nA,M,90\n"), "", "time: 90} & are in minutes & 0 warnings"},
		{"flowshop", operations("job,machine,time (min)\nA,M,90\n"), "hour", "time: 1.5}"},
		{"flowshop", operations("job,machine,time\nA,M,90\n"), "hour", "refused & unknown setting time_unit"},
		{"flowshop", operations("job,machine,time (min),time (max)\nA,M,1,2\n"), "", "time_min: 1, time_max: 2}"},
		{"flowshop", operations("job,Saw (min),Mill (h)\nA,5,2\n"), "", "Saw, time: 5} & Mill, time: 120} & 0 warnings"},
		{"flowshop", operations("job,Saw,Mill\n,min,h\nA,5,2\n"), "", "Mill, time: 120} & 0 warnings"},
		{"flowshop", operations("job,Press (S),Press (M)\nA,5,2\n"), "", "Press (M), time: 2}"},
		{"flowshop", operations("Printed,14:30\njob,Saw,Mill\nA,0:30,2:00\n"), "minute", "Saw, time: 30} & time: 120}"},
		{"hybridflow", files{
			"operations.csv": "job,stage,machine,time (min)\nA,1,M,30\n",
			"jobs.csv":       "job,due (h),tardiness weight (EUR/h)\nA,2,30\n",
		}, "", "due: 120, tardiness_weight: 0.5} & 0 warnings"},
		{"dualresource", files{
			"operations.csv": "job,step,machine,time\nA,1,M,30\n",
			"jobs.csv":       "job,earliest (min),latest (h)\nA,5,2\n",
		}, "", "refused & --set time_unit"},
	})
}

func TestAJobMayBeNamedOnce(t *testing.T) {
	const header = "job,step,machine,time\n"
	const second = "{job: A, step: 2, machine: N, time: 4} & {job: B, step: 1, & named above it & 0 warnings"
	tryShapes(t, []shape{
		{"dualresource", operations(header + "A,1,M,3\n,2,N,4\nB,1,M,5\n"), "", second},
		{"dualresource", operations(header + "A\n,1,M,3\n,2,N,4\nB,,,\n,1,M,5\n"), "", second},
		{"dualresource", operations(header + "A,2,M,3\n,,N,4\nB,1,M,5\n"), "", second},
		{"dualresource", operations(header + "A,1,M,3\n〃,2,N,4\nB,1,M,5\n"), "", second},
		{"dualresource", operations(header + "A,1,M,3\n# cool first\n,2,N,4\n"), "", "{job: A, step: 2, & 1 warnings"},
		{"dualresource", operations(header + "A,1,M,3\nRush: B\n,1,N,4\n"), "", "ignoring the notes"},
		{"multiroute", operations("job,route,step,machine,time\nA,x,1,M,1\n,,2,N,1\n,y,1,N,1\n,,2,M,1\nB,,1,M,1\n"), "",
			"{job: A, route: x, step: 2, & {job: A, route: y, step: 2, & {job: B, step: 1,"},
		{"dualresource", operations(header + "A,1,M,3\nA,2,N,4\n,1,M,5\n"), "", "refused & row 4 & column job"},
		{"dualresource", operations(header + ",1,M,3\nA,2,N,4\n"), "", "refused & row 2 & column job"},
		{"dualresource", operations(header + "A,1,M,3\n,2,N,4\n,,,7\n"), "", "refused & row 4"},
		{"dualresource", operations(header + "A,1,M,3\n,2,N,4\n,1,N,5\n"), "", "refused & row 4 & column job"},
		{"flowshop", operations("job,machine,time\nA,M,1\n,Total station,2\n,Subtotal,3\nA Total,,3\n"), "",
			"machine: Total station, time: 2}\n & rows 4, 5"},
	})
}

func TestWhatIsIgnoredOrLooksAlikeIsAWarning(t *testing.T) {
	with := func(column string) files { return operations("job,step,machine,time," + column + "\nA,1,M,3,4\n") }
	tryShapes(t, []shape{
		{"multiroute", with("Due Date"), "", "the problem hybridflow has jobs.due & 1 warnings"},
		{"dualresource", with("due"), "", "did you mean latest, in the table jobs?"},
		{"dualresource", with("wroker"), "", "did you mean worker?"},
		{"dualresource", with("setup (min)"), "", "the problem tou has operations.setup_time"},
		{"dualresource", with("customer"), "", "ignoring unknown column customer\n"},
		{"dualresource", with(""), "", "under no header in column 5"},
		{"multiroute", with("note"), "", "ignoring unknown column note\n"},
		{"flowshop", operations("A,M,1\njob,machine,time\nB,M,2\n"), "", "rows 1, which look like data"},
		{"flowshop", files{
			"operations.csv": "job,machine,time\nA,M,1\n",
			"settings.csv":   "name,value,unit\nenergy_price,120,EUR/MWh\nenergy_weight = 1\nname,Hall,in the morning\n",
		}, "", "the unit EUR/MWh of energy_price & ignoring energy_weight = 1 & 2 warnings"},
		{"flowshop", operations("job,Press (W),Qty (pcs),Saw (kW)\nA,1,2,9\n"), "", "Qty (pcs) is & (kW) is & 2 warnings"},
		{"", files{"times.txt": "2 4\n1 2 3 4\n2 3 1 4\n"}, "", "as a matrix of times would & 1 warnings"},
		{"flowshop", operations("job,Saw,Mill,Due\nA,1,2,90\n"), "", "Due is read as a machine"},
		{"multiroute", files{"operations.csv": "job,step,machine,time\nA,1,M,3\n", "setups.csv": "to", "machines.ods": ""},
			"", "the problem hybridflow has it & machines.ods: ignoring it & 2 warnings"},
		{"dualresource", operations("job,step,machine,time\nA,1,Lathe 1,3\na,1,LATHE  1,3\nB,1,Lathe 11,3\n"), "",
			"(A, a) & (Lathe 1, LATHE  1) & 2 warnings"},
	})
}

func TestStrictRefusesWarningsButNotNotes(t *testing.T) {
	options := Options{Problem: "flowshop", Strict: true}
	mustLoad(t, operations("job,Saw (min),Mill (h)\nA,5,2\n").write(t), options)
	_, err := Load(operations("job,machine,time,due\nA,M,1,9\na,M,1,9\n").write(t), options)
	if faults, _ := errors.AsType[problems.Faults](err); len(faults) != 2 || !strings.Contains(err.Error(), "--strict") {
		t.Errorf("got %v", err)
	}
}

func TestWorkbookDurationsAndMergedCells(t *testing.T) {
	for _, c := range []struct {
		style excelize.Style
		days  float64
		want  string
	}{
		{excelize.Style{CustomNumFmt: new("[h]:mm")}, 1.5 / 24, "90"},
		{excelize.Style{CustomNumFmt: new("[hh]:mm;@")}, 50.25 / 24, "3015"},
		{excelize.Style{CustomNumFmt: new("[mm]")}, 1.5 / 24, "90"},
		{excelize.Style{NumFmt: 46}, 3, "4320"},
		{excelize.Style{NumFmt: 20}, 0.25, "360"},
		{excelize.Style{NumFmt: 47}, 1.5 / 86_400, "0.025"},
		{excelize.Style{CustomNumFmt: new(`0.0 "min"`)}, 1.5, "1.5"},
	} {
		const sheet = "Sheet1"
		book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "shop.xlsx")
		style, err := book.NewStyle(&c.style)
		for i, row := range [][]any{
			{"job", "step", "machine", "time"}, {nil, nil, nil, "min"},
			{"A", 1, "M", 5}, {nil, 2, "N", 6}, {"B", 1, "M", 7}, {nil, 2, "N", c.days},
		} {
			err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
		err = errors.Join(err, book.MergeCell(sheet, "A1", "A2"), book.MergeCell(sheet, "A3", "A4"),
			book.SetCellStyle(sheet, "D6", "D6", style), book.SaveAs(path))
		if err != nil {
			t.Fatal(err)
		}
		expectIn(t, c.want, outcome(t, path, Options{Problem: "multiroute"}),
			"{job: A, step: 2, & {job: B, step: 2, machine: N, time: "+c.want+"} & 0 warnings")
	}
}

func TestUnitsInDoubtGetAWarning(t *testing.T) {
	const header = "job,machine,time,power\n"
	jobs := func(text string) files {
		return files{"jobs.csv": text, "operations.csv": "Times in hours\njob,stage,machine,time\nA,1,M,3\n"}
	}
	tryShapes(t, []shape{
		{"tou", operations(",,min,W\n" + header + "A,M,90,1500\n"), "", "time: 1.5, power: 1.5} & 0 warnings"},
		{"tou", operations("All times are minutes. Power in W\n" + header + "A,M,9,15\n"), "hour",
			"mentions minutes & mentions W & 2 warnings"},
		{"tou", operations("Plan,,Week,12\n" + header + "A,M,9,15\n"), "hour", "time: 9, & 0 warnings"},
		{"tou", operations("Orders in week 12 (hours)\n" + header + "A,M,9,15\n"), "hour", "0 warnings"},
		{"tou", operations("job,machine,time (h),power (W),setup_power\nA,M,1,5000,300\n"), "",
			"setup_power has numbers without a unit & 1 warnings"},
		{"flowshop", operations("job,machine,time (h:mm)\nA,M,1.30\n"), "", "decimal number of hours & 1 warnings"},
		{"flowshop", operations("job,machine,time (mm:ss)\nA,M,01:30:00\n"), "", "time: 90} & 1 warnings"},
		{"flowshop", operations("job,machine,time (mm:ss)\nA,M,00:02:00\n"), "", "time: 2} & 0 warnings"},
		{"hybridflow", jobs("Due dates in days\njob,due\nA,2\n"), "", "mentions hours & 1 warnings"},
		{"hybridflow", jobs("job,due (h),earliness_weight (ct/h),tardiness_weight (EUR/h)\nA,2,5,1\n"), "hour",
			"only the unit of time is converted & 1 warnings"},
	})
}

func TestAUnitInANumberFormatIsHeeded(t *testing.T) {
	shop := func(time string) [][]any { return [][]any{{"job", "machine", time}, {"A", "M", 90}} }
	for _, c := range []struct {
		sheet, format, want string
		rows                [][]any
	}{
		{"operations", `0 "min"`, "time: 1.5} & 0 warnings", shop("time")},
		{"operations", `0.0\ \m\i\n;[Red]"late"`, "time: 1.5} & 0 warnings", shop("time (minutes)")},
		{"operations", `0 "min"`, "time: 1.5} & 0 warnings", [][]any{{"job", "Saw", "M"}, {"A", "2 h", 90}}},
		{"operations", `0 "min"`, "time: 90} & formatted as min & 1 warnings", shop("time (h)")},
		{"operations", `0 "shifts"`, "time: 90} & formatted as shifts", shop("time")},
		{"operations", `0.0,"s"`, "time: 90} & thousandths of s", shop("time")},
		{"operations", `0" h"`, "machine: 90, & 0 warnings", [][]any{{"job", "time", "machine"}, {"A", 1, 90}}},
		{"tariff", `0 "ct/kWh"`, "price: 0.9}", [][]any{{"", "length", "price"}, {"", 9, 90}}},
		{"tariff", `[$€-407]0"/MWh"`, "price: 0.09}", [][]any{{"from", "to", "price"}, {"00:00", "24:00", 90}}},
	} {
		book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "shop.xlsx")
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
		for i, row := range c.rows {
			err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
		}
		if err := errors.Join(err, book.SetCellStyle("Sheet1", "C2", "C2", style), book.SaveAs(path)); err != nil {
			t.Fatal(err)
		}
		options := Options{Problem: "flowshop"}
		if strings.Contains(c.want, "time: 1.5") {
			options.Set = map[string]string{unitSetting: "hour"}
		}
		if c.sheet == "tariff" {
			options.Problem, options.Tariff.File = "tou", path
			path = operations("job,machine,time,power\nA,M,1,1\n").write(t)
		}
		expectIn(t, c.format, outcome(t, path, options), c.want)
	}
}

func TestAnOpenDocumentIsNamed(t *testing.T) {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	_, err := archive.Create("content.xml")
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	for _, file := range []files{{"a.ods": content.String()}, {"a.xlsx": content.String()}, {"a.fods": "<?xml?>"}} {
		expectIn(t, file, outcome(t, file.write(t), Options{}), "OpenDocument spreadsheet (.ods) & save it as .xlsx")
	}
}
