package benchtext

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// split cuts a file into its instances: at the captions that open one, and
// else wherever a whole instance is followed by a first line like its own.
func split(lines []line, candidates []layout) (instances [][]line) {
	reads := func(part []line) bool {
		return slices.ContainsFunc(candidates, func(l layout) bool { return attempt(part, l).err == nil })
	}
	// Numbers above the first instance with a name belong to an introduction, unless they are an instance.
	first := slices.IndexFunc(lines, func(l line) bool { return l.name != "" })
	if first > 0 && !reads(lines[:first]) && !reads(lines) {
		lines = lines[first:]
	}
	if slices.ContainsFunc(lines[1:], func(l line) bool { return l.opens }) && reads(lines) {
		return [][]line{lines}
	}
	start := 0
	for end := 1; end <= len(lines); end++ {
		if end == len(lines) || lines[end].opens && end > start+1 {
			instances = append(instances, splitBySize(lines[start:end], reads)...)
			start = end
		}
	}
	return instances
}

func splitBySize(lines []line, reads func([]line) bool) (instances [][]line) {
	for len(lines[0].values) > 1 && lines[0].values[0] >= 1 && lines[0].values[1] >= 1 {
		header := lines[0].values
		// An instance has a line for each job, for each machine, or two for each job.
		sizes := []float64{header[0], header[1], 2 * header[0]}
		fits := func(size float64) bool { return size < float64(len(lines)) && reads(lines[:int(size)+1]) }
		endsHere := func(size float64) bool { return size+1 == float64(len(lines)) && fits(size) }
		i := slices.IndexFunc(sizes, func(size float64) bool {
			return size+2 < float64(len(lines)) && len(lines[int(size)+1].values) == len(header) && fits(size)
		})
		if i < 0 || slices.ContainsFunc(sizes, endsHere) || len(instances) == 0 && reads(lines) {
			break
		}
		end := int(sizes[i]) + 1
		instances, lines = append(instances, lines[:end]), lines[end:]
	}
	return append(instances, lines)
}

// label is an instance's name, or else its number.
func label(instances [][]line, index int) string {
	return cmp.Or(instances[index][0].name, strconv.Itoa(index+1))
}

// pick finds the instance of a name, or else of a number from 1.
func pick(instances [][]line, wanted string) (int, error) {
	const mostListed = 100
	var named []int
	var labels []string
	for i, lines := range instances {
		if wanted != "" && strings.EqualFold(lines[0].name, wanted) {
			named = append(named, i)
		}
		if lines[0].name != "" && len(labels) < mostListed {
			labels = append(labels, fmt.Sprintf("%.40s", lines[0].name))
		}
	}
	choices := fmt.Sprintf("a number from 1 to %d", len(instances))
	if len(labels) > 0 {
		choices += ", or one of " + strings.Join(labels, ", ")
	}
	switch number, _ := strconv.Atoi(wanted); {
	case len(named) == 1:
		return named[0], nil
	case 1 <= number && number <= len(instances):
		return number - 1, nil
	case wanted == "" && len(instances) == 1:
		return 0, nil
	case wanted == "":
		return 0, fmt.Errorf("it holds %d instances; choose one with --instance and %s", len(instances), choices)
	}
	return 0, fmt.Errorf("--instance %q names %d of its instances; expected %s", wanted, len(named), choices)
}
