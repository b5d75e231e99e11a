package milp_test

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func TestTheReadmeShowsTheRunningExample(t *testing.T) {
	readme, readmeErr := os.ReadFile("README.md")
	source, sourceErr := os.ReadFile("example_test.go")
	_, snippet, _ := strings.Cut(string(readme), "```go\n")
	snippet, _, _ = strings.Cut(snippet, "```")
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	err := errors.Join(readmeErr, sourceErr)
	if err != nil || snippet == "" || !strings.Contains(words(string(source)), words(snippet)) {
		t.Errorf("the README's Go code is not the body of Example (%v)", err)
	}
}
