package milp_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp"
	"example.com/milp/experiment"
	"example.com/milp/internal/testkit/casetest"
)

// The files in testdata/format1 are frozen: every later release must open them whole.
func frozen(name string) string { return filepath.Join("testdata", "format1", name) }

// wantWhole checks that what was read holds all that the file did.
func wantWhole(t *testing.T, original []byte, loaded any) {
	t.Helper()
	again, err := json.Marshal(loaded)
	var want, got any
	if err := errors.Join(err, json.Unmarshal(original, &want), json.Unmarshal(again, &got)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("reading changed the content:\n%s", diff)
	}
}

func readFrozen(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(frozen(name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestFormat1InstancesAndResultsOpenWhole(t *testing.T) {
	for _, problem := range []string{"tou", "multiroute", "dualresource", "flowshop", "hybridflow"} {
		t.Run(problem, func(t *testing.T) {
			for _, container := range []string{".json", ".xlsx", "-tables"} {
				var written bytes.Buffer
				if err := milp.WriteJSON(&written, mustLoad(t, frozen(problem+container))); err != nil {
					t.Fatal(err)
				}
				wantWhole(t, readFrozen(t, problem+".json"), json.RawMessage(written.Bytes()))
			}
			inst := mustLoad(t, frozen(problem+".json"))
			result, err := milp.LoadResult(frozen(problem+"-result.json"), inst, milp.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			wantWhole(t, readFrozen(t, problem+"-result.json"), result)
			if verdict := inst.Check(result.Schedule); !verdict.Valid() || !casetest.Near(verdict.Objective, *result.Objective) {
				t.Errorf("the result's %v is now %+v", *result.Objective, verdict)
			}
		})
	}
}

func TestAFormat1FrontOpensWhole(t *testing.T) {
	front, err := milp.LoadFront(frozen("multiroute-front.json"))
	if err != nil {
		t.Fatal(err)
	}
	wantWhole(t, readFrozen(t, "multiroute-front.json"), front)
}

func TestAFormat1CampaignOpensWholeAndNeedsNoRun(t *testing.T) {
	records, err := experiment.ReadLog(frozen("campaign/runs.jsonl"))
	lines := bytes.Split(bytes.TrimSpace(readFrozen(t, "campaign/runs.jsonl")), []byte("\n"))
	if err != nil || len(records) != len(lines) {
		t.Fatalf("read %d of %d runs, %v", len(records), len(lines), err)
	}
	for i, line := range lines {
		wantWhole(t, line, records[i])
	}
	campaign, err := experiment.LoadPlan(frozen("plan.json"), false)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := campaign.Report(frozen("campaign")); err != nil {
		t.Error(err)
	}
}
