package tables

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
)

// files maps names to contents.
type files map[string]string

// write makes the files in a new folder, and gives the path of the only one, or else of the folder.
func (f files) write(t testing.TB) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "shop")
	err := os.Mkdir(folder, 0o700)
	path := folder
	for name, text := range f {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
		if len(f) == 1 {
			path = filepath.Join(folder, name)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func mustLoad(t testing.TB, path string, options Options) problems.Instance {
	t.Helper()
	inst, err := Load(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func asJSON(t testing.TB, inst problems.Instance) string {
	t.Helper()
	var text bytes.Buffer
	if err := WriteJSON(&text, inst); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

const cleanShop = `{
 "format": 1,
 "problem": "multiroute",
 "name": "shop",
 "energy_weight": 0.5,
 "operations": [
  {"job": "007", "step": 1, "machine": "Säge", "time": 1234.5},
  {"job": "8", "step": 1, "machine": "M2", "time": 2.125, "energy_rate": 0}
 ]
}
`

const cleanSettings = "name,value\nproblem,multiroute\nenergy_weight,0.5\n"

var untidyShops = map[string]struct {
	files   files
	warning string
}{
	"loose JSON": {files{"shop.json": "\ufeff" + `{"$schema": "s.json", "Problem": "MultiRoute",
		"Energy Weight": "0,5", "machines": null, "operations": [
		{"JOB": "007", "step": 1.0, "machine": "S\u00e4ge", "time": "۱۲۳۴٫۵", "route": null},
		{"job": 8.0, "step": 1, "machine": "M2", "time": 2125e-3, "energy_rate": 0}]}`}, ""},
	"German Excel": {files{
		"Settings.CSV": "Name;Value\r\nproblem;multiroute\r\nEnergy Weight;0,5\r\n",
		"Operations.csv": "Week 12;;;;\r\n;;;;\r\n Job ;STEP;Machine;Time;Energy-Rate\r\n007;1;S\xe4ge;1.234,5;\r\n;;;;\r\n" +
			"8;1;M2;2,125;0\r\n",
	}, "windows-1252"},
	"notes": {files{
		"settings.csv": "problem,multiroute\nenergy_weight,50%\n",
		"operations.csv": "customer,job,step,machine,time,energy_rate\n,,,,min,EUR/min\nAcme,007,1,Säge,\"1,234.5\"\n" +
			"ask Kim\n,8,1,M2,2.125,0\n",
		"~$lock.csv": "\x00",
	}, `ignoring unknown column "customer"`},
	"a total and a footnote": {files{
		"settings.csv": cleanSettings,
		"operations.csv": "job,step,machine,time,energy_rate\n007,1,Säge,1234.5\n8,1,M2,2.125,0\nTotal,,,1236.625\n" +
			"Source: the ERP export\n",
	}, "rows 4, 5"},
	"a misspelt table": {files{
		"settings.csv": cleanSettings, "mashines.csv": "machine\nM2\n",
		"operation.tsv": "job\tstep\tmachine\ttime\tenergy_rate\n007\t1\tSäge\t1234.5\t\n8\t1\tM2\t2.125\t0\n",
	}, `did you mean "machines"`},
}

func TestUntidyFilesGiveTheCleanInstance(t *testing.T) {
	for name, c := range untidyShops {
		t.Run(name, func(t *testing.T) {
			inst := mustLoad(t, c.files.write(t), Options{})
			if got := asJSON(t, inst); got != cleanShop {
				t.Errorf("got %s", got)
			}
			warnings := problems.SourceOf(inst).Warnings
			if len(warnings) > 1 || (c.warning == "") != (len(warnings) == 0) ||
				!strings.Contains(strings.Join(warnings, ""), c.warning) {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestRefusalsNameThePlace(t *testing.T) {
	edited := func(old, replacement string) files {
		return files{"shop.json": strings.Replace(cleanShop, old, replacement, 1)}
	}
	folder := func(operations string) files {
		return files{"settings.csv": cleanSettings, "operations.csv": operations}
	}
	const header = "job,step,machine,time\n"
	for _, c := range []struct {
		files   files
		options Options
		want    string
	}{
		{edited("2.125", "NaN"), Options{},
			`shop.json: table operations, row 2 (job "8", step 1), column time: found NaN, expected a number`},
		{edited("2.125", "-1"), Options{}, "column time: found -1, expected a number that is at least 0"},
		{edited("2.125", "1e999"), Options{}, "column time: found"},
		{edited("2.125", "[1]"), Options{}, "column time: found a list"},
		{edited(`, "time": 2.125`, ""), Options{}, "column time: found no value"},
		{edited(`"energy_rate"`, `"energy_rat"`), Options{},
			`row 2 (job "8", step 1): unknown key "energy_rat"; did you mean "energy_rate"?`},
		{edited(`"energy_rate"`, `"time"`), Options{}, `has the key "time" twice`},
		{edited(`"energy_rate"`, `"Time"`), Options{}, "found two values"},
		{edited(`"energy_weight"`, `"energy_wieght"`), Options{}, `did you mean "energy_weight"?`},
		{edited(`"operations"`, `"operation"`), Options{}, `did you mean "operations"?`},
		{edited(`"name": "shop"`, `"energy_weight": 1`), Options{}, "setting twice"},
		{edited(`"format": 1`, `"format": 2`), Options{}, "setting format: found 2, expected 1"},
		{edited(`"8"`, `"007"`), Options{}, "duplicate"},
		{edited(`0}`, `0},`), Options{}, "line 9, column 2: not valid JSON"},
		{edited("0.5", "[1]"), Options{}, "expected an object"},
		{edited("0.5", strings.Repeat(`{"a":`, 1e5)), Options{}, "nested deeper"},
		{edited("", ""), Options{Problem: "tou"}, "--problem says"},
		{edited("", ""), Options{Set: map[string]string{"energy_weight": "much"}},
			`--set: setting energy_weight: found "much"`},
		{edited("", ""), Options{Tariff: TariffOptions{File: "prices.csv"}}, "has no tariff"},
		{edited("", ""), Options{Tariff: TariffOptions{From: "2024-01-01"}}, "has no tariff"},
		{files{"shop.json": " "}, Options{}, "empty"},
		{files{"shop.csv": header + "A,1,M,1\n"}, Options{}, "--problem"},
		{folder("Title\n\n" + header + "A,1,M,1\n\nA,1,M,2\n"), Options{},
			`operations.csv: table operations, row 6 (job "A", step 1): duplicate`},
		{folder(header + "A,1,M,1,5\n"), Options{}, "found 5 cells"},
		{folder(header + "A,1.5,M,1\n"), Options{}, "expected a whole number"},
		{folder("job,step,machine,duration\nA,1,M,1\n"), Options{}, "missing column time"},
		{folder("job,step,machine,time,Time\nA,1,M,1,2\n"), Options{}, "column twice"},
		{files{"shop.csv": "job;step;machine;time\nA;1;M;1.500\n"}, Options{Problem: "multiroute"},
			"1.5 with --decimal point and 1500 with --decimal comma"},
		{files{"shop.fjs": "1 1\n1 1 1 5\n"}, Options{Problem: "tou"}, "cannot hold"},
	} {
		_, err := Load(c.files.write(t), c.options)
		faults, ok := errors.AsType[problems.Faults](err)
		if !ok || faults[0].File == "" || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200q:\n got %v\nwant %s", c.files, err, c.want)
		}
	}
}

func TestMissingFileKeepsItsCause(t *testing.T) {
	if _, err := Load(filepath.Join(t.TempDir(), "absent.json"), Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestMatrixOfTimes(t *testing.T) {
	options := Options{Problem: "flowshop"}
	want := asJSON(t, mustLoad(t, files{
		"m.csv": "job,machine,time\nJ1,M1,5\nJ1,M2,6\nJ1,M3,1\nJ2,M1,7\nJ2,M2,8.5\nJ2,M3,2\n",
	}.write(t), options))
	for _, text := range []string{
		"job,M1,M2,M3\nJ1,5,6,1\nJ2,7,8.5,2\n",
		"Week 12\n\n;M1;M2;M3;Total;Note\nJ1;5;6;1;12;rush\nJ2;7;8,5;2;17,5\nTotal;12;14,5;3;29,5\n",
		"M1,M2,M3\n5,6,1\n7,8.5,2\n",
		"M1,M2,M3,Job\nmin,min,min,\n5,6,1,J1\n7,8.5,2,J2\n",
		"Part,M1,M2,M3\n,min,min,min\nJ1,5,6,1\nJ2,7,8.5,2\n",
		"J1,5,6,1\nJ2,7,8.5,2\n",
		"5,6,1\n7,8.5,2\n",
	} {
		if got := asJSON(t, mustLoad(t, files{"m.csv": text}.write(t), options)); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
	got := asJSON(t, mustLoad(t, files{"m.csv": "machine,J1,J2\nM1,5,7\nM2,6,8\n"}.write(t), options))
	if !strings.Contains(got, `"J2", "machine": "M1", "time": 7`) {
		t.Errorf("a row for each machine: got %s", got)
	}
	for text, want := range map[string]string{
		"Saw,Mill\n5,6\n7,8\n":        `column "Saw" are ambiguous`,
		"job,M1,M2\nJ1,5,6\nJ2,7,\n":  `row 3 (job "J2", machine "M2")`,
		"job,M1,M2\nJ1,5,6\nJ2,7,x\n": `row 3 (job "J2", machine "M2"), column time: found "x"`,
		"job,M1,M2\nJ1,5,6\nJ2,,\n":   `row 3 (job "J2", machine "M1")`,
		"job,M1,M2\nJ1,5,\nJ2,7,\n":   `row 2 (job "J1", machine "M2")`,
	} {
		if _, err := Load(files{"m.csv": text}.write(t), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTariffDatesTheInstance(t *testing.T) {
	prices := files{
		"prices.csv": "MTU (CET/CEST),EUR/MWh\n31.03.2024 01:00 - 31.03.2024 02:00,50\n" +
			"31.03.2024 02:00 - 31.03.2024 03:00,\n31.03.2024 03:00 - 31.03.2024 04:00,-8\n",
	}
	inst := mustLoad(t, files{"jobs.csv": "job,machine,time,power\nA,M,30,1\n"}.write(t), Options{
		Problem: "tou", Set: map[string]string{"time_unit": "Minutes", "start": "2024-03-31 01:30"},
		Tariff: TariffOptions{File: prices.write(t)},
	})
	want := `"start": "2024-03-31T01:30:00+01:00",
 "time_zone": "Europe/Berlin",
 "tariff": [
  {"length": 30, "price": 0.05},
  {"length": 60, "price": -0.008}
 ]`
	if got := asJSON(t, inst); !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestOwnTariffMayGoByTheClock(t *testing.T) {
	shop := files{"settings.csv": "problem,tou\n", "operations.csv": "job,machine,time,power\nA,M,1,1\n"}
	if _, err := Load(shop.write(t), Options{}); err == nil || !strings.Contains(err.Error(), "--tariff") {
		t.Errorf("no prices: %v", err)
	}
	shop["tariff.csv"] = "from,to,price\n00:00,07:00,1\n07:00,24:00,2\n"
	got := asJSON(t, mustLoad(t, shop.write(t), Options{Tariff: TariffOptions{To: "26h"}}))
	if !strings.Contains(got, `{"length": 17, "price": 2},
  {"length": 2, "price": 1}`) {
		t.Errorf("got %s", got)
	}
}

func TestCasesLoadAsTheStandardLibraryReadsThem(t *testing.T) {
	for _, entry := range catalog.All() {
		for _, c := range casetest.Cases(t, entry.Name) {
			want := entry.New()
			data, err := os.ReadFile(c.Path)
			if err := errors.Join(err, json.Unmarshal(data, want)); err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(mustLoad(t, c.Path, Options{}), want) {
				t.Errorf("%s differs", c.Name)
			}
		}
	}
}

func TestPublicBenchmarksLoadWithNoFlag(t *testing.T) {
	for folder, problem := range map[string]string{
		"jobshop": "multiroute", "fjsp": "dualresource", "fjspw": "dualresource", "flowshop": "flowshop",
		"rcpsp": "shop",
	} {
		for _, row := range casetest.Reference(t, "data/"+folder) {
			var reading string
			options := Options{Warn: func(text string) { reading = text }, Set: map[string]string{"name": "any"}}
			inst := mustLoad(t, casetest.Path(t, "data", folder, row[0]), options)
			if inst.Problem() != problem || !strings.Contains(reading, "read as") ||
				strings.Contains(reading, "workers") != (folder == "fjspw") {
				t.Errorf("%s: %s", row[0], reading)
			}
			if namesake := strings.Replace(row[0], "-zero-based", "", 1); namesake != row[0] &&
				asJSON(t, inst) != asJSON(t, mustLoad(t, casetest.Path(t, "data", folder, namesake), options)) {
				t.Errorf("%s differs from %s", row[0], namesake)
			}
		}
	}
}

func FuzzJSON(f *testing.F) {
	f.Add(cleanShop)
	f.Add(untidyShops["loose JSON"].files["shop.json"])
	f.Add(`{"problem":"tou","name":"a","start":"18.03.2024 06:00","tariff":[{"length":9,"price":-1}],` +
		`"operations":[{"job":1,"machine":"\n","time":1,"power":0}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		inst, err := ParseJSON("shop.json", text)
		if err != nil {
			return
		}
		again, err := ParseJSON("shop.json", asJSON(t, inst))
		if err != nil || asJSON(t, again) != asJSON(t, inst) {
			t.Errorf("%v on reading back %s", err, asJSON(t, inst))
		}
	})
}

func FuzzSheets(f *testing.F) {
	f.Add(cleanSettings, untidyShops["notes"].files["operations.csv"])
	f.Add("problem,flowshop", "Week\n;M1;M2;Total\nJ1;5;6,5;11\n")
	f.Add("problem,flowshop", "5,6\n7,8\n")
	f.Fuzz(func(t *testing.T, settings, operations string) {
		first, errFirst := parseCSV("settings.csv", settings)
		second, errSecond := parseCSV("operations.csv", operations)
		r := new(reader)
		doc, err := r.assemble("shop", append(first, second...))
		if errors.Join(errFirst, errSecond, err) != nil {
			return
		}
		_, err = r.instance(doc)
		if err != nil && !errors.As(err, new(problems.Faults)) {
			t.Errorf("not a fault: %v", err)
		}
	})
}

// BenchmarkLoad reads 44,000 rows, ten times the largest instance of the tou paper.
func BenchmarkLoad(b *testing.B) {
	entry, _ := catalog.Find("tou")
	inst, err := entry.Generator.Generate(map[string]string{"jobs": "2200", "machines": "20"})
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range containers {
		path := filepath.Join(b.TempDir(), name)
		if err := Save(path, inst); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustLoad(b, path, Options{})
			}
		})
	}
}
