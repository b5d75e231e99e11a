package annotate

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/testkit/casetest"
)

func labelsOf(texts []string) (labels []label) {
	for i, text := range texts {
		labels = append(labels, label{text, "job", i + 1})
	}
	return labels
}

func TestSpelling(t *testing.T) {
	texts := []string{"A b", "A_b", "WO-101", "Fräse 2", "سفارش ۱", "M1 دستگاه", "(*)", strings.Repeat("long ", 9), "1.5"}
	want := []string{"A_b#1", "A_b", "WO_101", "Frase_2", "job#5", "M1#6", "job#7", "long_long_long_l#8", "1.5"}
	words := spell(labelsOf(texts), 20)
	for i, text := range texts {
		if words[text] != want[i] {
			t.Errorf("%q is spelled %q, want %q", text, words[text], want[i])
		}
	}
}

func TestWordsAreSafeAndDistinct(t *testing.T) {
	safe := regexp.MustCompile(`^[A-Za-z0-9_.#]{1,12}$`)
	text := rapid.StringOfN(rapid.RuneFrom([]rune("ab1#_ ,(\n\xffäم机")), 1, 12, -1)
	casetest.Seeded(t, 300, func(t *rapid.T) {
		texts, taken := rapid.SliceOfNDistinct(text, 1, 30, rapid.ID).Draw(t, "texts"), map[string]bool{}
		for text, word := range spell(labelsOf(texts), 8) {
			if taken[word] || !safe.MatchString(word) {
				t.Fatalf("%q is spelled %q", text, word)
			}
			taken[word] = true
		}
	})
}
