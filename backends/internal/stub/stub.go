// Package stub builds false solver libraries for tests.
package stub

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Library compiles C source into a shared library and returns its path. It
// skips the test where there is no C compiler.
func Library(t *testing.T, source string) string {
	t.Helper()
	compiler, err := exec.LookPath("cc")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("a false library needs a C compiler")
	}
	path := filepath.Join(t.TempDir(), "stub.so")
	cmd := exec.Command(compiler, "-shared", "-fPIC", "-x", "c", "-o", path, "-")
	cmd.Stdin = strings.NewReader(source)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return path
}

// File writes content to a new file and returns its path.
func File(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "stub")
	if err := os.WriteFile(path, content, 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}
