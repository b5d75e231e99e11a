package portable

import (
	"slices"
	"strings"
	"testing"
)

func TestCommentsAreShortLinesThatSignNoFile(t *testing.T) {
	long := "a" + strings.Repeat("م", 119)
	got := Comment("*", "one\rtwo\x00\xff\r\n\n  SCIP STATISTICS\n"+long+"م")
	if want := []string{"* one two ?", "*", "* >   SCIP STATISTICS", "* " + long, "* م"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
