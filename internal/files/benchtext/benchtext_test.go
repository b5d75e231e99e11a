package benchtext

import (
	"fmt"
	"strings"
	"testing"

	"example.com/milp/internal/files/numeral"
)

// show writes each operation as job.step:machine/worker=time.
func show(shop Shop) string {
	var parts []string
	for _, op := range shop.Operations {
		parts = append(parts, fmt.Sprintf("%d.%d:%d/%d=%v", op.Job, op.Step, op.Machine, op.Worker, op.Time))
	}
	return shop.Problems[0] + " " + strings.Join(parts, " ")
}

const (
	twoJobShop  = "multiroute 1.1:1/0=5 1.2:2/0=6 2.1:2/0=7 2.2:1/0=8"
	twoFlowShop = "flowshop 1.1:1/0=5 1.2:2/0=6 2.1:1/0=7 2.2:2/0=8"
	oneFlexible = "dualresource 1.1:1/0=5 1.1:2/0=6 1.2:2/0=7"
)

var readings = []struct{ name, text, format, extension, want string }{
	{"job shop", "# a comment\n2 2\n0 5 1 6\n1 7 0 8\n", "", ".txt", twoJobShop},
	{"from 1, with captions", "instance ft02\n2x2 instance\n2 2\n1 5 2 6\n2 7 1 8\n+++++\n", "", "", twoJobShop},
	{"wrapped", "2 2\n0 5\n1 6\n1 7\n0 8\n", "", "", twoJobShop},
	{"Persian digits", "۲ ۲\n۰ ۵ ۱ ۶\n۱ ۷ ۰ ۸\n", "", "", twoJobShop},
	{"one path", "2 2\n0 5 1 6\n0 7 1 8\n", "", ".txt", twoFlowShop},
	{"one path, named a job shop", "2 2\n0 5 1 6\n0 7 1 8\n", "jsp", ".txt", "multiroute" + twoFlowShop[len("flowshop"):]},
	{"Taillard", "jobs, machines, seed, bounds :\n2 2 873654221 20 19\nprocessing times :\n5 7\n6 8\n", "", ".txt", twoFlowShop},
	{"flexible", "1 2 1.5\n2 2 1 5 2 6 1 2 7\n", "", ".fjs", oneFlexible},
	{"flexible, decimal comma", "1 2 1,5\n2 2 1 5 2 6 1 2 7\n", "", ".txt", oneFlexible},
	{"flexible from 0", "1 2\n2 2 0 5 1 6 1 1 7\n", "", ".fjs", oneFlexible},
	{"workers", "1 2 2\n1 2 1 1 2 49 2 2 1 71 2 68 \n", "", ".fjs", "dualresource 1.1:1/2=49 1.1:2/1=71 1.1:2/2=68"},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		shop, err := Parse(c.text, c.format, c.extension, numeral.Unknown)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := show(shop); got != c.want || !strings.HasPrefix(shop.Reading, "read as ") {
			t.Errorf("%s: got %s (%s), want %s", c.name, got, shop.Reading, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ text, format, want string }{
		{"1000000000 1000000000\n0 5\n", "", "line 1: found 1000000000 jobs"},
		{"4000000 4000000\n0 5\n", "", "line 2"},
		{"3 2\n0 5 1 6\n1 7 0 8\n", "", "ends after job 2, but line 1 announces 3"},
		{"2 2\n0 5 1 6\n1 7 0\n", "", "line 3: job 2: found the end of the line, expected a time"},
		{"2 2\n0 5 1 6\n1 7 9 8\n", "", "line 3: job 2: found 9, expected a machine"},
		{"2 2\n0 5 1 6\n1 7 2 8\n", "", "both 0 and 2"},
		{"2 2\n0 5 1 -6\n1 7 0 8\n", "", "found -6"},
		{"2 2\n0 5 1 x\n1 7 0 8\n", "", `line 2: found "x"`},
		{"1 2\n0 5 1 6\n1 7 0 8\n", "jsp", "line 3: found more numbers"},
		{"2 2\n0 5 1 6\n1 7 0 8\n", "vrf", "--format jsp"},
		{"1 2\n1 1 2 7\n", "", "(--format jsp) and a flexible job shop (--format fjs)"},
		{"hello", "", "no line of numbers"},
	} {
		if _, err := Parse(c.text, c.format, ".txt", numeral.Unknown); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, format := range append(Formats(), "") {
			shop, _ := Parse(text, format, "", numeral.Unknown)
			for _, op := range shop.Operations {
				if op.Job < 1 || op.Step < 1 || op.Machine < 1 || op.Time < 0 {
					t.Fatalf("as %q: %+v", format, op)
				}
			}
		}
	})
}
