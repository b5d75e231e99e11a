package lpsolve

import (
	"context"
	"math"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/model"
)

// A session keeps the basis alone, and gives it to a new instance for each solve. A change of bounds can add or
// remove a mirror column, so that the old instance would not do.
type session struct {
	rows, vars []place
	mirrors    map[int]place // by the variable that is mirrored
}

// A place is where a row or a column stands in a basis.
type place uint8

const (
	atLower place = iota
	atUpper
	basic
)

// Open implements [backends.Incremental].
func (Backend) Open() (backends.Session, error) { return &session{}, nil }

func (*session) Close() {}

func (s *session) Solve(
	ctx context.Context, m *model.Model, _ backends.Change, opts backends.Options,
) (*backends.Solution, error) {
	return solve(ctx, m, opts, s)
}

// save reads the basis of r. lp_solve lists the basic rows and columns first, and negates those at a lower bound.
func (s *session) save(r *run) {
	rows, columns := r.model.NumRows(), r.model.NumVars()
	list := make([]int32, 1+rows+columns)
	if !r.lib.basis(r.lp, native.Array(list), true) {
		return
	}
	places := make([]place, rows+columns)
	for position, number := range list[1:] {
		if position < rows {
			places[max(number, -number)-1] = basic
		} else if number > 0 {
			places[number-1] = atUpper
		}
	}
	firstMirror := len(places) - len(r.mirror.mirrored)
	s.rows, s.vars, s.mirrors = places[:rows], places[rows:firstMirror], map[int]place{}
	for i, index := range r.mirror.mirrored {
		s.mirrors[index] = places[firstMirror+i]
	}
}

// restore gives r the saved basis, with the new rows in it and the new columns out of it.
func (s *session) restore(r *run) {
	if s.vars == nil {
		return
	}
	rows, a := r.model.NumRows(), r.model.Arrays()
	places := make([]place, rows+len(a.Cost))
	for row := copy(places, s.rows); row < rows; row++ {
		places[row] = basic
	}
	copy(places[rows:], s.vars)
	for index, mirror := range s.mirrors {
		if mirror == basic {
			places[rows+index] = basic // unless it still has its mirror
		}
	}
	firstMirror := len(places) - len(r.mirror.mirrored)
	for i, index := range r.mirror.mirrored {
		if s.mirrors[index] == basic {
			places[rows+index], places[firstMirror+i] = atLower, basic
		}
	}
	list, nonbasic := []int32{0}, []int32(nil)
	for i, at := range places {
		bounded := i < rows && !math.IsInf(a.RowUpper[i]-a.RowLower[i], 0) || i >= rows && !math.IsInf(a.Upper[i-rows], 0)
		switch number := int32(i + 1); {
		case at == basic:
			list = append(list, -number)
		case at == atUpper && bounded:
			nonbasic = append(nonbasic, number)
		default:
			nonbasic = append(nonbasic, -number)
		}
	}
	if len(list) == 1+rows {
		r.lib.setBasis(r.lp, native.Array(append(list, nonbasic...)), true)
	}
}
