package timeshare_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/base/timeshare"
)

func TestFirst(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Hour)
	defer cancel()
	for solves, want := range map[int]time.Duration{1: 100 * time.Hour, 9: 20 * time.Hour} {
		if got := timeshare.First(ctx, solves).Round(time.Hour); got != want {
			t.Errorf("%d solves: got %v, want %v", solves, got, want)
		}
	}
	if got := timeshare.First(t.Context(), 3); got != 0 {
		t.Errorf("without a deadline: got %v", got)
	}
}

func TestSharesGrowUntilAPointIsFoundOrNoneCouldBeLonger(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Hour)
	defer cancel()
	for needed, want := range map[float64][]float64{2: {1, 3}, 99: {1, 3, 9, 27}} {
		var tried []float64
		_, err := timeshare.UntilPoint(ctx, time.Hour, func(limit time.Duration) (*backends.Solution, error) {
			tried = append(tried, limit.Hours())
			if limit.Hours() >= needed {
				return &backends.Solution{Stop: backends.TimeLimit, Values: []float64{1}}, nil
			}
			return &backends.Solution{Stop: backends.TimeLimit}, nil
		})
		if err != nil || !slices.Equal(tried, want) {
			t.Errorf("got %v and %v, want %v", tried, err, want)
		}
	}
}
