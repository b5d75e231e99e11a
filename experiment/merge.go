package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrIncomplete is wrapped by the error of a report on a campaign with runs still to make.
var ErrIncomplete = errors.New("the campaign is incomplete")

// Records merges the logs in folder, of any shards, and gives the campaign's runs
// in their order. If some are missing, its error names the shards that hold them.
func (c *Campaign) Records(folder string) ([]Record, error) {
	_, jobs, err := c.layOut()
	if err != nil {
		return nil, err
	}
	logged, err := readLogs(folder)
	if err != nil {
		return nil, err
	}
	var records []Record
	var missing []int
	for i, job := range jobs {
		if record, done := logged[job.blank.key()]; done {
			records = append(records, record)
		} else {
			missing = append(missing, i)
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("%w: %d of %d runs are missing%s",
			ErrIncomplete, len(missing), len(jobs), shardsHolding(folder, missing))
	}
	return records, nil
}

// shardsHolding names shards by the way that the logs in folder divide the runs.
func shardsHolding(folder string, runs []int) string {
	names, _ := logNames(folder) // they were read a moment ago
	shards := 0
	for _, name := range names {
		var shard, of int
		if _, err := fmt.Sscanf(name, shardLogName, &shard, &of); err == nil {
			shards = max(shards, of)
		}
	}
	if shards == 0 {
		return ""
	}
	numbers := column(runs, func(run int) int { return run%shards + 1 })
	slices.Sort(numbers)
	list := column(slices.Compact(numbers), func(number int) string { return fmt.Sprintf("%d/%d", number, shards) })
	return ", in shard " + strings.Join(list, ", ")
}
