package rules

import (
	"slices"
	"strings"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Link is a row of a table precedences.
type Link struct{ Before, After string }

// CycleFaults strikes out the jobs that can start, and names one cycle among the rest.
func CycleFaults[P any](inst any, precedences []P, linkOf func(P) Link) problems.Faults {
	links, waits, followers := make([]Link, len(precedences)), map[string]int{}, map[string][]string{}
	for i, precedence := range precedences {
		link := linkOf(precedence)
		links[i], followers[link.Before] = link, append(followers[link.Before], link.After)
		waits[link.After]++
	}
	var free []string
	for job := range followers {
		if waits[job] == 0 {
			free = append(free, job)
		}
	}
	for i := 0; i < len(free); i++ {
		for _, follower := range followers[free[i]] {
			waits[follower]--
			if waits[follower] == 0 {
				free = append(free, follower)
			}
		}
	}
	blockedBy, row := map[string]int{}, -1
	for i, link := range links {
		if waits[link.Before] > 0 {
			blockedBy[link.After], row = i, i
		}
	}
	if row < 0 {
		return nil
	}
	// Going back from any blocked job for long enough ends on a cycle.
	for range len(blockedBy) {
		row = blockedBy[links[row].Before]
	}
	return problems.Faults{schema.FaultAt(inst, "precedences", row, "",
		"found the cycle %s, expected an order in which the jobs can run", describeCycle(links, row, blockedBy))}
}

func describeCycle(links []Link, row int, blockedBy map[string]int) string {
	const shown = 12
	last := links[row].After
	cycle := []string{last}
	for job := links[row].Before; job != last; job = links[blockedBy[job]].Before {
		cycle = append(cycle, job)
	}
	slices.Reverse(cycle)
	if len(cycle) > shown {
		cycle = append(cycle[:shown], "…", last)
	}
	return last + " → " + strings.Join(cycle, " → ")
}
