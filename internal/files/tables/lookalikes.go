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
	seen := map[string]bool{}
	for _, table := range b.schema.Tables {
		for _, column := range table.Columns {
			if column.Kind != schema.Text || seen[column.Name] {
				continue
			}
			seen[column.Name] = true
			if alike := lookalikes(schema.NamesIn(b.inst, column.Name)); len(alike) > 0 {
				b.warn(b.doc.file, "column %s: names that differ only in case or spacing count as different: %s",
					column.Name, listed(alike))
			}
		}
	}
}

// lookalikes lists in brackets each group of names that agree but for case, spacing and the script of digits.
func lookalikes(names []string) (alike []string) {
	groups := map[string][]string{}
	for _, name := range names {
		key := strings.Join(strings.Fields(strings.ToLower(numeral.Digits(norm.NFKC.String(name)))), "")
		groups[key] = append(groups[key], fmt.Sprintf("%.60q", name))
	}
	for _, group := range groups {
		if len(group) > 1 {
			alike = append(alike, "("+listed(group)+")")
		}
	}
	slices.Sort(alike)
	return alike
}
