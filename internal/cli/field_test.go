package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/testkit/casetest"
)

func TestFieldFixtures(t *testing.T) { solveIndex(t, filepath.Join("testdata", "field")) }

func TestSharedFieldFiles(t *testing.T) { solveIndex(t, casetest.Path(t, "field")) }

// fieldCase is a row of index.csv: the arguments of solve, and the right answer's parts that are not empty.
type fieldCase struct{ arguments, status, objective, start, note string }

func solveIndex(t *testing.T, folder string) {
	t.Chdir(folder)
	for _, row := range readCSV(t, "index.csv") {
		c := fieldCase{row["arguments"], row["status"], row["objective"], row["start"], row["note"]}
		t.Run(c.arguments, c.run)
	}
}

func readCSV(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d rows, %v", path, len(records), err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func (c fieldCase) run(t *testing.T) {
	for _, backend := range solvers.All() {
		if strings.Contains(c.arguments, "--backend "+backend.Name()) {
			backendtest.Require(t, backend)
		}
	}
	plan := filepath.Join(t.TempDir(), "plan.csv")
	args := append(strings.Fields(c.arguments), "--json", "--quiet", "-o", plan)
	if c.note != "" {
		args = append(args, "--method", "search", "--iterations", "1")
	}
	var stdout, stderr strings.Builder
	status := run(t.Context(), append([]string{"solve"}, args...), &stdout, &stderr)
	var result milp.Result
	if err := json.Unmarshal([]byte(stdout.String()), &result); err != nil {
		t.Fatalf("status %d: %s", status, stderr.String())
	}
	if c.status != "" && string(result.Status) != c.status {
		t.Errorf("status %s, want %s", result.Status, c.status)
	}
	// The ratio keeps the tolerance relative for the smallest objectives too.
	if c.objective != "" &&
		(result.Objective == nil || !casetest.Near(*result.Objective/casetest.Number(c.objective), 1)) {
		t.Errorf("want the objective %s in %s", c.objective, stdout.String())
	}
	if !strings.Contains(strings.Join(result.Notes, "\n"), c.note) {
		t.Errorf("want %q in the notes %q", c.note, result.Notes)
	}
	if c.start == "" {
		return
	}
	if start := readCSV(t, plan)[0]["start_clock"]; !strings.HasSuffix(start, " "+c.start+":00") {
		t.Errorf("the job starts at %q, want %s", start, c.start)
	}
}
