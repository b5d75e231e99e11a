package lpfile_test

import (
	"io"
	"os"
	"strings"
	"testing"

	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/lpfile"
)

var format = modeltest.Format{
	Read:  lpfile.Read,
	Write: func(w io.Writer, m *model.Model) error { return lpfile.Write(w, m, lpfile.Options{}) },
}

const (
	start = "Minimize\n obj: x + y\nSubject To\n"
	x     = "x continuous [0, +Inf] cost 1\n"
	y     = "y continuous [0, +Inf] cost 1\n"
)

func accepted() map[string]string {
	files := map[string]string{
		"min\nend": "minimize 0\n",
		"MAXIMISE cost : 2 + x - 5\nsuch that\nEND\n":  "maximize -3\n" + x,
		"\\ note\nmax x s.t. c: x <= 1 d: x >= 0 end":  "maximize 0\n" + x + "c [-Inf, 1] 1*x\nd [0, +Inf] 1*x\n",
		"min\nobj:\n+1\nx\nst\nc:\n+2 x\n<=\n4\nend\n": "minimize 0\n" + x + "c [-Inf, 4] 2*x\n",
		"min 2ex + 1e1e + x[1,2] + کار\nend": "minimize 0\nex continuous [0, +Inf] cost 2\n" +
			"e continuous [0, +Inf] cost 10\nx[1,2] continuous [0, +Inf] cost 1\nکار continuous [0, +Inf] cost 1\n",
		"min bin + end\nst\n end - bin >= 0\nbounds\n end <= 4\ngeneral\n bin\nend": `
minimize 0
bin integer [0, +Inf] cost 1
end continuous [0, 4] cost 1
r0 [0, +Inf] -1*bin 1*end
`,
	}
	for rows, want := range map[string]string{
		"c: x+2y-3 * x<=4 \\ note":      "c [-Inf, 4] -2*x 2*y\n",
		"x =< 1\n- y => -2\n2 x == .5":  "r0 [-Inf, 1] 1*x\nr1 [-2, +Inf] -1*y\nr2 [0.5, 0.5] 2*x\n",
		"1: x < 1\n2c: y > 1e-3":        "1 [-Inf, 1] 1*x\n2c [0.001, +Inf] 1*y\n",
		"c: 3 + x - -y + 1 >= 5":        "c [1, +Inf] 1*x 1*y\n",
		"c: -2 <= x - y + 1 <= 5":       "c [-3, 4] 1*x -1*y\n",
		"c: 5 >= 2 x >= 1\nd: 3 <= y":   "c [1, 5] 2*x\nd [3, +Inf] 1*y\n",
		"c: -inf <= x <= 5":             "c [-Inf, 5] 1*x\n",
		"c: x >= -1e30\nd: y <= +inf":   "c [-Inf, +Inf] 1*x\nd [-Inf, +Inf] 1*y\n",
		"c: >= 1\nd: 0 >= 1\n-x <= 3":   "c [1, +Inf]\nd [1, +Inf]\nr2 [-Inf, 3] -1*x\n",
		"c: x - x >= 0\nbounds: y >= 1": "c [0, +Inf]\nbounds [1, +Inf] 1*y\n",
	} {
		files[start+rows+"\nEnd\n"] = "minimize 0\n" + x + y + want
	}
	for sections, domain := range map[string]string{
		"Bounds\n x Free":                                    "continuous [-Inf, +Inf]",
		"Bounds\n x <= -2":                                   "continuous [0, -2]",
		"Bounds\n -INFINITY <= x <= -2":                      "continuous [-Inf, -2]",
		"Bounds\n 4 >= x\n x >= -1e30":                       "continuous [-Inf, 4]",
		"Bounds\n x = 2.5":                                   "continuous [2.5, 2.5]",
		"Generals\n x":                                       "integer [0, +Inf]",
		"Bounds\n x free\nBinaries\n x":                      "integer [0, 1]",
		"bin\n x\nbounds\n x = 1":                            "integer [1, 1]",
		"Bounds\n 2 <= x <= 9\nSemi-Continuous\n x":          "semi-continuous [2, 9]",
		"Bounds\n 2 <= x <= 9\nsemis\n x\nintegers\n x\ngen": "semi-integer [2, 9]",
	} {
		files[start+sections+"\nEnd\n"] = "minimize 0\nx " + domain + " cost 1\n" + y
	}
	return files
}

func refused() map[string]string {
	return map[string]string{
		"":                                   "the file is empty",
		"NAME x\nROWS\n":                     `line 1: expected Minimize or Maximize, found "NAME"`,
		"/* a model */\nmax: 3x;\n":          "lp_solve's LP format",
		"max: 3x;\n":                         "lp_solve's LP format",
		"min x y\nend":                       `expected +, - or a section such as Subject To, found "y"`,
		"min x +\nEnd":                       "line 2: expected a number or a variable",
		"min 1e308 x + 1e308 x\nEnd":         "objective: the coefficient of x is +Inf",
		"min x\nmax x\nend":                  "a second objective",
		"min x + [ x ^ 2 ] / 2\nend":         "line 1: quadratic terms are not supported",
		"Minimize multi-objectives\n":        `"Minimize multi-objectives" is not supported`,
		start + " c: x <= 1\n":               "line 4: the file ends without End",
		start + " c: x <=":                   "expected a number, but the file ends",
		start + " c: x y <= 1\nEnd":          "line 4: expected +, -, <=, >= or =, found \"y\"\n    c: x y <= 1",
		start + " c: x >= y\nEnd":            "variables go on the left",
		start + " c: x >= 2 y\n x <= 3\nEnd": "line 4: expected the row to end",
		start + " c: x >= 2 - y <= 3\nEnd":   "line 4: expected the row to end",
		start + " c: 1 <= x >= 2\nEnd":       "must both be <= or both be >=",
		start + " c: x >= inf\nEnd":          "line 4: nothing can meet this bound",
		start + " c: x + 1e99 = 1\nEnd":      "nothing can meet a row with the constant 1e+99",
		start + " c: x + nan y >= 1\nEnd":    "must be finite",
		start + " c: 1e999 x >= 1\nEnd":      "is too large",
		start + " c: x * y >= 1\nEnd":        "quadratic terms are not supported",
		start + "General Constraints\nEnd":   `"General Constraints" is not supported`,
		start + "Lazy Constraints\nEnd":      `"Lazy Constraints" is not supported`,
		start + "Bounds\n x 4\nEnd":          "expected <=, >=, = or free",
		start + "Bounds\n inf <= x\nEnd":     "line 5: nothing can meet this bound",
		start + "Generals\n x + y\nEnd":      "expected a variable",
		start + "end - x >= 0\nEnd":          "expected nothing after End",
		"min " + strings.Repeat("n", 1025):   "longer than the limit of 1024 bytes",
		"min x" + strings.Repeat(" + x", 99) + " y" + strings.Repeat(" + x", 99): "x y + x",
	}
}

func TestRead(t *testing.T)        { format.Accepts(t, accepted()) }
func TestReadRefuses(t *testing.T) { format.Refuses(t, refused()) }
func FuzzRead(f *testing.F)        { format.Fuzz(f, accepted(), refused(), acceptedLogic(), refusedLogic()) }

func TestLongRowsAreWrapped(t *testing.T) {
	m := model.New("wide")
	m.Add(model.Sum(m.Family("x", model.Binary(), 500).All()...).Le(1))
	var text strings.Builder
	if err := format.Write(&text, m); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(text.String()) {
		if len(line) > 120 {
			t.Fatalf("too long: %s", line)
		}
	}
	format.Accepts(t, map[string]string{text.String(): modeltest.Text(m)})
}

func TestZeroTermsKeepTheOrderUnlessCompact(t *testing.T) {
	m := model.New("m")
	v := m.Family("v", model.NonNegative(), 5).All()
	m.Add(model.Sum(v[4], v[3], v[0]).Le(1))
	m.Minimize(v[2])
	for compact, want := range map[bool]string{false: "objective: 0 v(0) + 0 v(1) + v(2)\n",
		true: "objective: 0 v(1) + v(2)\n"} {
		var text strings.Builder
		if err := lpfile.Write(&text, m, lpfile.Options{Compact: compact}); err != nil ||
			!strings.Contains(text.String(), want) {
			t.Errorf("%v\n%s", err, &text)
		}
	}
}

func Example() {
	m, err := lpfile.Read(strings.NewReader("max 3 x + 2 y + 10\nst\n mix: 1 <= x + y <= 4\ngeneral\n y\nend"))
	if err != nil {
		panic(err)
	}
	if err := lpfile.Write(os.Stdout, m, lpfile.Options{}); err != nil {
		panic(err)
	}
	// Output:
	// \Problem name: unnamed
	// Maximize
	//  objective: 3 x + 2 y + 10 objective_constant
	// Subject To
	//  mix_lo: x + y >= 1
	//  mix_up: x + y <= 4
	// Bounds
	//  objective_constant = 1
	// Generals
	//  y
	// End
}
