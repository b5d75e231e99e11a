package experiment

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp"
	"example.com/milp/problems"
)

// Instance is an instance with the name that it has in tables.
type Instance struct {
	Name string
	// Path is the file that it was read from, or empty.
	Path string
	// Size names the instances that a campaign's tables take together. It defaults to Name.
	Size string
	Data problems.Instance
}

// LoadInstances reads files, the instances in folders, and the matches of
// patterns such as "cases/*.json". Each is named after its file.
func LoadInstances(patterns []string, options milp.LoadOptions) ([]Instance, error) {
	var paths []string
	for _, pattern := range patterns {
		found, err := expand(pattern)
		if err != nil {
			return nil, usageError{err}
		}
		for _, path := range found {
			path = filepath.Clean(path)
			if !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	uses := map[string]int{}
	for _, path := range paths {
		uses[stem(path)]++
	}
	var instances []Instance
	for _, path := range paths {
		data, err := milp.LoadWith(path, options)
		if err != nil {
			return nil, usageError{err}
		}
		name := stem(path)
		if uses[name] > 1 {
			name = filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		}
		instances = append(instances, Instance{Name: name, Path: path, Data: data})
	}
	return instances, nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func expand(pattern string) ([]string, error) {
	info, err := os.Stat(pattern)
	if err != nil {
		if matches, _ := filepath.Glob(pattern); len(matches) > 0 {
			return matches, nil
		}
		return nil, fmt.Errorf("%s: no such file, and no file matches it", pattern)
	}
	if !info.IsDir() || holdsTables(pattern) {
		return []string{pattern}, nil
	}
	entries, err := os.ReadDir(pattern)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		path := filepath.Join(pattern, entry.Name())
		known := slices.Contains([]string{".json", ".xlsx", ".fjs", ".fsp", ".txt"}, strings.ToLower(filepath.Ext(path)))
		hidden := strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$")
		if !hidden && (known && !entry.IsDir() || holdsTables(path)) {
			paths = append(paths, path)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no instance (.json, .xlsx, .fjs, .fsp, .txt or a folder of CSV tables)",
			pattern)
	}
	return paths, nil
}

// holdsTables reports whether a folder is itself one instance.
func holdsTables(folder string) bool {
	entries, _ := os.ReadDir(folder)
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return strings.EqualFold(entry.Name(), "operations.csv")
	})
}

// digest identifies an instance's content.
func digest(inst problems.Instance) (string, error) {
	hash := sha256.New()
	// The compact form has no layout that a later release could change.
	err := json.NewEncoder(hash).Encode(inst)
	return hex.EncodeToString(hash.Sum(nil)[:8]), err
}

func problemOf(inst problems.Instance) milp.Problem {
	for _, problem := range milp.Problems() {
		if problem.Name == inst.Problem() {
			return problem
		}
	}
	return milp.Problem{}
}

// warningsOf lists what reading the instances ignored or guessed.
func warningsOf(instances []Instance) (warnings []string) {
	for _, inst := range instances {
		warnings = append(warnings, problems.SourceOf(inst.Data).Warnings...)
	}
	return warnings
}
