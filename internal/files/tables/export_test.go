package tables

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/examples"
	"example.com/milp/internal/files/grid"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

func exportOptions(columns map[string]string) Options {
	set := map[string]string{"start": "2026-03-02T06:00:00Z", "time_unit": "minute", "name": "week"}
	return Options{Problem: "shop", Set: set, Columns: columns}
}

var proposedFlag = regexp.MustCompile(`--column '([^']*)=(\w+)'`)

// Each export has 40 pieces of 3 minutes, after a setup of 30, on the saw by Tuesday night.
func TestTheProposedFlagsReadAnExport(t *testing.T) {
	for _, text := range []string{
		"Work Order,Customer,Op No,Operation,Work Center,Qty,Setup (min),Run min/pc,Due Date\n" +
			"7,Acme,10,Cut,Saw,40,30,3,2026-03-03\n",
		"Open orders\nJobNum,OprSeq,Resource,Qty Scrapped,ProdQty,Est Setup Hours,Hrs per 100 pcs,Customer Due Date\n" +
			"7,10,Saw,0,40,0.5,5,3/3/2026\n",
		"WO #,Seq,Machine ID,Order Qty (pcs),Changeover [s],Pcs/h,Promise Date,Price/pc\n7,10,Saw,40,1800,20,3 Mar 2026,9\n",
		"Auftrag;Vorgang;Arbeitsplatz;Menge;Rüstzeit (min);Stückzeit (min);Liefertermin\n7;0010;Saw;40;30;3;03.03.2026\n",
		"order_no,op_seq,work_center,qty,setup_min,cycle_time_sec,due_date\n7,10,Saw,40,30,180,2026-03-03\n",
		"FA-Nr.;AG;Maschine;Menge [Stk];tr [min];te [min/Stk];Termin\n7;010;Saw;40;30,0;3,0;03.03.26\n",
		"Job,Opr,Resource Group,Run Qty,Setup Hrs,Prod. Std (pcs/hr),Prod Hrs,Req. By\n7,10,Saw,40,0.5,20,2,3-Mar-26\n",
		"Order No.,Op,WC,Qty,Setup Time,Setup UoM,Cycle,Cycle Time Unit of Meas. Code,Ship Date\n" +
			"7,10,Saw,40,0.5,HOURS,180,SECONDS,2026-03-03\n",
		"job,Op,machine,Quantity,Setup Time,Run per 10 (min),due\n7,10,Saw,40,30,30,2026-03-03\n",
	} {
		path := files{"export.csv": text}.write(t)
		_, refusal := Load(path, exportOptions(nil))
		if refusal == nil {
			t.Fatalf("%q is read with no mapping", text)
		}
		columns := map[string]string{}
		for _, flag := range proposedFlag.FindAllStringSubmatch(refusal.Error(), -1) {
			columns[flag[1]] = flag[2]
		}
		expectIn(t, columns, outcome(t, path, exportOptions(columns)),
			"{job: 7, step: 10, machine: Saw, unit_time: 3, setup_time: 30, quantity: 40, due: 2026-03-04T00:00:00Z")
	}
}

func TestProposals(t *testing.T) {
	proposing := func(text, flags string) shape { return shape{"shop", operations(text), "", "add: " + flags + "\n"} }
	for _, c := range []shape{
		proposing("Order;Oper./Act.;Work center;Machine;Unit\n01;0010;SAW;0,25;H\n",
			"--column 'Order=job' --column 'Oper./Act.=step' --column 'Work center=machine' --column 'Machine=time'"),
		proposing("Work Order,Manufacturing Order,Hours,kW\nCutting,MO/1,2,5\n",
			"--column 'Manufacturing Order=job' --column 'Hours=time' --column 'kW=power'"),
		proposing("Order,Oper Seq,Labour Group,Hours\nA,10,Fitters,2\n",
			"--column 'Order=job' --column 'Oper Seq=step' --column 'Labour Group=worker' --column 'Hours=time'"),
		proposing("Order,Run Date,Tom's Run=1\nA,2026-03-03,2\n", `--column 'Order=job' --column 'Tom'\''s Run 1=time'`),
	} {
		expectIn(t, c.files, outcome(t, c.files.write(t), Options{Problem: c.problem})+"\n", c.want)
	}
}

func TestWhatAnExportMayMeanOtherwise(t *testing.T) {
	tryShapes(t, []shape{
		{"shop", operations("job,Task,machine,time\nA,cut,M,1\nA,weld,N,1\n"), "", "only one is planned & 1 warnings"},
		{"shop", operations("job,machine,time\nA,M,1\nA,N,1\n"), "", "0 warnings"},
		{"shop", operations("job,step,machine,time\nA,cut,M,1\nB,weld,M,2\nA,weld,M,3\nA,weld,N,4\n"), "",
			"{job: B, step: 1, machine: M, time: 2, text: Operation: weld} & {job: A, step: 2, machine: N, time: 4 & " +
				"order of their rows & 1 warnings"},
		{"shop", operations("job,step,time,quantity\nA,OP20,1,4 pcs\nA,Op 10,2,4\n"), "",
			"{job: A, step: 20, time: 1, quantity: 4} & 0 warnings"},
		{"shop", operations("job,step,time\nA,1,1\nA,weld,1\n"), "", "refused & row 3 & found weld"},
		{"shop", operations("job,time,quantity,Part\nA,1,9,x\n"), "", "counts once for the whole order & 0 warnings"},
		{"shop", operations("job,time,Part No,Material\nA,1,12,0042\n"), "", "0 warnings"},
		{"shop", operations("job;time\nA;1,5\nB;2\n;3,5\n"), "", "totals or repeated headers in rows 4"},
		{"shop", operations("job;time\nA;1,5\nB;2\n;4\n"), "", "refused & row 4"},
		{"shop", files{"a.csv": "job,Run\nA,90\n", "columns.csv": "Run,time\n"}, "", "for hours & 1 warnings"},
		{"shop", files{"a.csv": "job,Run\nA,90\n", "columns.csv": "Run,time\n"}, "minute", "0 warnings"},
	})
}

func TestSlipsInAShopsTables(t *testing.T) {
	with := func(name, text string) files {
		all := files{"jobs.csv": "job,product,quantity\nA,P,2\nB,P,3\n", name: text}
		if name != "routings.csv" {
			all["routings.csv"] = "product,step,machine,time,family\nP,10,Mills,1,Red\n"
		}
		return all
	}
	tryShapes(t, []shape{
		{"shop", with("jobs.csv", "job,product,quantity\nA,P,2\nB,P,3\nTotal,,5\n"), "", "in rows 4 & 1 warnings"},
		{"shop", with("routings.csv", "product,step,time\nP,1,2\nP,2,2\nTotal,3,4\n"), "", "in rows 4 & 1 warnings"},
		{"shop", with("pools.csv", "pool,capacity\nX,1\nY,2\nTotal,3\n"), "", "in rows 4 & 1 warnings"},
		{"shop", with("pools.csv", "pool,capacity\nX,1\nY,2\nTotal,2\n"), "", "pool: Total & 0 warnings"},
		{"shop", with("routings.csv", "product,step,time\nP,10,2\nP,,2\n"), "", "row 3 has no step & 1 warnings"},
		{"shop", with("routings.csv", "product,step,time\nP,,2\nP,2,2\n"), "", "0 warnings"},
		{"shop", with("groups.csv", "group,member\nmills,M1\n"), "", "(Mills, mills) & 1 warnings"},
		{"shop", with("groups.csv", "group,member\nMils,M1\n"), "", "has the group Mils & 0 warnings"},
		{"shop", with("closed.csv", "resource,from,to\nMils,1,2\nMills,1,2\n"), "", "has the resource Mils\n"},
		{"shop", with("setups.csv", "machine,to,time\nMils,Red,5\n"), "", "has the machine Mils\n"},
		{"shop", with("setups.csv", "from,to,time\nP,red,5\n"), "", "(Red, red) & 1 warnings"},
		{"shop", with("setups.csv", "from,to,time\nRed,Blue,5\n"), "", "has the family Blue\n0 warnings"},
	})
}

func TestAnExportIsFoundInItsFolder(t *testing.T) {
	const export, plan = "job,time\nA,2\n", "job,setup_start,start,end\nA,0,0,2\n"
	const read = "{job: A, time: 2}"
	var book, planBook strings.Builder
	inst := loadShop(t, inBerlin(nil), Options{})
	sheet, _ := grid.ParseCSV(export)
	sheet.Name = "Sheet1"
	err := errors.Join(grid.WriteWorkbook(&book, []grid.Sheet{{Grid: sheet}}),
		WritePlanWorkbook(&planBook, inst, Plan{Schedule: problems.Schedule{{Job: "A", Step: 1, Machine: "M", End: 1}}}))
	if err != nil {
		t.Fatal(err)
	}
	beside := func(f files) files {
		f["settings.csv"] = berlin
		return f
	}
	tryShapes(t, []shape{
		{"", beside(files{"week.csv": export, "plan.csv": plan, "broken.xlsx": ""}), "", read + " & unknown table plan"},
		{"", beside(files{"week.xlsx": book.String(), "plan.xlsx": planBook.String()}), "", read + " & 0 warnings"},
		{"", beside(files{"operations.xlsx": book.String()}), "", read + " & 0 warnings"},
		{"", beside(files{"operations.csv": "job,time\nB,1\n", "operations.xlsx": book.String()}), "", "job: B & 1 warnings"},
		{"", beside(files{"week.csv": export, "operations.csv": "job,time\n", "routings.csv": "product,time\n"}), "", read},
		{"", beside(files{"week.csv": "job,product\nA,P\n", "routings.csv": "product,time\nP,2\n"}), "", "table jobs"},
		{"", beside(files{"week.csv": "job,step,time\nA,1,2\n", "about.csv": "Plant 1\nKim\n"}), "", "job: A & 1 warnings"},
		{"", beside(files{"week.csv": export, "last week.csv": export}), "", "refused & found no rows"},
	})
}

func TestMappings(t *testing.T) {
	const export = "Order,Job,Op,Run (h)\nA,pump,1,2\nOrder,Job,Op,Run (h)\nTotal,,,2\n"
	const read = "[\n  {job: A, step: 1, time: 120, text: Job: pump}\n ]"
	for _, c := range []struct{ sheet, flags, want string }{
		{"", "Order=job,Op=step,Run=time", read + " & rows 3, 4 & 1 warnings"},
		{"", "order=Job,Op=step,Run (h)=operations.time", read},
		{"", "Order=job,Op=step,Run=time (min)", "time: 2,"},
		{"yours,ours\nOrder,job\nOp,step\nRun,Time\nGone,due\n", "", read + " & ignoring row 5"},
		{"Order,job\nOp,step\nRun,unit_time\n", "run=time", read},
		{"Order,job\nRun,timme\n", "", "refused & table columns, row 2 & did you mean time?"},
		{"", "Order=job,Run=time,Opp=step", "refused & --column & did you mean Op?"},
		{"", "Order=job,Run (min)=time", "refused & has the header Run (min)"},
		{"", "Order=job,Op=job,Run=time", "refused & found the column twice"},
		{"", "Order=jobz.job", "refused & unknown table"},
	} {
		folder, columns := files{"week 10.csv": export}, map[string]string{}
		if c.sheet != "" {
			folder["columns.csv"] = c.sheet
		}
		for flag := range strings.FieldsFuncSeq(c.flags, func(r rune) bool { return r == ',' }) {
			header, column, _ := strings.Cut(flag, "=")
			columns[header] = column
		}
		expectIn(t, c, outcome(t, folder.write(t), exportOptions(columns)), c.want)
	}
}

func TestAColumnThatMayMatterIsAWarning(t *testing.T) {
	with := func(header, value string) files {
		return operations("job,step,machine,time," + header + "\nA,1,M,3," + value + "\n")
	}
	tryShapes(t, []shape{
		{"shop", with("Customer", "Acme"), "", "carrying column Customer & 0 warnings"},
		{"shop", with("Part", "Shaft 40"), "", "0 warnings"},
		{"shop", with("Qty", "40"), "", "--column 'Qty=quantity' & 1 warnings"},
		{"shop", with("Anzahl", "40"), "", "ignoring unknown column Anzahl & 1 warnings"},
		{"shop", with("text: Qty", "40"), "", "text: Qty: 40 & 0 warnings"},
		{"shop", with("wroker", "Kim"), "", "did you mean worker? & 1 warnings"},
		{"shop", with("quantity (pcs)", "4"), "", "quantity: 4 & 0 warnings"},
		{"shop", operations("job,time (min/pc)\nA,60\n"), "", "counts once for the whole order"},
		{"shop", operations("job,unit_time (pcs/h)\nA,0\n"), "", "refused & row 2 & pieces above 0"},
		{"shop", operations("job,Saw,Mill\nA,5,2\n"), "", "refused & missing column time or unit_time"},
	})
}

var carrying = files{
	"settings.csv":   "problem,shop\n",
	"jobs.csv":       "job,product,Customer,Part No\nA,P,=1+1,007\nB,P,<b>,\nC,P,Acme,12.50\n",
	"routings.csv":   "product,step,machine,time,Text\nP,10,M,1,cut\nP,20,M,1,turn\n",
	"operations.csv": "job,step,machine,time,Drawing,Note,Note\nC,1,M,1,D-7,,a\nC,2,M,1,,deburr,a\n",
}

func TestCarriedColumnsFindTheirTasks(t *testing.T) {
	tasks := []problems.Task{
		{Job: "A", Step: 10}, {Job: "B", Route: "1", Step: 20}, {Job: "C", Step: 1}, {Job: "C", Step: 2},
	}
	got := map[string]string{}
	for _, c := range loadShop(t, carrying, Options{}).Carried {
		texts := []string{map[bool]string{true: "job", false: "step"}[c.PerJob]}
		for _, task := range tasks {
			texts = append(texts, c.Of(task))
		}
		got[c.Header] = strings.Join(texts, "|")
	}
	want := map[string]string{
		"Customer": "job|=1+1|<b>|Acme|Acme", "Part No": "job|007||12.50|12.50", "Text": "step|cut|turn||",
		"Drawing": "job|||D-7|D-7", "Note": "step||||deburr", "Note 2": "job|||a|a",
	}
	if difference := cmp.Diff(want, got); difference != "" {
		t.Error(difference)
	}
}

func TestCarriedColumnsAreSavedWithTheirRows(t *testing.T) {
	inst := loadShop(t, carrying, Options{})
	slices.Reverse(inst.Jobs)
	for _, name := range containers {
		path := filepath.Join(t.TempDir(), name)
		if err := Save(path, inst); err != nil {
			t.Fatal(err)
		}
		back := mustLoad(t, path, Options{Strict: true}).(*shop.Instance)
		byHeader := func(a, b problems.Carried) int { return strings.Compare(a.Header, b.Header) }
		want := slices.SortedFunc(slices.Values(inst.Carried), byHeader)
		if difference := cmp.Diff(want, slices.SortedFunc(slices.Values(back.Carried), byHeader)); difference != "" {
			t.Errorf("%s:\n%s", name, difference)
		}
	}
}

func TestTheShopsTemplateStartsSmall(t *testing.T) {
	text, _ := examples.JSON("shop")
	inst, err := ParseJSON("shop.json", text)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	sheets := instanceSheets(inst, true)
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	explained := func(row grid.Row) bool { return row.At(0).Text == "closed" && row.At(1).Text == "from" }
	if strings.Join(names, " ") != "guide settings jobs routings shifts" || len(sheets[2].Rows[0].Cells) != 4 ||
		!slices.ContainsFunc(sheets[0].Rows, explained) {
		t.Errorf("got the sheets %v, and the jobs' header %v", names, sheets[2].Rows[0].Cells)
	}
}

const project = `RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        1          2           3   4
   3        1          1           4
   4        1          0
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------------
  1      1     0       0    0
  2      1     8       4    0
  3      1     5       0    1
  4      1     0       0    0
RESOURCEAVAILABILITIES:
  R 1  R 2
    6    3
`

func TestProjectsAndJobShopsAreShops(t *testing.T) {
	edited := func(old, replacement string) files {
		return files{"a.sm": strings.Replace(project, old, replacement, 1)}
	}
	tryShapes(t, []shape{
		{"", files{"a.txt": project}, "", "[\n  {job: J2, time: 8},\n  {job: J3, time: 5}\n ] & " +
			"[\n  {before: J2, after: J3}\n ] & {pool: R2, capacity: 3} & " +
			"[\n  {job: J2, pool: R1, amount: 4},\n  {job: J3, pool: R2, amount: 1}\n ] & 0 warnings"},
		{"", edited("4      1     0", "4      1     2"), "", "{job: J4, time: 2} & {before: J3, after: J4}"},
		{"", edited(":  0   N", ":  2   N"), "", "refused & line 3 & renewable ones only"},
		{"", edited("2        1          2", "2        3          2"), "", "refused & line 7 & 3 modes"},
		{"", edited("3   4", "3   5"), "", "refused & line 7 & successor from 1 to 4"},
		{"", edited("8       4    0", "8       4"), "", "refused & line 14"},
		{"", edited("8       4", "-8       4"), "", "refused & row 14 & -8"},
		{"", edited("    6    3", ""), "", "refused & RESOURCEAVAILABILITIES"},
		{"flowshop", files{"a.sm": project}, "", "refused & cannot hold"},
		{"shop", files{"a.txt": "2 2\n0 5 1 6\n1 7 0 8\n"}, "", "{job: J2, step: 2, machine: M1, time: 8}"},
		{"shop", files{"a.fjs": "1 2\n1 2 1 5 2 6\n"}, "", "{job: J1, step: 1, machine: M2, time: 6}"},
		{"shop", files{"a.fjs": "1 1 2\n1 1 1 2 1 5 2 6\n"}, "", "machine: M1, worker: W2, time: 6}"},
	})
}
