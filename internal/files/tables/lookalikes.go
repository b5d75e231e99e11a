package tables

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
)

// sharedNames are the columns in which a shop names the same things. A name that is new to one of them is no fault,
// since it makes a new machine or family.
var sharedNames = [][]string{{"machine", "worker", "group", "member"}, {"family", "product", "from", "to"}}

// warnOfLookalikes names the jobs, machines and the like that differ only in case or spacing.
// They stay distinct, since joining them would be a guess too.
func (b *binder) warnOfLookalikes() {
	seen := map[string]bool{}
	for _, table := range b.schema.Tables {
		for _, column := range table.Columns {
			if column.Kind != schema.Text || seen[column.Name] {
				continue
			}
			columns := b.sharingNames(column.Name)
			for _, name := range columns {
				seen[name] = true
			}
			if alike := lookalikes(b.namesIn(columns)); len(alike) > 0 {
				b.warn(b.doc.file, "column %s: names that differ only in case or spacing count as different: %s",
					strings.Join(columns, " or "), listed(alike))
			}
		}
	}
}

func (b *binder) sharingNames(column string) []string {
	_, isShop := b.schema.Table(groupsTable)
	for _, columns := range sharedNames {
		if isShop && slices.Contains(columns, column) {
			return columns
		}
	}
	return []string{column}
}

// namesIn lists each name once.
func (b *binder) namesIn(columns []string) (names []string) {
	seen := map[string]bool{}
	for _, column := range columns {
		for _, name := range schema.NamesIn(b.inst, column) {
			if !seen[name] {
				names, seen[name] = append(names, name), true
			}
		}
	}
	return names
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
