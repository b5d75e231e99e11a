package tables

import (
	"example.com/milp/internal/grid"
	"example.com/milp/internal/schema"
)

func (b *binder) asMoment(_ schema.Field, cell grid.Cell) (grid.Cell, error) { return cell, nil }
