package experiment

import (
	"os"
	"path/filepath"
	"testing"
)

// The plan is read but not loaded: a fuzzed one could name any file.
func FuzzReadPlan(f *testing.F) {
	f.Add(`{"generate": [{"problem": "tou", "jobs": [2, "3"]}], "methods": ["exact", {"external": "x"}],
		"backends": ["a"], "time_limit": 2, "quick": {"seeds": [1]}}`, true)
	f.Add(`{"methods": [null, 1], "time_limit": null}`, false)
	f.Add(`null`, true)
	f.Fuzz(func(t *testing.T, content string, quick bool) {
		path := filepath.Join(t.TempDir(), "plan.json")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		p, err := readPlan(path, quick)
		if err != nil {
			return
		}
		if contenders, err := p.contenders(); err == nil && len(contenders) < len(p.Methods) {
			t.Errorf("%d contenders from %d methods", len(contenders), len(p.Methods))
		}
	})
}
