package benchtext

import (
	"fmt"
	"strings"
	"testing"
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
	unequal     = "multiroute 1.1:1/0=5 2.1:2/0=7 2.2:1/0=8 2.3:2/0=2 2.4:3/0=9"
	oneFlexible = "dualresource 1.1:1/0=5 1.1:2/0=6 1.2:2/0=7"
)

const taillardJobShop = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n" +
	" 2 2 840612802 398197754 15 13\nTimes\n 5 6\n 7 8\nMachines\n 1 2\n 2 1\n"

var readings = []struct{ name, text, format, extension, want string }{
	{"job shop", "# a comment\n2 2\n0 5 1 6\n1 7 0 8\n", "", ".txt", twoJobShop},
	{"from 1, with captions", "instance ft02\n2x2 instance\n2 2\n1 5 2 6\n2 7 1 8\n+++++\n", "", "", twoJobShop},
	{"wrapped", "2 2\n0 5\n1 6\n1 7\n0 8\n", "", "", twoJobShop},
	{"Persian digits", "۲ ۲\n۰ ۵ ۱ ۶\n۱ ۷ ۰ ۸\n", "", "", twoJobShop},
	{"one path", "2 2\n0 5 1 6\n0 7 1 8\n", "", ".txt", twoFlowShop},
	{"one path, named a job shop", "2 2\n0 5 1 6\n0 7 1 8\n", "jsp", ".txt", "multiroute" + twoFlowShop[len("flowshop"):]},
	{"Taillard", "jobs, machines, seed, bounds :\n2 2 873654221 20 19\nprocessing times :\n5 7\n6 8\n", "", ".txt",
		twoFlowShop},
	{"ends marked", "2 2\n0 5 1 6 -1 -1\n1 7 0 8 -1 -1\n", "", ".txt", twoJobShop},
	{"ends marked, one path", "2 2\n0 5 1 6 -1 -1\n0 7 1 8 -1 -1\n", "", ".txt", twoFlowShop},
	{"a mark ends the file", "2 2\n0 5 1 6\n1 7 0 8\n-1 -1\n", "", ".txt", twoJobShop},
	{"unequal routes", "2 3\n0 5\n1 7 0 8 1 2 2 9\n", "", ".txt", unequal},
	{"unequal, from 1", "2 3\n1 5\n2 7 1 8 2 2 3 9\n", "", ".jsp", unequal},
	{"unequal, padded", "2 3\n0 5 -1 -1 -1 -1 -1 -1\n1 7 0 8 1 2 2 9\n", "jsp", "", unequal},
	{"unequal, wrapped", "2 3\n0 5\n-1\n1 7 0 8\n1 2 2 9\n-1\n", "", "", unequal},
	{"unequal on one path", "2 3\n0 5\n0 7 1 8\n", "", "", "multiroute 1.1:1/0=5 2.1:1/0=7 2.2:2/0=8"},
	{"Taillard's job shop", taillardJobShop, "", ".txt", twoJobShop},
	{"Taillard's job shop, named", taillardJobShop, "taillard", "", twoJobShop},
	{"Taillard's job shop, as jsp", taillardJobShop, "jsp", "", twoJobShop},
	{"two bare matrices", "2 2\n5 6\n7 8\n1 2\n2 1\n", "", "", twoJobShop},
	{"times that could be machines", "2 2\nTimes\n1 2\n2 2\nMachines\n1 2\n2 1\n", "", "",
		"multiroute 1.1:1/0=1 1.2:2/0=2 2.1:2/0=2 2.2:1/0=2"},
	{"flexible", "1 2 1.5\n2 2 1 5 2 6 1 2 7\n", "", ".fjs", oneFlexible},
	{"flexible, decimal comma", "1 2 1,5\n2 2 1 5 2 6 1 2 7\n", "", ".txt", oneFlexible},
	{"flexible from 0", "1 2\n2 2 0 5 1 6 1 1 7\n", "", ".fjs", oneFlexible},
	{"workers", "1 2 2\n1 2 1 1 2 49 2 2 1 71 2 68 \n", "", ".fjs", "dualresource 1.1:1/2=49 1.1:2/1=71 1.1:2/2=68"},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		shop, err := Parse(c.text, Request{Format: c.format, Extension: c.extension})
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
		{"3 3\n0 5 -1 -1\n1 7 0 8 -1 -1\n", "", "ends after job 2"},
		{"2 3\n0 5 -1 -1 2 2\n1 7 0 8\n", "", "line 2: job 1"},
		{strings.TrimSuffix(taillardJobShop, " 2 1\n"), "", "ends after job 1"},
		{strings.Replace(taillardJobShop, " 2 1\n", " 3 1\n", 1), "", "line 8: job 2: found 3, expected a machine"},
		{"hello", "", "no line of numbers"},
	} {
		if _, err := Parse(c.text, Request{Format: c.format}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestOneOfSeveralInstances(t *testing.T) {
	const (
		rule  = " +++++++++\n"
		other = "1 3\n0 1 2 2 1 3\n"
		flow  = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n" +
			"2 2 873654221 20 19\nprocessing times :\n5 7\n6 8\n"
	)
	named := func(name, numbers string) string {
		return rule + "\n instance " + name + "\n\n" + rule + " A 2 x 2 shop (Table 1, instance 5)\n" + numbers
	}
	library := "This file has 3 instances, from\nJournal 34, 391-401,\n1988\n" + rule +
		named("a1", other) + named("b2", "2 2\n0 5 1 6\n1 7 0 8\n") + named("1", "2 2\n0 5 1 6\n0 7 1 8\n") + "+++ EOF +++\n"
	for _, c := range []struct{ text, instance, want string }{
		{library, "B2", "b2 " + twoJobShop},
		{library, "2", "b2 " + twoJobShop},
		{library, "1", "1 " + twoFlowShop},
		{library, "", "it holds 3 instances; choose one with --instance and a number from 1 to 3, or one of a1, b2, 1"},
		{library, "4", "expected a number from 1 to 3"},
		{library, "0", "expected a number from 1 to 3"},
		{strings.Replace(library, "1 7 0 8", "1 7 0 x", 1), "b2", "line 19 announces 2"},
		{strings.Replace(library, "b2", "a1", 1), "a1", "names 2 of its instances"},
		{strings.Replace(flow, "5 7", "1 1", 1) + flow + flow, "2", "2 " + twoFlowShop},
		{strings.Replace(taillardJobShop, "5 6", "1 1", 1) + taillardJobShop, "2", "2 " + twoJobShop},
		{taillardJobShop + taillardJobShop, "", "it holds 2 instances"},
		{other + "\n2 2\n0 5 1 6\n1 7 0 8\n\n" + other, "2", "2 " + twoJobShop},
		{"# instance x\n" + other + "# instance y\n2 2\n0 5 1 6\n1 7 0 8\n", "y", "y " + twoJobShop},
		{taillardJobShop, "1", " " + twoJobShop},
		{taillardJobShop, "2", "expected a number from 1 to 1"},
	} {
		shop, err := Parse(c.text, Request{Instance: c.instance})
		got := fmt.Sprint(err)
		if err == nil {
			got = shop.Name + " " + show(shop)
		}
		if !strings.Contains(got, c.want) || !Resembles(c.text) {
			t.Errorf("instance %q of %q: got %s, want %s", c.instance, c.text, got, c.want)
		}
	}
}

func TestDoubts(t *testing.T) {
	for text, want := range map[string]string{
		"2 2\n0 5 1 6\n1 7\n":             "job 2 alone has 1 operations",
		"2 2\n0 5 1 6 -1 -1\n1 7 -1 -1\n": "",
		"2 2\n0 5\n1 7\n":                 "also fits a job shop with routes of any length (--format jsp)",
		strings.Replace(taillardJobShop, "Times", "processing times :", 1): "open shops",
		taillardJobShop: "",
	} {
		shop, err := Parse(text, Request{})
		if got := strings.Join(shop.Doubts, ""); err != nil || !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%q: got %q, %v, want %q", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, format := range append(Formats(), "") {
			shop, _ := Parse(text, Request{Format: format, Instance: "1"})
			for _, op := range shop.Operations {
				if op.Job < 1 || op.Step < 1 || op.Machine < 1 || op.Time < 0 {
					t.Fatalf("as %q: %+v", format, op)
				}
			}
		}
	})
}
