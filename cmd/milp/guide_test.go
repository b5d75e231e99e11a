package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestThePlannersGuide saves each table of the guide under the name last given before it, and runs its commands.
func TestThePlannersGuide(t *testing.T) {
	guide, err := os.ReadFile("../../docs/planning.md")
	if err != nil {
		t.Fatal(err)
	}
	script, tables, name := "mkdir examples\ncp $EXAMPLES/export.csv examples\n", "", ""
	for i, part := range regexp.MustCompile("(?s)`(week/[a-z.]+)`|```(sh|csv)\n(.*?)```").
		FindAllStringSubmatch(strings.ReplaceAll(string(guide), "\r", ""), -1) {
		switch kind, text := part[2], part[3]; kind {
		case "csv":
			script += fmt.Sprintf("cp table%d %s\n", i, name)
			tables += fmt.Sprintf("-- table%d --\n%s", i, text)
		case "sh":
			script += regexp.MustCompile(`(?m)^milp .*`).ReplaceAllString(text, "exec $0 --strict")
		default:
			name = part[1]
		}
	}
	script += "stdout '^replanned'\nexec milp check week tuesday.xlsx\nexists monday.html tuesday.html\n"
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "guide.txtar"), []byte(script+tables), 0o600); err != nil {
		t.Fatal(err)
	}
	runScripts(t, folder)
}

// TestTheLegendInTheDocs holds each line of the excerpt to a real export.
func TestTheLegendInTheDocs(t *testing.T) {
	page, err := os.ReadFile("../../docs/exports.md")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(page), "\r", "")
	command := regexp.MustCompile(`(?m)^milp export .*\n`).FindString(text)
	script := "exec " + strings.Replace(command, "examples", "$EXAMPLES", 1)
	for _, line := range regexp.MustCompile(`(?m)^\\ .*`).FindAllString(text, -1) {
		script += "grep '^" + strings.ReplaceAll(regexp.QuoteMeta(line), "'", "''") + "$' shop.lp\n"
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "legend.txtar"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	runScripts(t, folder)
}
