package program

import (
	"slices"
	"strings"
	"testing"
)

func TestAFileNameNeverBecomesMoreWords(t *testing.T) {
	words, err := Split(`python3  "my solver.py" --in={instance} '' C:\x`, strings.NewReplacer("{instance}", "a b; 'c"))
	if want := []string{"python3", "my solver.py", "--in=a b; 'c", "", `C:\x`}; err != nil || !slices.Equal(words, want) {
		t.Errorf("got %q, %v", words, err)
	}
}

func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"a b", `"open`, " ", `a'b c'd`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, command string) {
		if words, err := Split(command, strings.NewReplacer()); (err == nil) == (len(words) == 0) {
			t.Errorf("got %q with %v", words, err)
		}
	})
}
