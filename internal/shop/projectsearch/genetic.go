package projectsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/shopdata"
)

// The tuned numbers of the search.
const (
	// A small population converges within milliseconds. Each next one is larger by a factor, so that
	// one of them suits any budget, until its lists would have more than mostEntries.
	firstSize, growth, mostEntries = 16, 2, 1 << 21
	// A population has converged after so many generations in which no member became shorter.
	patience = 12
	// So many activities of a child are shifted. Justification undoes most shifts.
	shifts = 2
)

// population holds members that each mate with any other, and give way to their child unless that is longer.
type population struct {
	*project
	run               *heuristics.Run
	breeders          []*breeder
	members, children []member
}

// Solve searches until the run ends. It reports false, and does nothing, if the shop is more than a project.
// An iteration is one generation. A population that has converged makes way for a new and larger one.
func Solve(d *shopdata.Data, run *heuristics.Run) bool {
	project, fits := newProject(d)
	if !fits {
		return false
	}
	p := &population{project: project, run: run, breeders: make([]*breeder, run.Threads)}
	run.Parallel(func(w *heuristics.Worker) { p.breeders[w.ID] = newBreeder(project, w) })
	p.restart(max(firstSize, run.Threads))
	idle := 0
	for range run.Iterate() {
		idle++
		if p.generate() {
			idle = 0
		}
		if idle > patience {
			p.restart(min(growth*len(p.members), max(len(p.members), mostEntries/len(p.activities))))
			idle = 0
		}
	}
	return true
}

// restart makes new members. It makes one even if the run has stopped.
func (p *population) restart(size int) {
	for len(p.members) < size {
		p.members, p.children = append(p.members, newMember(p.project)), append(p.children, newMember(p.project))
	}
	p.forEach(func(b *breeder, i int) { b.construct(&p.members[i]) })
}

// generate reports whether some child is shorter than its father.
func (p *population) generate() (improved bool) {
	size := len(p.members)
	p.forEach(func(b *breeder, i int) {
		if i == 0 {
			if schedule := b.worker.Imported(); schedule != nil {
				b.lists[forward] = p.read(schedule)
				b.develop(&p.children[i], forward)
				return
			}
		}
		b.breed(&p.children[i], &p.members[i], &p.members[(i+1+b.rng.IntN(size-1))%size])
	})
	for i, child := range p.children {
		improved = improved || child.makespan < p.members[i].makespan
		if child.makespan <= p.members[i].makespan {
			p.members[i], p.children[i] = child, p.members[i]
		}
	}
	return improved
}

// forEach gives each worker its own members, so that a run repeats.
func (p *population) forEach(work func(b *breeder, i int)) {
	p.run.Parallel(func(w *heuristics.Worker) {
		for i := w.ID; i < len(p.members) && (i == 0 || !p.run.Stopped()); i += p.run.Threads {
			work(p.breeders[w.ID], i)
		}
	})
}
