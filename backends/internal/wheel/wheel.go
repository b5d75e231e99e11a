// Package wheel takes a solver's library from a Python wheel into the user's cache.
package wheel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"example.com/milp/backends/internal/locate"
)

// A Wheel is one release of a Python package that holds a solver's library.
type Wheel struct {
	Package, Version string
	Folder           string   // its folder in the cache, before the version
	Dirs             []string // the folders in it that hold the library, on any system
	Names            []string // patterns for the library's name
}

func (w Wheel) root() (string, error) {
	cache, err := locate.CacheDir()
	return filepath.Join(cache, w.Folder+"-"+w.Version), err
}

// LibraryDirs returns the folders that hold the library once it is installed.
func (w Wheel) LibraryDirs() []string {
	root, err := w.root()
	if err != nil {
		return nil
	}
	var dirs []string
	for _, dir := range w.Dirs {
		dirs = append(dirs, filepath.Join(root, dir))
	}
	return dirs
}

// Install returns the path of a library in the cache that load accepts. If there is none yet, it
// fetches the wheel with pip, whose output goes to log.
func Install[T any](ctx context.Context, w Wheel, log io.Writer, load func(path string) (*T, error)) (string, error) {
	root, err := w.root()
	if err != nil {
		return "", err
	}
	installed := func() (string, error) {
		failure := fmt.Errorf("no %s in %s", w.Names[0], root)
		for _, dir := range w.LibraryDirs() {
			for _, path := range locate.FilesAt(dir, w.Names) {
				_, err := load(path)
				if err == nil {
					return path, nil
				}
				failure = fmt.Errorf("cannot use %s: %w", path, err)
			}
		}
		return "", failure
	}
	if path, err := installed(); err == nil {
		return path, nil
	}
	// The wheel is unpacked beside root and then renamed, so that no other process sees half of it.
	if err := os.MkdirAll(filepath.Dir(root), 0o755); err != nil {
		return "", err
	}
	staging, err := os.MkdirTemp(filepath.Dir(root), "download-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	unpacked, err := w.fetch(ctx, staging, log)
	if err != nil {
		return "", err
	}
	if path, err := installed(); err == nil {
		return path, nil // another process was faster
	}
	if err := os.RemoveAll(root); err != nil {
		return "", err
	}
	if err := os.Rename(unpacked, root); err != nil {
		return "", err
	}
	return installed()
}

// fetch unpacks the wheel below dir, which must be empty because Python imports from its working directory.
func (w Wheel) fetch(ctx context.Context, dir string, log io.Writer) (unpacked string, err error) {
	python, err := findPython(ctx, dir)
	if err != nil {
		return "", err
	}
	unpacked = filepath.Join(dir, w.Folder)
	pip := exec.CommandContext(ctx, python, "-m", "pip", "install", "--no-deps", "--only-binary", ":all:",
		"--disable-pip-version-check", "--no-input", "--target", unpacked, w.Package+"=="+w.Version)
	pip.Dir, pip.Stdout, pip.Stderr = dir, log, log
	pip.Env = append(os.Environ(), "PIP_ROOT_USER_ACTION=ignore", "PIP_USER=0", "PIP_REQUIRE_VIRTUALENV=0")
	if err := pip.Run(); err != nil {
		return "", fmt.Errorf("pip could not fetch %s %s: %w", w.Package, w.Version, err)
	}
	return unpacked, nil
}

func findPython(ctx context.Context, dir string) (string, error) {
	for _, name := range []string{"python3", "python", "py"} {
		probe := exec.CommandContext(ctx, name, "-m", "pip", "--version")
		probe.Dir = dir
		if probe.Run() == nil {
			return name, nil
		}
	}
	return "", errors.Join(ctx.Err(), errors.New("no Python with pip was found (Debian: apt-get install python3-pip)"))
}
