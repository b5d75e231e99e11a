package cli

import (
	"strings"
	"testing"

	"example.com/milp"
)

func TestOutputsNameTheProver(t *testing.T) {
	inFolderWith(t, nil)
	expect(t, "generate multiroute --jobs 3 -o shop.json", 0, "")
	expect(t, "solve shop.json --method cp -q -o plan.html", 0, ", proven by cp\n")
	expect(t, "pareto shop.json --method cp -q -o front.html", 0, "optimal: proven by cp,")
	expect(t, "validate shop.json --methods woa --runs 1 --iterations 1 --json -q", 0, `"proven_by": "`)
	expect(t, "generate multiroute --jobs 30 -o large.json", 0, "")
	expect(t, "solve large.json -o open.html"+quickly, 0, ", proven by search\n")
	for page, want := range map[string]string{
		"plan.html": "optimum proven by cp", "front.html": "front proven by cp", "open.html": "bound proven by search",
	} {
		if !strings.Contains(content(t, page), want) {
			t.Errorf("%s lacks %q", page, want)
		}
	}
}

func TestCPIsListedWhereItApplies(t *testing.T) {
	expect(t, "solve --help", 0, "cp (the constraint prover)")
	for problem, want := range map[string]int{"multiroute": 2, "dualresource": 1, "hybridflow": 1, "flowshop": 0} {
		var listing strings.Builder
		for _, p := range milp.Problems() {
			if p.Name == problem {
				describeProblem(&listing, p)
			}
		}
		if got := strings.Count(listing.String(), "\n  cp\t"); got != want {
			t.Errorf("%s lists cp %d times, want %d", problem, got, want)
		}
	}
}
