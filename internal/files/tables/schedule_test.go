package tables

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// nightShift starts two hours before the hour that autumn repeats.
func nightShift() *tou.Instance {
	inst := awkwardShop()
	inst.Operations = []tou.Operation{{Job: "007", Machine: "M", Time: 30, Power: 1}}
	return inst
}

func readSchedule(
	t *testing.T, name, text string, inst problems.Instance, options Options,
) (problems.Schedule, []byte, error) {
	t.Helper()
	loaded, err := LoadSchedule(files{name: text}.write(t), inst, options)
	return loaded.Schedule, loaded.Claims, err
}

func TestSchedulesSurviveSpreadsheets(t *testing.T) {
	inst := awkwardShop()
	plan := Plan{Status: "optimal", Objective: new(1.5)}
	for i, name := range awkwardNames {
		start := float64(i)*20 + 1.0/3
		plan.Schedule = append(plan.Schedule, problems.Task{Job: name, Machine: name, Start: start, End: start + 10.125})
	}
	for name, write := range map[string]func(io.Writer, problems.Instance, Plan) error{
		"plan.csv": WritePlanCSV, "plan.xlsx": WritePlanWorkbook,
	} {
		var file bytes.Buffer
		if err := write(&file, inst, plan); err != nil {
			t.Fatal(err)
		}
		back, claims, err := readSchedule(t, name, file.String(), inst, Options{})
		slices.SortFunc(back, func(a, b problems.Task) int { return int(a.Start - b.Start) })
		if err != nil || !slices.Equal(back, plan.Schedule) {
			t.Errorf("%s: got %v, %v", name, back, err)
		}
		if name == "plan.xlsx" && !strings.Contains(string(claims), `"objective":1.5`) {
			t.Errorf("claims %s", claims)
		}
	}
}

const (
	planHeader = "job,machine,setup_start,start,end,setup_start_clock,start_clock,end_clock,as_written\n"
	planRow    = "007,M,0,190,220,2024-10-27 00:00:00,2024-10-27 02:10:00,2024-10-27 02:40:00,t 0 / 190 / 220\n"
)

func TestClockTimesFollowTheZone(t *testing.T) {
	var file strings.Builder
	err := WritePlanCSV(&file, nightShift(), Plan{
		Schedule: problems.Schedule{{Job: "007", Machine: "M", Start: 190, End: 220}},
	})
	if err != nil || file.String() != planHeader+planRow {
		t.Errorf("got %s, %v", file.String(), err)
	}
}

func TestEditsOfAPlan(t *testing.T) {
	edit := func(pairs ...string) string { return planHeader + strings.NewReplacer(pairs...).Replace(planRow) }
	both := edit(",190,220,", ",60,90,", "02:10:00", "05:00", "02:40:00", "05:30")
	for name, c := range map[string]struct {
		text, times string
		start       float64
	}{
		"nothing":                 {edit(), "", 190},
		"saved again by Excel":    {edit("007", "7", "2024-10-27", "10/27/24", ":00,", ","), "", 190},
		"the numbers":             {edit(",190,220,", ",60,90,"), "", 60},
		"the clock":               {edit("02:10:00", "05:00", "02:40:00", "05:30"), "", 360},
		"within the second 02:00": {edit("02:10:00", "02:20", "02:40:00", "02:50"), "", 200},
		"a time with no date":     {edit("2024-10-27 02:10:00", "5:00", "2024-10-27 02:40:00", "5:30"), "", 360},
		"both, numbers chosen":    {both, "numbers", 60},
		"both, clock chosen":      {both, "clock", 360},
		"clock columns alone": {"job;machine;setup start clock;start clock;end clock\n" +
			"007;M;27.10.2024 00:00;27.10.2024 01:00;27.10.2024 01:30\n", "", 60},
		"clock in the numbers": {"job,machine,setup_start,start,end\n007,M,0,2024-10-27 01:00,2024-10-27 01:30\n", "", 60},
	} {
		want := problems.Schedule{{Job: "007", Machine: "M", Start: c.start, End: c.start + 30}}
		got, _, err := readSchedule(t, "plan.csv", c.text, nightShift(), Options{Times: c.times})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	_, _, err := readSchedule(t, "plan.csv", both, nightShift(), Options{})
	if err == nil || !strings.Contains(err.Error(), "--times") {
		t.Errorf("contradicting edits: %v", err)
	}
}

const foreignResult = `{"solver": {"log": [[1], NaN]}, "schedule": [{"job": 7, "machine": "M", "setup_start": 0, ` +
	`"start": 1, "end": 31, "colour": [1]}]}`

func TestAnyonesResult(t *testing.T) {
	got, _, err := readSchedule(t, "result", foreignResult, nightShift(), Options{})
	if want := (problems.Schedule{{Job: "007", Machine: "M", Start: 1, End: 31}}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for text, want := range map[string]string{
		strings.Replace(foreignResult, `"start": 1, `, "", 1): `schedule, row 1 (job 7, machine "M"), column start: found no`,
		`{"status": "infeasible"}`:                            `status "infeasible"`,
		`{"problem": "multiroute", "schedule": []}`:           `expected one for "tou"`,
		`{"format": 2, "schedule": []}`:                       "format 2",
		"job,machine,setup_start,start\n007,M,0,1\n":          "column end: found no value",
	} {
		_, _, err := readSchedule(t, "result", text, nightShift(), Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	if _, _, err := readSchedule(t, "front.json", `{"front": []}`, nightShift(), Options{}); !errors.Is(err, ErrFront) {
		t.Errorf("a front: %v", err)
	}
}

func TestFrontAsSpreadsheets(t *testing.T) {
	point := Plan{
		Status: "feasible", Terms: map[string]float64{"makespan": 30, "energy_cost": 2.5},
		Schedule: problems.Schedule{{Job: "007", Machine: "M", End: 30}},
	}
	var text, workbook strings.Builder
	err := errors.Join(WriteFrontCSV(&text, []Plan{point}),
		WriteFrontWorkbook(&workbook, nightShift(), []Plan{point, point}, nil, nil))
	if err != nil {
		t.Fatal(err)
	}
	if want := "point,energy_cost,makespan,status\n1,2.5,30,feasible\n"; text.String() != want {
		t.Errorf("got %s", text.String())
	}
	_, _, err = readSchedule(t, "front.xlsx", workbook.String(), nightShift(), Options{})
	if err == nil || !strings.Contains(err.Error(), "several points") {
		t.Errorf("two schedules read as one: %v", err)
	}
}

func FuzzSchedule(f *testing.F) {
	f.Add(planHeader + planRow)
	f.Add(foreignResult)
	inst := nightShift()
	columns, _ := scheduleColumns(inst)
	f.Fuzz(func(t *testing.T, text string) {
		source, err := scheduleInJSON("plan", text, inst)
		if err != nil {
			sheets, _ := parseCSV("plan", text)
			source = scheduleSource{Grid: sheets[0]}
		}
		loaded, err := new(reader).bindSchedule(source.Grid, source.fromJSON, inst, columns)
		if err == nil && slices.ContainsFunc(loaded.Schedule, func(task problems.Task) bool { return task.Job == "" }) {
			t.Errorf("a task with no job in %v", loaded.Schedule)
		}
	})
}
