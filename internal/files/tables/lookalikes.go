package tables

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
)

// warnOfLookalikes names the jobs, machines and the like that differ only in case or spacing.
// They stay distinct, since joining them would be a guess too.
func (b *binder) warnOfLookalikes() {
	var columns []string
	for _, table := range b.schema.Tables {
		for _, column := range table.Columns {
			if column.Kind == schema.Text && !slices.Contains(columns, column.Name) {
				columns = append(columns, column.Name)
			}
		}
	}
	for _, column := range columns {
		groups := map[string][]string{}
		for name := range namesIn(b.inst, column) {
			key := folded(name)
			groups[key] = append(groups[key], name)
		}
		var alike []string
		for _, names := range groups {
			if len(names) > 1 {
				slices.Sort(names)
				for i, name := range names {
					names[i] = fmt.Sprintf("%.60q", name)
				}
				alike = append(alike, "("+listed(names)+")")
			}
		}
		slices.Sort(alike)
		if len(alike) > 0 {
			b.warn(b.doc.file, "column %s: names that differ only in case or spacing count as different: %s",
				column, listed(alike))
		}
	}
}

// folded drops a name's case, its spacing and the script of its digits.
func folded(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(numeral.Digits(norm.NFKC.String(name)))), "")
}
