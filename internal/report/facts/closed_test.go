package facts

import (
	"math/rand/v2"
	"testing"

	"example.com/milp/internal/base/calendar"
)

func TestACalendarAgreesWithThatOfTheSearches(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var spans []calendar.Span
		for range random.IntN(5) {
			from := random.Int64N(30)
			spans = append(spans, calendar.Span{From: from, To: from + 1 + random.Int64N(5)})
		}
		want, closed := calendar.New(spans), Closed{}
		for _, span := range want.Closed() {
			closed = append(closed, Span{float64(span.From), float64(span.To)})
		}
		from, work, inOnePiece := random.Int64N(30), random.Int64N(8), random.IntN(2) == 0
		_, end := want.Earliest(from, work, !inOnePiece)
		if got := closed.End(float64(from), float64(work), inOnePiece); got != float64(end) {
			t.Fatalf("%v: %d of work from %d ends at %v, want %d", closed, work, from, got, end)
		}
		if got := closed.OpenTime(Span{float64(from), float64(end)}); got != float64(want.Worked(end)-want.Worked(from)) {
			t.Fatalf("%v: open for %v from %d to %d", closed, got, from, end)
		}
		if isClosed, _ := closed.At(float64(from)); isClosed != (want.Window(from).From > from) {
			t.Fatalf("%v: closed at %d is %v", closed, from, isClosed)
		}
	}
}
