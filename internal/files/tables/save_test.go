package tables

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"example.com/milp/examples"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

var containers = []string{"shop.json", "shop.xlsx", "shop"}

var awkwardNames = []string{
	"<script>", "=1+1", "سفارش ۱", "007", "7", "1.10", "1e3", "-x", "@a", "'", " padded ", `a "b", c;`, "two\nlines",
	"Total", "# 1", "job", "_x0041_", "#N/A", "TRUE", "2024-03-18",
}

func awkwardShop() *tou.Instance {
	inst := &tou.Instance{
		Name: "=A1", TimeUnit: "minute", Start: "2024-10-27T00:00:00+02:00", TimeZone: "Europe/Berlin",
		Tariff: []tou.Period{
			{Length: 1000.125, Price: 0.3}, {Length: 1e6, Price: -1e-9}, {Length: 1.0 / 3, Price: 0.30000000000000004},
		},
	}
	for _, name := range awkwardNames {
		inst.Operations = append(inst.Operations, tou.Operation{Job: name, Machine: name, Time: 10.125, Power: 2})
	}
	return inst
}

func roundTrips(t *testing.T, inst problems.Instance, save func(string, problems.Instance) error) {
	t.Helper()
	for _, name := range containers {
		path := filepath.Join(t.TempDir(), name)
		if err := save(path, inst); err != nil {
			t.Fatal(err)
		}
		back := mustLoad(t, path, Options{Strict: true, Warn: func(text string) {
			// A small shop leaves some of its plant's groups and families unused.
			if !strings.Contains(text, "no other table has") {
				t.Error(text)
			}
		}})
		if difference := cmp.Diff(asJSON(t, inst), asJSON(t, back)); difference != "" {
			t.Errorf("%s as %s:\n%s", inst.Title(), name, difference)
		}
	}
}

func TestEveryContainerKeepsEveryProblem(t *testing.T) {
	for _, entry := range catalog.All() {
		inst, err := entry.Generator.Generate(map[string]string{"jobs": "4"})
		if err != nil {
			t.Fatal(err)
		}
		roundTrips(t, inst, Save)
	}
}

func TestNamesAndDigitsSurvive(t *testing.T) { roundTrips(t, awkwardShop(), Save) }

func TestTemplatesLoadAsTheirExamples(t *testing.T) {
	for _, entry := range catalog.All() {
		text, err := examples.JSON(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		inst, err := ParseJSON(entry.Name, text)
		if err != nil {
			t.Fatal(err)
		}
		roundTrips(t, inst, SaveTemplate)
		for _, row := range instanceSheets(inst, true)[0].Rows {
			if row.Filled() > 0 && row.At(4).Empty() {
				t.Errorf("%s: the guide does not explain %v", entry.Name, row.Cells[:2])
			}
		}
	}
}

func TestWorkbookStoresNamesAsText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shop.xlsx")
	if err := Save(path, awkwardShop()); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for address, want := range map[string]string{"A2": "<script>", "A3": "=1+1", "A4": "سفارش ۱", "A5": "007"} {
		value, _ := file.GetCellValue(operationsTable, address)
		if formula, _ := file.GetCellFormula(operationsTable, address); value != want || formula != "" {
			t.Errorf("%s holds %q and the formula %q, want the text %q", address, value, formula, want)
		}
	}
}

func TestSavingOverAFolderLeavesNoStaleRows(t *testing.T) {
	folder := files{"machines.csv": "machine,energy_rate\nM2,9\n", "notes.txt": "mine"}.write(t)
	inst, err := ParseJSON("shop.json", cleanShop)
	if err != nil {
		t.Fatal(err)
	}
	if err := Save(folder, inst); err != nil {
		t.Fatal(err)
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 4 || asJSON(t, mustLoad(t, folder, Options{})) != cleanShop {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestSaveRefusals(t *testing.T) {
	for name, want := range map[string]string{
		"shop.csv": "folder of CSV files", "absent/shop": "cannot write the folder", "absent/shop.xlsx": "does not exist",
	} {
		folder := t.TempDir()
		err := Save(filepath.Join(folder, name), awkwardShop())
		if entries, _ := os.ReadDir(folder); err == nil || !strings.Contains(err.Error(), want) || len(entries) > 0 {
			t.Errorf("%s: got %v and the files %v", name, err, entries)
		}
	}
}

func TestJSONSchemaFollowsTheTags(t *testing.T) {
	entry, _ := catalog.Find("tou")
	var text bytes.Buffer
	var root node
	if err := WriteJSONSchema(&text, entry); err != nil || json.Unmarshal(text.Bytes(), &root) != nil {
		t.Fatal(err, text.String())
	}
	row := root.Properties[tariffTable].Items
	if *row.Properties["length"].ExclusiveMinimum != 0 || *row.Additional ||
		!cmp.Equal(row.Required, []string{"length", "price"}) ||
		root.Properties["setup_mode"].Default != "detached" || root.Properties[problemSetting].Const != "tou" {
		t.Errorf("got %s", text.String())
	}
}
