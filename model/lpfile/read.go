package lpfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"example.com/milp/model"
	"example.com/milp/model/internal/dialect"
	"example.com/milp/model/internal/nameset"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// Read reads a model in the CPLEX LP format. An error gives the line's number and text.
//
// Besides the strict format it takes constants in the objective and on the left of a row, two-sided
// rows, repeated variables, and names in any script or with square brackets. Variables are numbered as
// they first appear. A binary variable keeps any tighter bounds. A negative upper bound leaves the
// lower bound at 0. A bound of 1e20 or beyond is no bound. The text may be UTF-8, UTF-16 or UTF-32,
// with any line ends.
//
// Programs differ on whether "lot-1" is a name, and on whether "x free" undoes "x <= 8". Read goes by
// the writer's signature and by the rest of the file, and refuses what stays unclear. [ReadDialect] also
// says what was guessed.
//
// Special ordered sets stand in a section SOS, and an indicator is a row such as "y = 1 -> x <= 2".
// Quadratic terms and lazy or general constraints are refused.
// The limits are 2 GiB of text, 64 MiB a line, 1,024 bytes a name, and 50 million variables or rows.
func Read(r io.Reader) (*model.Model, error) {
	m, _, err := ReadDialect(r, "")
	return m, err
}

// ReadDialect is [Read] for a file in the dialect of cbc, cplex, glpk, gurobi, highs, lp_solve or scip,
// or of an unknown program if the name is empty. The warnings say what was guessed or ignored.
func ReadDialect(r io.Reader, name string) (m *model.Model, warnings []string, err error) {
	d, err := dialect.Named(name)
	if err != nil {
		return nil, nil, err
	}
	text, _, err := textio.ReadText(r, nil)
	if err != nil {
		return nil, nil, err
	}
	lines := textio.NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		code, comment, _ := bytes.Cut(line, []byte(`\`))
		if len(bytes.TrimSpace(code)) > 0 {
			break
		}
		d.Recognize(comment)
	}
	in := choose(text, d)
	if in.err != nil {
		return nil, nil, in.err
	}
	return in.model, in.warnings, nil
}

// A reader is one reading of a file.
type reader struct {
	lexer
	dialect  dialect.Dialect
	model    *model.Model
	warnings []string
	err      error

	names      nameset.Set
	binaries   []model.Var
	sum        model.Builder
	label      []byte
	sets       portable.Sets
	conditions []condition
	// capped is the variable of the last line of Bounds, if that gave only an upper bound.
	capped model.Var
	// keptUpper and lostBounds name the first variable whose earlier bounds "free" has left or removed.
	keptUpper, lostBounds string
}

func parse(text textio.Text, d dialect.Dialect, rule nameRule) *reader {
	r := &reader{lexer: lexer{lines: textio.NewLines(text), rule: rule}, dialect: d}
	r.next()
	r.model = model.New(r.modelName)
	if err := r.file(); err != nil {
		r.err = r.lines.Locate(err, r.start)
		return r
	}
	for _, v := range r.binaries {
		d := r.model.Domain(v)
		r.model.SetBounds(v, max(d.Lower, 0), min(d.Upper, 1))
	}
	r.err = r.addLogic()
	if r.keptUpper != "" {
		r.warn("%.60q and any variable like it has an upper bound and then Free, as CBC writes it, so the bound "+
			"was kept; --dialect cplex drops it", r.keptUpper)
	}
	if r.lostBounds != "" {
		r.warn("%.60q and any variable like it is declared free after it was bounded, so the bounds were dropped; "+
			"--dialect cbc keeps the upper one", r.lostBounds)
	}
	if r.constantComment != "" {
		r.warn("the objective leaves out the constant %.30q, which the file gives only in a comment", r.constantComment)
	}
	return r
}

func (r *reader) warn(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

func (r *reader) file() error {
	if err := r.readObjective(); err != nil {
		return err
	}
	for {
		opened, extra := r.section()
		item, err := r.itemReader(opened)
		if err != nil {
			return err
		}
		r.end += extra
		r.next()
		if opened == endSection {
			if r.kind != endOfFile {
				return r.expected("nothing after End")
			}
			return r.lines.Err()
		}
		for r.kind != endOfFile && !r.atSection() {
			if err := item(); err != nil {
				return err
			}
		}
	}
}

// section returns the section that the token opens. A variable named like a keyword
// is taken for the keyword only where it stands alone at the very start of a line.
func (r *reader) section() (opens section, extra int) {
	if r.kind != nameToken {
		return noSection, 0
	}
	opens, extra = matchSection(r.text, r.line[r.end:])
	if opens != noSection && extra == 0 && (r.start > 0 || !r.endsLine()) {
		if _, isVariable := r.names.Find(r.text); isVariable {
			return noSection, 0
		}
	}
	return opens, extra
}

func (r *reader) atSection() bool {
	opens, _ := r.section()
	return opens != noSection
}

// itemReader returns what reads one item of a section.
func (r *reader) itemReader(opened section) (func() error, error) {
	switch opened {
	case rowSection:
		return r.readRow, nil
	case boundSection:
		return r.readBound, nil
	case binarySection, generalSection, semiSection:
		return func() error { return r.declare(opened) }, nil
	case endSection:
		return nil, nil
	case minimizeSection, maximizeSection:
		return nil, errors.New("a second objective is not supported")
	case sosSection:
		return r.readSetItem, nil
	case otherUnsupportedSection:
		_, extra := r.section()
		return nil, fmt.Errorf("the section %s is not supported", textio.Quote(r.line[r.start:r.end+extra]))
	}
	if r.kind == endOfFile {
		return nil, errors.New("the file ends without End, so it may be cut short")
	}
	return nil, r.expected("+, - or a section such as Subject To")
}

var (
	errSOS     = errors.New("a special ordered set belongs in a section SOS, as in s: S1:: x:1 y:2")
	errLPSolve = errors.New("this looks like lp_solve's LP format, which is not read: " +
		"lp_solve -parse_only IN -wfmps OUT turns it into MPS")
)

// expected explains why the token is out of place.
func (r *reader) expected(what string) error {
	switch text := string(r.text); {
	case r.kind == endOfFile:
		return fmt.Errorf("expected %s, but the file ends", what)
	case text == "[" || text == "^" || text == "*":
		return errors.New("quadratic terms are not supported")
	case bytes.HasPrefix(r.line[r.start:], []byte("<->")):
		return errors.New("indicators that work both ways (<->) are not supported")
	case text == ":" && r.start > 0 && r.line[r.start-1] == ':',
		r.kind == labelToken && bytes.HasPrefix(r.line[r.end:], []byte(":")):
		return errSOS
	}
	return fmt.Errorf("expected %s, found %s", what, textio.Quote(r.text))
}

func (r *reader) readObjective() error {
	opened, _ := r.section()
	if opened == otherUnsupportedSection {
		_, err := r.itemReader(opened)
		return err
	}
	if opened != minimizeSection && opened != maximizeSection {
		labelled, _ := matchSection(r.text, nil)
		if labelled == minimizeSection || labelled == maximizeSection || bytes.HasPrefix(r.text, []byte("/")) {
			return errLPSolve
		}
		return r.expected("Minimize or Maximize")
	}
	r.next()
	if r.kind == labelToken {
		r.next()
	}
	if r.kind == signToken || r.kind == numberToken || r.atVariable() { // the objective may be empty
		if _, err := r.readSum(r.readSign()); err != nil {
			return err
		}
	}
	if opened == maximizeSection {
		r.model.Maximize(&r.sum)
	} else {
		r.model.Minimize(&r.sum)
	}
	return r.model.Err()
}

// variable reads a name, which declares a variable when it is first met.
func (r *reader) variable() (model.Var, error) {
	if r.kind != nameToken {
		return model.Var{}, r.expected("a variable")
	}
	v, err := r.variableNamed(r.text)
	if err == nil {
		r.next()
	}
	return v, err
}

func (r *reader) variableNamed(name []byte) (model.Var, error) {
	index, added := r.names.Add(name)
	if added {
		if err := textio.CheckNew("variable", name, index); err != nil {
			return model.Var{}, err
		}
		r.model.Var(string(name), model.NonNegative())
	}
	return r.model.VarAt(index), nil
}

// declare reads one name in a list of binary, general or semi-continuous variables.
func (r *reader) declare(list section) error {
	v, err := r.variable()
	if err != nil {
		return err
	}
	d := r.model.Domain(v)
	d.Kind = portable.KindOf(d.Kind.IsInteger() || list != semiSection, d.Kind.IsSemi() || list == semiSection)
	r.model.SetDomain(v, d)
	if list == binarySection {
		r.binaries = append(r.binaries, v)
	}
	return nil
}
