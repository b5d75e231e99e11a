package main

import (
	"bufio"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestACampaignKilledThreeTimesGivesTheSameTables(t *testing.T) {
	t.Chdir(t.TempDir())
	const plan = `{"generate": [{"problem": "multiroute", "jobs": [8, 10]}], "methods": ["woa", "pso"],
		"seeds": [1, 2, 3, 4, 5, 6], "iterations": 60}`
	if err := os.WriteFile("plan.json", []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	for range 3 {
		killAfterARun(t, exec.Command("milp", "bench", "plan.json", "-o", "killed"))
	}
	if diff := cmp.Diff(finish(t, "whole"), finish(t, "killed")); diff != "" {
		t.Error(diff)
	}
}

func killAfterARun(t *testing.T, command *exec.Cmd) {
	t.Helper()
	progress, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	bufio.NewScanner(progress).Scan()
	_, _ = command.Process.Kill(), command.Wait()
}

// finish completes the campaign, and gives its tables without their times, and the length of its log.
func finish(t *testing.T, folder string) []any {
	t.Helper()
	if output, err := exec.Command("milp", "bench", "plan.json", "-o", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	untimed := func(name string) [][]string {
		rows, err := csv.NewReader(strings.NewReader(read(name))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		seconds := slices.Index(rows[0], "seconds")
		for _, row := range rows {
			row[seconds] = ""
		}
		return rows
	}
	logged := strings.Count(read("runs.jsonl"), "\n")
	return []any{untimed("results.csv"), untimed("summary.csv"), read("tests.csv"), logged}
}
