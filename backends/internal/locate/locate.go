// Package locate finds a solver's library or program on this machine.
package locate

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.com/milp/backends"
)

// A Search describes where one solver may be.
type Search struct {
	Solver string   // its name in messages
	Env    string   // a variable that names the file or its folder
	Names  []string // patterns for the file's name
	Dirs   []string // folders to try after the one that holds this program
	Remedy string
}

// A Finder remembers the files that it has opened. The zero value is ready to use.
type Finder[T any] struct {
	opened sync.Map
}

// Find returns what open makes of the first candidate that it accepts.
func (f *Finder[T]) Find(s Search, open func(path string) (*T, error)) (*T, error) {
	var report strings.Builder
	var empty []string
	places, remedy := s.places()
	for _, place := range places {
		files := FilesAt(place, s.Names)
		if len(files) == 0 {
			empty = append(empty, place)
		}
		for _, file := range files {
			if found, ok := f.opened.Load(file); ok {
				return found.(*T), nil
			}
			found, err := open(file)
			if err == nil {
				f.opened.Store(file, found)
				return found, nil
			}
			fmt.Fprintf(&report, "\n  cannot use %s: %v", file, err)
		}
	}
	if len(empty) > 0 {
		fmt.Fprintf(&report, "\n  no %s at %s", s.Names[0], strings.Join(empty, ", "))
	}
	return nil, fmt.Errorf("%s: %w%s\n  %s", s.Solver, backends.ErrNotFound, report.String(), remedy)
}

func (s Search) places() (places []string, remedy string) {
	if chosen := os.Getenv(s.Env); chosen != "" {
		if absolute, err := filepath.Abs(chosen); err == nil {
			chosen = absolute
		}
		return []string{chosen}, fmt.Sprintf("%s is set, so nothing else was tried: correct it, or unset it and %s", s.Env,
			s.Remedy)
	}
	for _, dir := range append(besideProgram(), s.Dirs...) {
		// A relative folder would load code from the working directory.
		if filepath.IsAbs(dir) && !slices.Contains(places, dir) {
			places = append(places, dir)
		}
	}
	return places, fmt.Sprintf("to get it, %s; or set %s to its path", s.Remedy, s.Env)
}

// FilesAt returns place itself if it is a file, or the files in it that match one of names.
func FilesAt(place string, names []string) []string {
	if info, err := os.Stat(place); err == nil && !info.IsDir() {
		return []string{place}
	}
	var files []string
	for _, name := range names {
		// Unlike filepath.Glob, this does not take the folder's own name for a pattern.
		matches, _ := fs.Glob(os.DirFS(place), name)
		for _, match := range matches {
			file := filepath.Join(place, match)
			if info, err := os.Stat(file); err == nil && !info.IsDir() {
				files = append(files, file)
			}
		}
	}
	return files
}

func besideProgram() []string {
	program, err := os.Executable()
	if err != nil {
		return nil
	}
	if target, err := filepath.EvalSymlinks(program); err == nil {
		program = target
	}
	return []string{filepath.Dir(program), filepath.Join(filepath.Dir(program), "lib")}
}

// CacheDir returns this project's folder in the user's cache.
func CacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("finding the cache folder: %w", err)
	}
	return filepath.Join(dir, "milp"), nil
}

// LibraryNames returns the usual file names of the shared library base.
func LibraryNames(base string) []string {
	switch runtime.GOOS {
	case "windows":
		return []string{base + ".dll", "lib" + base + ".dll"}
	case "darwin":
		return []string{"lib" + base + ".dylib", "lib" + base + ".*.dylib"}
	}
	return []string{"lib" + base + ".so", "lib" + base + ".so.*"}
}

// LibraryDirs returns the usual folders of shared libraries, with those of
// Homebrew and conda.
func LibraryDirs() []string {
	conda := os.Getenv("CONDA_PREFIX")
	switch runtime.GOOS {
	case "windows":
		return append(filepath.SplitList(os.Getenv("PATH")), filepath.Join(conda, "Library", "bin"))
	case "darwin":
		return append(filepath.SplitList(os.Getenv("DYLD_LIBRARY_PATH")),
			"/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib", filepath.Join(conda, "lib"))
	}
	dirs := append(filepath.SplitList(os.Getenv("LD_LIBRARY_PATH")), "/usr/local/lib", "/usr/local/lib64")
	if machine, ok := map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH]; ok {
		dirs = append(dirs, "/usr/lib/"+machine+"-linux-gnu")
	}
	return append(dirs, "/usr/lib64", "/usr/lib", "/home/linuxbrew/.linuxbrew/lib", filepath.Join(conda, "lib"))
}
