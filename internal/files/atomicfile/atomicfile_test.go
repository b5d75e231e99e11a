package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func TestAFailedWriteLeavesTheEarlierFileAndNothingElse(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "plan.json")
	if err := Write(path, text("first", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, text(strings.Repeat("half", 1<<16), syscall.ENOSPC))
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path) {
		t.Errorf("error = %v, want the path and the full disk", err)
	}
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(folder)
	if string(content) != "first" || len(entries) != 1 {
		t.Errorf("content %.10q among %d files, want the first content alone", content, len(entries))
	}
}

func TestALinkStaysALink(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	if err := Write(link, text("new", nil)); err != nil {
		t.Fatal(err)
	}
	if content, _ := os.ReadFile(target); string(content) != "new" {
		t.Errorf("the link's target holds %q", content)
	}
}

func TestCheckWritableNamesTheCause(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		folder: "it is a folder",
		filepath.Join(folder, "absent", "plan.json"): "does not exist",
	} {
		if err := CheckWritable(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("CheckWritable(%s) = %v, want %q", path, err, want)
		}
	}
	if err := CheckWritable(filepath.Join(folder, "plan.json")); err != nil {
		t.Error(err)
	}
}
