package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/milp/internal/schema"
)

// looseReferences are a shop's columns whose names need not be in use, since a plant's tables outlast a week's orders.
// A name is in use if another table has it in one of the columns given as users.
var looseReferences = []struct{ table, columns, users, what string }{
	{groupsTable, "group", "machine worker resource", "group"},
	{"shifts", "resource", "machine worker group member", "resource"},
	{"closed", "resource", "machine worker group member", "resource"},
	{"setups", "machine", "machine group member", "machine"},
	{"setups", "from to", "family product job", "family"},
}

// noteUnusedNames tells of rows that apply to nothing, since their names may be misspelt.
func (b *binder) noteUnusedNames() {
	if _, isShop := b.schema.Table(groupsTable); !isShop {
		return
	}
	for _, reference := range looseReferences {
		own, _ := b.schema.Table(reference.table)
		unused := b.nameSet(own, reference.columns)
		for _, table := range b.schema.Tables {
			if table.Name != own.Name && len(unused) > 0 {
				used := b.nameSet(table, reference.users)
				maps.DeleteFunc(unused, func(name string, _ bool) bool { return used[name] })
			}
		}
		var quoted []string
		for _, name := range slices.Sorted(maps.Keys(unused)) {
			quoted = append(quoted, fmt.Sprintf("%.60q", name))
		}
		if len(quoted) > 0 {
			b.note(b.layouts[own.Name].File, "table %s: no other table has the %s %s", own.Name, reference.what, listed(quoted))
		}
	}
}

func (b *binder) nameSet(table schema.Table, columns string) map[string]bool {
	names := map[string]bool{}
	for column := range strings.FieldsSeq(columns) {
		if field, ok := schema.Find(table.Columns, column); ok {
			for _, row := range table.Rows(b.inst).Seq2() {
				names[cellOf(field, row).Text] = true
			}
		}
	}
	delete(names, "")
	return names
}
