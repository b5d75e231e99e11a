package report_test

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"example.com/milp"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

const markup = `<img src=x onerror=window.hacked=1>`

func load(t *testing.T, files map[string]string) problems.Instance {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	inst, err := milp.Load(folder)
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

// week has a late order that pauses overnight, work before now, and machines whose names no sheet may have.
func week(t *testing.T) (problems.Instance, *milp.Result) {
	t.Helper()
	inst := load(t, map[string]string{
		"settings.csv": "problem,shop\nstart,2026-03-02T00:00:00Z\nnow,7\npower_cap,50\n",
		"shifts.csv":   "days,from,to\nMon-Fri,06:00,14:00\n",
		"fixed.csv":    "job,step,start\nWO-1,1,6\n",
		"operations.csv": "job,step,machine,worker,time,power,due,Part,Remark,family\n" +
			"WO-1,1,Schedule,,2,20,48,007,=1+1,Red\nWO-1,2,A/B's,Ann,3,20,48,007,oil,\n" +
			"WO-2,1,Schedule,,8,30,12,0042," + markup + ",\n",
	})
	result, err := milp.Recheck(inst, &milp.Result{Problem: "shop", Schedule: problems.Schedule{
		{Job: "WO-1", Route: "1", Step: 2, Machine: "A/B's", Worker: "Ann", SetupStart: 8, Start: 8, End: 11},
		{Job: "WO-1", Route: "1", Step: 1, Machine: "Schedule", SetupStart: 6, Start: 6, End: 8},
		{Job: "WO-2", Route: "1", Step: 1, Machine: "Schedule", SetupStart: 8, Start: 8, End: 32},
	}})
	if err != nil {
		t.Fatal(err)
	}
	return inst, result
}

func saveAs(t *testing.T, name string, inst problems.Instance, result *milp.Result) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := milp.SaveResult(path, inst, result); err != nil {
		t.Fatal(err)
	}
	return path
}

func testAWeek(t *testing.T, b *browser) {
	inst, result := week(t)
	b.do(t, chromedp.EmulateViewport(390, 800), chromedp.Navigate("file://"+saveAs(t, "plan.html", inst, result)))
	defer b.do(t, chromedp.EmulateViewport(1280, 1400))
	b.want(t, `document.documentElement.scrollWidth <= innerWidth && frame.width > 350`, true)
	b.want(t, `document.querySelector("dl div").textContent`, "late1 of 2 ordersWO-2 by 20\u00a0h")
	b.want(t, `document.body.querySelector("section:last-of-type dt").textContent`, "objective")
	b.want(t, `["closed", "late", "power"].every((mark) => holder.querySelector("." + mark + "[d^=M]"))`, true)
	b.want(t, `holder.querySelectorAll(".now, .cap").length`, 2)
	b.want(t, `chart.plans[0][1].p`, "8,14,30,32")
	b.want(t, `[...document.querySelectorAll("#work summary bdi")].map((name) => name.textContent)`, "Schedule,A/B's,Ann")
	b.want(t, column("Part"), "007,0042,007")
	b.want(t, column("Remark"), "=1+1,"+markup+",oil")
	b.want(t, `facts(chart.plans[0][0]).find(([heading]) => heading === "family")`, "family,Red")
	b.want(t, `document.querySelectorAll("#work td.words").length`, 0)
	b.want(t, column("due"), "Tue 3 Mar 24:00,Mon 2 Mar 12:00,Tue 3 Mar 24:00")
	b.want(t, `document.querySelector(".list").textContent.includes("Tue 3 Mar 24:00")`, true)
	b.want(t, column("state"), "begun,late,")
	b.want(t, "window.hacked", "undefined")
}

func testClashes(t *testing.T, b *browser) {
	inst, result := week(t)
	result.Schedule[0].SetupStart, result.Schedule[0].Start, result.Schedule[0].End = 7, 7, 10
	edited, err := milp.LoadResult(saveAs(t, "plan.csv", inst, result), inst, milp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.Navigate("file://"+saveAs(t, "plan.html", inst, edited)))
	b.want(t, `byId("verdict").firstChild.textContent`, "Not valid.")
	// Below its header the file has the two rows of the machine Schedule, and then the one that was moved.
	b.want(t, `document.querySelector("#clashes li").textContent.split(":")[0]`, "✕1 rows 4 and 2")
	b.want(t, `holder.querySelector(".clash").getAttribute("d").match(/M/g).length`, 2)
}

func TestTheWorkbookHasTheLists(t *testing.T) {
	inst, result := week(t)
	path := saveAs(t, "plan.xlsx", inst, result)
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	want := []string{"schedule", "summary", "orders", "why late", "load", "Schedule (2)", "A-B-s", "Ann"}
	got := slices.DeleteFunc(book.GetSheetList(), func(name string) bool { return name == "notes" })
	if !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q", got)
	}
	for sheet, want := range map[string][]string{
		"orders": {
			"order|status|late by (h)|early by (h)|due|start|end|Part|why",
			"WO-2|late|20||Mon 2 Mar 12:00|Mon 2 Mar 08:00|Tue 3 Mar 08:00|0042|" +
				"19 h late even with no queue; waits 1 h for Schedule; loses 16 h to closed time",
		},
		"Schedule (2)": {
			"order|start|end|step|family|work (h)|due|state|Part|Remark",
			"WO-1|Mon 2 Mar 06:00|Mon 2 Mar 08:00|1|Red|2|Tue 3 Mar 23:59|begun|007|=1+1",
		},
	} {
		rows, _ := book.GetRows(sheet)
		for i := range want {
			if got := strings.Join(rows[i], "|"); got != want[i] {
				t.Errorf("%s, row %d: got %s", sheet, i+1, got)
			}
		}
		panes, _ := book.GetPanes(sheet)
		layout, _ := book.GetPageLayout(sheet)
		props, _ := book.GetSheetProps(sheet)
		filtered := slices.ContainsFunc(book.GetDefinedName(), func(name excelize.DefinedName) bool {
			return name.Scope == sheet && strings.Contains(name.Name, "Filter")
		})
		if formula, _ := book.GetCellFormula(sheet, "J2"); formula != "" || !panes.Freeze || !filtered ||
			props.FitToPage == nil || !*props.FitToPage || *layout.FitToWidth != 1 || *layout.FitToHeight != 0 {
			t.Errorf("%s has a formula, or is not frozen, filtered and one page wide", sheet)
		}
	}
	_, err = milp.LoadSchedule(saveAs(t, "plan.html", inst, result), inst, milp.LoadOptions{})
	if err == nil || !strings.Contains(err.Error(), "found a page or a picture") {
		t.Errorf("the page is read as a plan: %v", err)
	}
	if back, err := milp.LoadSchedule(path, inst, milp.LoadOptions{}); err != nil || !inst.Check(back).Valid() {
		t.Errorf("read back as %v, %v", back, err)
	}
}

func TestAPageWithoutAPlanBeginsWithTheReason(t *testing.T) {
	inst := load(t, map[string]string{
		"settings.csv": "problem,shop\n", "operations.csv": "job,time,deadline,Part\nA,2,1,x\n",
	})
	result, err := milp.Solve(t.Context(), inst, milp.Options{Method: "search", Iterations: 1})
	if err != nil {
		t.Fatal(err)
	}
	page, _ := os.ReadFile(saveAs(t, "plan.html", inst, result))
	if _, rest, _ := strings.Cut(string(page), "cannot meet its deadline"); !strings.Contains(rest, "carrying column") {
		t.Errorf("the notes %q are not on the page with the reason first", result.Notes)
	}
}

func TestAHiddenColumnMakesNoRowTall(t *testing.T) {
	inst := &shop.Instance{Start: "2026-03-02T00:00:00Z", Operations: []shop.Operation{{Job: "A", Time: new(1.0 / 3)}}}
	book, err := excelize.OpenFile(saveAs(t, "plan.xlsx", inst, &milp.Result{Schedule: problems.Schedule{
		{Job: "A", Route: "1", Step: 1, SetupStart: 1000.0 / 3, Start: 1000.0 / 3, End: 1001.0 / 3},
	}}))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	header, _ := book.GetRowHeight("schedule", 1)
	if row, _ := book.GetRowHeight("schedule", 2); row != header {
		t.Errorf("the row is %v high, and the header %v", row, header)
	}
}

func TestTheCSVFileCarriesTheUsersColumns(t *testing.T) {
	inst, result := week(t)
	data, _ := os.ReadFile(saveAs(t, "plan.csv", inst, result))
	lines := strings.Split(string(data), "\n")
	if !strings.HasSuffix(lines[0], ",Part,Remark") || !strings.HasSuffix(lines[1], ",007,'=1+1") {
		t.Errorf("got %s", data)
	}
}

func TestASetupMovesWithItsEditedOperation(t *testing.T) {
	inst := &shop.Instance{Start: "2026-03-02T00:00:00Z"}
	tables := `{"operations": [{"job": "A", "machine": "Saw", "time": 2, "setup_time": 1}]}`
	if err := json.Unmarshal([]byte(tables), inst); err != nil {
		t.Fatal(err)
	}
	path := saveAs(t, "plan.csv", inst, &milp.Result{Schedule: problems.Schedule{
		{Job: "A", Route: "1", Step: 1, Machine: "Saw", SetupStart: 7, Start: 8, End: 10},
	}})
	data, _ := os.ReadFile(path)
	for setup, want := range map[string]float64{"07:00": 3, "05:00": 5} {
		edited := strings.NewReplacer(" 07:00", " "+setup, " 08:00", " 04:00", " 10:00", " 06:00").Replace(string(data))
		if err := os.WriteFile(path, []byte(edited), 0o600); err != nil {
			t.Fatal(err)
		}
		if back, err := milp.LoadSchedule(path, inst, milp.LoadOptions{}); err != nil || back[0].SetupStart != want {
			t.Errorf("with the setup at %s, got %v, %v", setup, back, err)
		}
	}
}

// No edit that a reader accepts may keep a plan from being drawn, or make its page large.
func TestAnyBrokenPlanIsDrawn(t *testing.T) {
	for _, problem := range milp.Problems() {
		inst, err := milp.Generate(problem.Name, map[string]string{"jobs": "6"})
		if err != nil {
			t.Fatal(err)
		}
		_, result := save(t, inst, ".json")
		random := rand.New(rand.NewPCG(1, 2))
		for range 40 {
			broken := slices.Clone(result.Schedule)
			for range 1 + random.IntN(3) {
				task, other := &broken[random.IntN(len(broken))], broken[random.IntN(len(broken))]
				moment := []float64{0, -50, other.Start, other.End, 1e7, -1e12, 1e15}[random.IntN(7)]
				[]func(){
					func() { task.Start = moment }, func() { task.End = moment }, func() { task.SetupStart = moment },
					func() { task.Start, task.End = moment, moment+task.End-task.Start }, func() { *task = other },
					func() { task.Machine = other.Machine }, func() { task.Machine = "" }, func() { task.Job = "nobody" },
					func() { task.Worker = "nobody" }, func() { task.Step, task.Stage = 99, 99 },
				}[random.IntN(10)]()
			}
			for _, name := range []string{"plan.html", "plan.svg"} {
				if info, _ := os.Stat(saveAs(t, name, inst, &milp.Result{Schedule: broken})); info.Size() > 4<<20 {
					t.Errorf("%s: %s has %d bytes for %v", problem.Name, name, info.Size(), broken)
				}
			}
		}
	}
}

func TestCostsHaveThePriceFilesCurrency(t *testing.T) {
	const operations = "job,machine,time,power,setup_time,setup_power\nA,Saw,2,10,1,5\n"
	for tariff, want := range map[string]string{
		"length,price (€/MWh)\n3,200\n":               "5 EUR",
		"from,to,price (pence/kWh)\n00:00,24:00,20\n": "5 GBP",
		"length,price\n3,0.2\n":                       "costs 5",
	} {
		inst := load(t, map[string]string{
			"settings.csv": "problem,tou\nstart,2026-03-02T00:00:00Z\n", "operations.csv": operations, "tariff.csv": tariff,
		})
		path, _ := save(t, inst, ".html")
		page, _ := os.ReadFile(path)
		if !strings.Contains(string(page), "<dd>"+want+"<small>25\u00a0kWh at 0.2 per kWh; peak 10\u00a0kW") {
			t.Errorf("the page for %q does not say %s", tariff, want)
		}
	}
}
