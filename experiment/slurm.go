package experiment

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/milp"
)

// WriteSlurm writes a job-array script with one task for each shard. Each task
// runs command, followed by "--shard I/N". Zero shards means one for each run, up to 20.
func (c *Campaign) WriteSlurm(w io.Writer, shards int, command []string) error {
	_, jobs, err := c.layOut()
	if err != nil {
		return err
	}
	if shards < 0 {
		return badUsage("found %d shards, expected at least 1", shards)
	}
	const defaultShards, spareMinutes = 20, 2 // the spare time is for loading the instances
	shards = min(cmp.Or(shards, defaultShards), len(jobs))
	minutes := make([]float64, shards)
	for i, job := range jobs {
		limit := cmp.Or(job.contender.Options.TimeLimit, milp.DefaultTimeLimit)
		minutes[i%shards] += (limit + startUpAllowance + time.Second).Minutes()
	}
	quoted := column(command, func(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" })
	_, err = fmt.Fprintf(w, `#!/bin/sh
#SBATCH --job-name=milp-bench
#SBATCH --array=1-%[1]d
#SBATCH --cpus-per-task=%[2]d
#SBATCH --time=%.0[3]f
#SBATCH --output=milp-bench-%%A-%%a.log
# Submit this with sbatch; submitting it again makes only the missing runs.
# Afterwards, the command below with --merge in place of --shard writes the tables.
exec %[4]s --parallel 1 --shard "$SLURM_ARRAY_TASK_ID/%[1]d"
`, shards, c.threads(), math.Ceil(slices.Max(minutes))+spareMinutes, strings.Join(quoted, " "))
	return err
}
