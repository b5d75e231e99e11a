package review

import (
	"fmt"
	"strings"

	"example.com/milp/problems"
)

// mostNamed keeps an answer to a line.
const mostNamed = 5

// Changes sums up how a schedule differs from the one that it replaces. replan may be nil.
func (c Clock) Changes(replan *problems.Replan) []Answer {
	if replan == nil {
		return nil
	}
	begun, jobs, otherMachine := 0, map[string]bool{}, 0
	for _, task := range replan.Fixed {
		if task.Start < replan.Now {
			begun++
		}
	}
	for _, move := range replan.Moved {
		jobs[move.To.Job] = true
		if move.From.Machine != move.To.Machine {
			otherMachine++
		}
	}
	answers := []Answer{{Label: "replanned", Value: "at " + c.Moment(replan.Now), Hint: fmt.Sprintf(
		"%s begun, %d pinned, %d released", Count(begun, "step"), len(replan.Fixed)-begun, len(replan.Released))}}
	moved, late := Answer{Label: "moved", Value: "nothing"}, Answer{Label: "newly late", Value: "no order"}
	if len(replan.Moved) > 0 {
		moved.Value = Count(len(replan.Moved), "step") + " of " + Count(len(jobs), "order")
		moved.Hint = fmt.Sprint(otherMachine, " to another machine")
	}
	var names []string
	for _, job := range replan.BecameLate {
		names = append(names, job.Job+" by "+c.Length(job.End-job.Due))
	}
	if len(names) > 0 {
		late.Value, late.Hint, late.Alarm = Count(len(names), "order"), firstFew(names), true
	}
	for i, jobs := range [][]string{replan.Added, replan.Cancelled} {
		if len(jobs) > 0 {
			answers = append(answers, Answer{
				Label: []string{"added", "cancelled"}[i], Value: Count(len(jobs), "order"), Hint: firstFew(jobs),
			})
		}
	}
	return append(answers, moved, late)
}

func firstFew(names []string) string {
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed)
	}
	return strings.Join(names, ", ")
}

// ChangeLists has the details of Changes.
func (c Clock) ChangeLists(replan *problems.Replan) []List {
	if replan == nil {
		return nil
	}
	late := List{Title: "newly late", Columns: []string{"order", "late by", "due", "old end", "end"}}
	for _, job := range replan.BecameLate {
		var oldEnd any
		if job.OldEnd != nil {
			oldEnd = Moment(*job.OldEnd)
		}
		late.Add(true, job.Job, Length(job.End-job.Due), Due(job.Due), oldEnd, Moment(job.End))
	}
	moved := List{Title: "moved", Columns: []string{
		"order", "step", "old start", "start", "later by", "earlier by", "machine", "old machine", "worker", "old worker",
	}}
	for _, move := range replan.Moved {
		from, to := move.From, move.To
		moved.Add(false, to.Job, float64(to.Step), Moment(from.Start), Moment(to.Start),
			positive(Length(to.Start-from.Start)), positive(Length(from.Start-to.Start)),
			to.Machine, when(from.Machine != to.Machine, from.Machine), to.Worker, when(from.Worker != to.Worker, from.Worker))
	}
	return []List{late.Trimmed(), moved.Trimmed()}
}
