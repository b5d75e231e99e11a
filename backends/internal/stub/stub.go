// Package stub builds false solver libraries for tests.
package stub

import (
	"fmt"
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

// EmptyCache gives the test a cache folder of its own.
func EmptyCache(t *testing.T) {
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
}

// Pip empties the cache and stands in for pip, so that a test of installing needs no network. It prints
// "fetched" and unpacks a wheel that has a link to library in dir.
func Pip(t *testing.T, dir, library string) {
	t.Helper()
	if _, err := os.Stat("/bin/sh"); err != nil {
		t.Skip("the stand-in for pip needs a shell")
	}
	script := File(t, fmt.Appendf(nil, `#!/bin/sh
		while [ $# -gt 0 ] && [ "$1" != --target ]; do shift; done
		[ $# = 0 ] && exit
		echo fetched; mkdir -p "$2/%s" && ln -s %q "$2/%[1]s/"`, dir, library))
	if err := os.Rename(script, filepath.Join(filepath.Dir(script), "python3")); err != nil {
		t.Fatal(err)
	}
	EmptyCache(t)
	t.Setenv("PATH", filepath.Dir(script)+":"+os.Getenv("PATH"))
}
