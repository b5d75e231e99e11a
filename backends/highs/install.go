package highs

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

// pinnedVersion is the release of the highsbox wheel that Install fetches.
const pinnedVersion = "1.15.1"

// Install puts HiGHS in the user's cache, where [Backend] finds it, and
// returns the library's path. It fetches the highsbox wheel with pip, whose
// output goes to log, unless a working copy is already there. Python is not
// needed afterwards.
func Install(ctx context.Context, log io.Writer) (path string, err error) {
	root, err := installRoot()
	if err != nil {
		return "", err
	}
	if path, err := installedIn(root); err == nil {
		return path, nil
	}
	if err := fetchInto(ctx, root, log); err != nil {
		return "", fmt.Errorf("installing HiGHS: %w\n  without pip, get HiGHS %s or later from Homebrew, conda or "+
			"its own releases, and set MILP_HIGHS_LIB to the library's path", err, oldestVersion)
	}
	return installedIn(root)
}

func installRoot() (string, error) {
	cache, err := locate.CacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(cache, "highs-"+pinnedVersion), nil
}

func installedIn(root string) (string, error) {
	failure := fmt.Errorf("no HiGHS library in %s", root)
	for _, dir := range wheelDirs(root) {
		path := filepath.Join(dir, locate.LibraryNames("highs")[0])
		if _, err := os.Stat(path); err != nil {
			continue
		}
		_, err := load(path)
		if err == nil {
			return path, nil
		}
		failure = fmt.Errorf("cannot use %s: %w", path, err)
	}
	return "", failure
}

// fetchInto unpacks the wheel beside root and then renames it, so that no
// other process sees half of it.
func fetchInto(ctx context.Context, root string, log io.Writer) error {
	if err := os.MkdirAll(filepath.Dir(root), 0o755); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(filepath.Dir(root), "download-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	// Python imports from its working directory, so it gets an empty one.
	python, err := findPython(ctx, staging)
	if err != nil {
		return err
	}
	unpacked := filepath.Join(staging, "highs")
	pip := exec.CommandContext(ctx, python, "-m", "pip", "install", "--no-deps", "--only-binary", ":all:",
		"--disable-pip-version-check", "--no-input", "--target", unpacked, "highsbox=="+pinnedVersion)
	pip.Dir, pip.Stdout, pip.Stderr = staging, log, log
	pip.Env = append(os.Environ(), "PIP_ROOT_USER_ACTION=ignore", "PIP_USER=0", "PIP_REQUIRE_VIRTUALENV=0")
	if err := pip.Run(); err != nil {
		return fmt.Errorf("pip could not fetch highsbox %s: %w", pinnedVersion, err)
	}
	if _, err := installedIn(root); err == nil {
		return nil // another process was faster
	}
	if err := os.RemoveAll(root); err != nil {
		return err
	}
	return os.Rename(unpacked, root)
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
