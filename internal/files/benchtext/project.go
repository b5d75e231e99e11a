package benchtext

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/numeral"
)

// ProjectFormat is the name that --format has for PSPLIB's projects.
const ProjectFormat = "sm"

// The captions of the sections that are read, in lower case and without spaces.
const (
	precedenceSection = "precedencerelations:"
	requestSection    = "requests/durations:"
	capacitySection   = "resourceavailabilities:"
)

// Project is a resource-constrained project.
type Project struct {
	// Activities lack the dummies that stand for the project's start and end.
	Activities []Activity
	Capacities []float64
	// CapacityLine is where the capacities stand.
	CapacityLine int
	// Problem can hold it, and Reading says in words how the file was understood.
	Problem, Reading string
}

// Activity is a job with one step and no machine.
type Activity struct {
	Number int
	Time   float64
	// Demands has an entry for each resource.
	Demands    []float64
	Successors []int
	// Line is where its time and demands stand, and SuccessorLine where its successors do.
	Line, SuccessorLine int
}

// IsProject reports whether a text is to be read by ParseProject.
func IsProject(text string, request Request) bool {
	const top = 10_000
	if request.Format != "" {
		return request.Format == ProjectFormat
	}
	return request.Extension == ".sm" || strings.Contains(text[:min(len(text), top)], "PRECEDENCE RELATIONS:")
}

// ParseProject reads PSPLIB's layout for projects with one mode and renewable resources.
func ParseProject(text string) (Project, error) {
	sections, err := projectSections(text)
	if err != nil {
		return Project{}, err
	}
	relations, requests, capacities := sections[precedenceSection], sections[requestSection], sections[capacitySection]
	if len(capacities) != 1 {
		return Project{}, fmt.Errorf("found %d lines of numbers under RESOURCEAVAILABILITIES, expected one", len(capacities))
	}
	p := Project{Capacities: capacities[0].values, CapacityLine: capacities[0].number, Problem: "shop"}
	for i, relation := range relations {
		activity, err := readSuccessors(relation, i+1, len(relations))
		if err != nil {
			return Project{}, err
		}
		p.Activities = append(p.Activities, activity)
	}
	if len(requests) != len(relations) || len(relations) == 0 {
		return Project{}, fmt.Errorf("found %d lines under PRECEDENCE RELATIONS and %d under REQUESTS/DURATIONS, "+
			"expected one for each job under both", len(relations), len(requests))
	}
	for i, request := range requests {
		if len(request.values) != 3+len(p.Capacities) || request.values[0] != float64(i+1) {
			return Project{}, fmt.Errorf(
				"line %d: expected job %d, its mode, its duration and a demand for each of %d resources",
				request.number, i+1, len(p.Capacities))
		}
		activity := &p.Activities[i]
		activity.Time, activity.Demands, activity.Line = request.values[2], request.values[3:], request.number
	}
	p.dropDummies()
	p.Reading = fmt.Sprintf("read as a project in PSPLIB's layout (%s): %d activities, %d resources",
		ProjectFormat, len(p.Activities), len(p.Capacities))
	return p, nil
}

// projectSections gives the lines of numbers under each caption.
func projectSections(text string) (map[string][]line, error) {
	if _, err := survey(text, numeral.Point); err != nil {
		return nil, err
	}
	sections, section, number := map[string][]line{}, "", 0
	for content := range strings.Lines(text) {
		number++
		words := wordsOf(content)
		joined := strings.ToLower(strings.Join(words, ""))
		_, count, _ := strings.Cut(joined, ":")
		values, err := parseWords(words, numeral.Point)
		switch {
		case joined == precedenceSection, joined == requestSection, joined == capacitySection:
			section = joined
		case (strings.HasPrefix(joined, "-nonrenewable") || strings.HasPrefix(joined, "-doubly")) &&
			!strings.HasPrefix(count, "0"):
			return nil, fmt.Errorf("line %d: found resources that are used up, expected renewable ones only", number)
		case section == "" || len(words) == 0 || countNumbers(words[:1]) == 0:
		case err != nil:
			return nil, fmt.Errorf("line %d: %w", number, err)
		default:
			sections[section] = append(sections[section], line{number: number, values: values})
		}
	}
	if len(sections) == 0 {
		return nil, errors.New("found no section PRECEDENCE RELATIONS, expected a project in PSPLIB's layout")
	}
	return sections, nil
}

func readSuccessors(l line, job, jobs int) (Activity, error) {
	activity := Activity{Number: job, SuccessorLine: l.number}
	switch {
	case len(l.values) < 3 || l.values[0] != float64(job) || l.values[2] != float64(len(l.values)-3):
		return activity, fmt.Errorf("line %d: expected job %d, its count of modes, its count of successors and that many",
			l.number, job)
	case l.values[1] != 1:
		return activity, fmt.Errorf("line %d: found %s modes, expected 1; projects with several modes are not read",
			l.number, numeral.Format(l.values[1]))
	}
	for _, successor := range l.values[3:] {
		if !isWhole(successor, 1, jobs) {
			return activity, fmt.Errorf("line %d: found %s, expected a successor from 1 to %d",
				l.number, numeral.Format(successor), jobs)
		}
		activity.Successors = append(activity.Successors, int(successor))
	}
	return activity, nil
}

// dropDummies leaves out a first activity that nothing precedes and a last one that nothing follows, if they take
// no time.
func (p *Project) dropDummies() {
	if last := p.Activities[len(p.Activities)-1]; last.Time == 0 && len(last.Successors) == 0 {
		p.Activities = p.Activities[:len(p.Activities)-1]
		for i, activity := range p.Activities {
			p.Activities[i].Successors = slices.DeleteFunc(activity.Successors, func(job int) bool { return job == last.Number })
		}
	}
	precedesFirst := func(activity Activity) bool { return slices.Contains(activity.Successors, 1) }
	if len(p.Activities) > 0 && p.Activities[0].Time == 0 && !slices.ContainsFunc(p.Activities, precedesFirst) {
		p.Activities = p.Activities[1:]
	}
}
