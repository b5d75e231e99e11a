package schema

import (
	"fmt"
	"strings"
)

// Unknown is the error for a name that is not among the known ones. It
// suggests the nearest.
func Unknown(what, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q: there are none", what, name)
	}
	list := strings.Join(known, ", ")
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Errorf("unknown %s %q; did you mean %q? Expected one of %s", what, name, nearest, list)
	}
	return fmt.Errorf("unknown %s %q; expected one of %s", what, name, list)
}

// Nearest is the known name that a misspelt one most likely meant, or "".
func Nearest(name string, known []string) string {
	const longestName = 64
	if len(name) > longestName {
		return ""
	}
	nearest, least := "", longestName
	for _, candidate := range known {
		distance := editDistance([]rune(strings.ToLower(name)), []rune(strings.ToLower(candidate)))
		if distance < least && distance <= (len(candidate)+1)/2 {
			nearest, least = candidate, distance
		}
	}
	return nearest
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
