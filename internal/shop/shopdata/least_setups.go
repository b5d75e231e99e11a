package shopdata

import "example.com/milp/internal/base/calendar"

// Run stands for the operations of one family on one machine.
type Run struct{ Machine, Family int }

// LeastSetup is what a machine needs before it can begin a Run, whatever the plan.
type LeastSetup struct {
	// First is the time if no operation comes before, and Changeover the time after one of another family.
	// Where the machine has no other family, they are equal.
	First, Changeover Ticks
	// Ops counts the operations that can be part of the run.
	Ops int

	lastOp   int
	unlisted Ticks
}

// LeastSetups covers the machines that have setups. It looks at the rows of setups, and not at all pairs of families.
func (d *Data) LeastSetups() map[Run]*LeastSetup {
	least, families := map[Run]*LeastSetup{}, make([]int, len(d.Machines))
	for o, op := range d.Ops {
		for _, mode := range op.Modes {
			if mode.Machine == None || !d.Machines[mode.Machine].HasSetups {
				continue
			}
			run := Run{mode.Machine, mode.Family}
			if least[run] == nil {
				least[run] = &LeastSetup{First: calendar.Forever, lastOp: None, unlisted: calendar.Forever}
				families[run.Machine]++
			}
			own := least[run]
			own.First = min(own.First, d.Setup(d.Machines[run.Machine].Family, &mode))
			own.unlisted = min(own.unlisted, mode.Setup)
			if own.lastOp != o {
				own.Ops, own.lastOp = own.Ops+1, o
			}
		}
	}
	rowsInto := map[Run][]int{}
	for key := range d.setups {
		into := Run{int(key.machine), int(key.to)}
		rowsInto[into] = append(rowsInto[into], int(key.from))
	}
	for run, own := range least {
		own.Changeover = calendar.Forever
		mode, listed := Mode{Machine: run.Machine, Family: run.Family}, map[int]bool{run.Family: true}
		for _, machine := range [...]int{run.Machine, None} {
			for _, from := range rowsInto[Run{machine, run.Family}] {
				if !listed[from] && least[Run{run.Machine, from}] != nil {
					own.Changeover, listed[from] = min(own.Changeover, d.Setup(from, &mode)), true
				}
			}
		}
		switch {
		case families[run.Machine] == 1:
			own.Changeover = own.First
		case len(listed) < families[run.Machine]:
			own.Changeover = min(own.Changeover, own.unlisted)
		}
	}
	return least
}
