// Package examples holds a small, believable instance of each problem.
package examples

import (
	"embed"
	"fmt"
)

//go:embed *.json
var files embed.FS

// JSON gives the text of a problem's example, such as "tou".
func JSON(problem string) (string, error) {
	text, err := files.ReadFile(problem + ".json")
	if err != nil {
		return "", fmt.Errorf("no example of the problem %q: %w", problem, err)
	}
	return string(text), nil
}
