package experiment

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/rogpeppe/go-internal/lockedfile"

	"example.com/milp"
	"example.com/milp/internal/files/jsonout"
)

// logFormat is the version of the logs that this release writes.
const logFormat = 1

// Record is one line of a campaign's log.
type Record struct {
	Format int `json:"format"`
	// Version is the release that made the run.
	Version  string `json:"version"`
	Instance string `json:"instance"`
	// Digest identifies the instance's content, so that an edited one is run again.
	Digest    string   `json:"digest"`
	Contender string   `json:"contender"`
	Seed      uint64   `json:"seed"`
	Settings  Settings `json:"settings"`
	Outcome
}

// Settings are what a run was asked to do.
type Settings struct {
	Method      string            `json:"method,omitempty"`
	StartWith   string            `json:"start_with,omitempty"`
	Command     string            `json:"command,omitempty"`
	Formulation string            `json:"formulation,omitempty"`
	Backend     string            `json:"backend,omitempty"`
	Seconds     float64           `json:"time_limit"`
	Gap         float64           `json:"gap"`
	Threads     int               `json:"threads"`
	Iterations  int               `json:"iterations,omitempty"`
	Evaluations int               `json:"evaluations,omitempty"`
	FullTime    bool              `json:"full_time,omitempty"`
	Scenarios   int               `json:"scenarios,omitempty"`
	Params      map[string]string `json:"params,omitempty"`
	Pareto      bool              `json:"pareto,omitempty"`
	Points      int               `json:"points,omitempty"`
	// Proof marks the run that [Campaign].ProofTimeLimit adds, which is no contender's.
	Proof bool `json:"proof,omitempty"`
}

func newRecord(instance, digest string, contender Contender, goal goal, seed uint64) Record {
	o := contender.Options
	if o.Heuristic != nil && o.StartWith == "" {
		o.Method = o.Heuristic.Name
	}
	return Record{
		Format: logFormat, Version: milp.Version, Instance: instance, Digest: digest,
		Contender: contender.label(), Seed: seed,
		Settings: Settings{
			Method: o.Method, Command: contender.Command, Formulation: o.Formulation, Backend: o.Backend,
			StartWith: o.StartWith, Seconds: cmp.Or(o.TimeLimit, milp.DefaultTimeLimit).Seconds(),
			Gap: cmp.Or(o.Gap, milp.DefaultGap), Threads: o.Threads,
			Iterations: o.Iterations, Evaluations: o.Evaluations, FullTime: o.FullTime,
			Scenarios: o.Scenarios, Params: o.Params, Pareto: goal.pareto, Points: goal.points,
		},
	}
}

// key is equal for two records of the same run.
func (r Record) key() string {
	return fmt.Sprintf("%q %s %q %d %+v", r.Instance, r.Digest, r.Contender, r.Seed, r.Settings)
}

// logFile is a shard's log. Its lock keeps a second process from repeating the first one's runs.
type logFile struct {
	lock *lockedfile.File

	mu     sync.Mutex
	file   *os.File
	broken error // after a failed write, another would leave a partial line in the middle
}

const shardLogName = "runs-%d-of-%d.jsonl"

func openLog(folder string, shard, shards int) (*logFile, error) {
	path := filepath.Join(folder, "runs.jsonl")
	if shards > 1 {
		path = filepath.Join(folder, fmt.Sprintf(shardLogName, shard, shards))
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, usageError{err}
	}
	// The lock is on a file of its own, since Windows would keep others from reading a locked log.
	lock, err := lockedfile.Create(filepath.Join(folder, "."+filepath.Base(path)+".lock"))
	if err != nil {
		return nil, usageError{err}
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, errors.Join(usageError{err}, lock.Close())
	}
	log := &logFile{file: file, lock: lock}
	if err := log.dropPartialLine(); err != nil {
		log.close()
		return nil, err
	}
	return log, nil
}

// dropPartialLine removes what a killed process left of its last record, and moves to the end.
func (l *logFile) dropPartialLine() error {
	content, err := io.ReadAll(l.file)
	if err != nil {
		return err
	}
	whole := int64(bytes.LastIndexByte(content, '\n') + 1)
	_, err = l.file.Seek(whole, io.SeekStart)
	return errors.Join(err, l.file.Truncate(whole))
}

// append puts a record on disk, then calls done before the next can follow.
func (l *logFile) append(record Record, done func()) error {
	line, err := jsonout.Marshal(record)
	if err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.broken == nil {
		_, err = l.file.Write(append(line, '\n'))
		l.broken = errors.Join(err, l.file.Sync())
	}
	if l.broken == nil {
		done()
	}
	return l.broken
}

// close has nothing to report: every record was synced.
func (l *logFile) close() { _, _ = l.file.Close(), l.lock.Close() }

// logNames lists the logs in a folder.
func logNames(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var names []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), "runs") && strings.HasSuffix(entry.Name(), ".jsonl") {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// readLogs gives the runs of every log in a folder, by key.
func readLogs(folder string) (map[string]Record, error) {
	names, err := logNames(folder)
	if err != nil {
		return nil, usageError{err}
	}
	records := map[string]Record{}
	for _, name := range names {
		found, err := ReadLog(filepath.Join(folder, name))
		if err != nil {
			return nil, usageError{err}
		}
		for _, record := range found {
			if _, seen := records[record.key()]; !seen {
				records[record.key()] = record
			}
		}
	}
	return records, nil
}

// ReadLog reads one log. It leaves out a last line that was cut short.
func ReadLog(path string) ([]Record, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var records []Record
	for i, line := range slices.Collect(bytes.Lines(content)) {
		if !bytes.HasSuffix(line, []byte("\n")) || len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var record Record
		err := json.Unmarshal(line, &record)
		switch {
		case record.Format > logFormat:
			return nil, fmt.Errorf("%s: line %d has format %d, and this release reads format %d: use a later release",
				path, i+1, record.Format, logFormat)
		case err != nil:
			return nil, fmt.Errorf("%s: line %d is damaged (%w); delete it, and its run is made again", path, i+1, err)
		}
		records = append(records, record)
	}
	return records, nil
}
