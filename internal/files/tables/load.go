package tables

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Options are those of milp.LoadOptions, which describes them.
type Options struct {
	Problem, Format                               string
	Set, Columns                                  map[string]string
	Tariff                                        TariffOptions
	Encoding, Decimal, DateOrder, TimeZone, Times string
	Instance                                      string
	Strict                                        bool
	Warn, OnReading                               func(string)
}

// TariffOptions are those of milp.TariffOptions.
type TariffOptions struct {
	File, From, To, PriceColumn, PriceUnit, PriceRows, PriceTimes string
}

// reader holds the options of one load.
type reader struct {
	Options
	mark  numeral.Mark
	order walltime.Order
	zone  *time.Location
	// source gathers what the load has to say, but for the warnings that Strict makes errors.
	source   problems.Source
	warnings problems.Faults
}

func newReader(options Options) (*reader, error) {
	r := &reader{Options: options}
	var errMark, errOrder, errZone error
	r.mark, errMark = numeral.MarkNamed(options.Decimal)
	r.order, errOrder = walltime.OrderNamed(options.DateOrder)
	if options.TimeZone != "" {
		r.zone, errZone = walltime.LoadZone(options.TimeZone)
		if errZone != nil {
			errZone = fmt.Errorf("--timezone: %w", errZone)
		}
	}
	return r, errors.Join(errMark, errOrder, errZone)
}

func (r *reader) decode(file string, data []byte) (string, error) {
	text, note, err := textfile.Decode(data, r.Encoding)
	if note != "" {
		r.warn(file, "%s", note)
	}
	return text, err
}

// Load reads and validates an instance.
func Load(path string, options Options) (problems.Instance, error) {
	r, err := newReader(options)
	if err != nil {
		return nil, inFile(path, err)
	}
	doc, err := r.open(path)
	if err != nil {
		return nil, err
	}
	if r.Instance != "" && !doc.isBenchmark {
		return nil, inFile(path, errors.New("it holds one instance, and --instance applies to benchmark text only"))
	}
	return r.instance(doc)
}

// ParseJSON reads and validates an instance that is already in memory.
func ParseJSON(name, text string) (problems.Instance, error) {
	doc, err := parseJSON(name, text)
	if err != nil {
		return nil, err
	}
	return new(reader).instance(doc)
}

func (r *reader) instance(doc *document) (problems.Instance, error) {
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		doc.override("--set", name, r.Set[name])
	}
	entry, err := r.problemOf(doc)
	if err != nil {
		return nil, err
	}
	_, hasName := schema.Find(schema.Of(entry.New()).Settings, "name")
	if _, named := doc.setting("name"); hasName && !named {
		doc.override(doc.file, "name", baseName(doc.file))
	}
	b, err := r.bind(doc, entry.New())
	if err != nil {
		return nil, err
	}
	err = catalog.Validate(b.inst)
	if faults, ok := errors.AsType[problems.Faults](err); ok {
		return nil, b.withProposals(b.locate(faults))
	} else if err != nil {
		return nil, inFile(doc.file, err)
	}
	b.warnOfLookalikes()
	b.noteUnusedNames()
	if doubtful, ok := b.inst.(interface{ Doubts() []string }); ok {
		for _, doubt := range doubtful.Doubts() {
			b.warn(doc.file, "%s", doubt)
		}
	}
	if err := r.warnings.Err(); err != nil {
		return nil, err
	}
	r.source.Carried = b.carry()
	*problems.SourceOf(b.inst) = r.source
	return b.inst, nil
}

func baseName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	base := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(base, filepath.Ext(base))
}

func (r *reader) problemOf(doc *document) (catalog.Entry, error) {
	if s, ok := doc.setting(formatSetting); ok {
		if version, _, _ := numeral.Read(s.value.String(), numeral.Unknown); version != formatVersion {
			return catalog.Entry{}, problems.Faults{
				s.fault("found %s, expected %d, the only format that this version of milp reads",
					s.value.Describe(), formatVersion),
			}
		}
	}
	s, stated := doc.setting(problemSetting)
	name := cmp.Or(s.value.String(), r.Problem)
	switch {
	case name == "":
		return catalog.Entry{}, inFile(doc.file, fmt.Errorf("the problem is not named; "+
			"add the setting \"problem\" or use --problem, with one of %s; for a factory's orders, --problem shop",
			strings.Join(catalog.Names(), ", ")))
	case stated && r.Problem != "" && grid.Key(name) != grid.Key(r.Problem):
		return catalog.Entry{}, problems.Faults{s.fault("found %s, but --problem says %q", s.value.Describe(), r.Problem)}
	}
	entry, found := catalog.Match(name)
	if !found {
		return entry, inFile(doc.file, schema.Unknown("problem", name, catalog.Names()))
	}
	return entry, nil
}
