package tables

import (
	"fmt"
	"maps"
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
			names, _ := b.namesIn(columns...)
			if alike := lookalikes(names); len(alike) > 0 {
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
func (b *binder) namesIn(columns ...string) (names []string, has map[string]bool) {
	has = map[string]bool{}
	for _, column := range columns {
		for _, name := range schema.NamesIn(b.inst, column) {
			if !has[name] {
				names, has[name] = append(names, name), true
			}
		}
	}
	return names, has
}

// noteUnusedNames tells of a shop's groups and changeovers that apply to nothing. They may be misspelt, or for
// another week.
func (b *binder) noteUnusedNames() {
	if _, isShop := b.schema.Table(groupsTable); !isShop {
		return
	}
	tell := func(name, format string, columns, users []string) {
		table, _ := b.schema.Table(name)
		if table.Rows(b.inst).Len() == 0 {
			return
		}
		_, used := b.namesIn(users...)
		unused := map[string]bool{}
		for _, row := range table.Rows(b.inst).Seq2() {
			for _, column := range columns {
				if text := textOf(table, row, column); text != "" && !used[text] {
					unused[fmt.Sprintf("%.60q", text)] = true
				}
			}
		}
		if len(unused) > 0 {
			b.note(b.layouts[name].File, "table %s: "+format, name, listed(slices.Sorted(maps.Keys(unused))))
		}
	}
	tell(groupsTable, "no other table names the group %s", []string{"group"}, []string{"machine", "worker", "resource"})
	tell("setups", "no step has the family %s", []string{"from", "to"}, []string{"family", "product", "job"})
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
