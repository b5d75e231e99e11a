package fronts

import (
	"math"
	"slices"
	"testing"
)

func TestMeasuresByHand(t *testing.T) {
	points := []Point{{5, 12}, {8, 6}} // at distances 13 and 10
	got := Measure(points, Point{10, 14})
	near := func(name string, got, want float64) {
		if math.Abs(got-want) > 1e-12 {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	near("MID", got.MID, 11.5)
	near("SNS", got.SNS, math.Sqrt(1.5*1.5*2))
	near("RAS", *got.RAS, (7.0/5+2.0/6)/2)
	near("hypervolume", got.Hypervolume, 5*2+2*6)
	near("reference makespan", Reference(points)[0], 8.8)
	near("shared reference energy", Reference(points, []Point{{1, 20}})[1], 22)
}

func TestOnePointWithoutEnergy(t *testing.T) {
	got := Measure([]Point{{3, 0}}, Point{4, 0})
	if got.MID != 3 || got.SNS != 0 || got.RAS != nil || got.Hypervolume != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestHypervolumeIgnoresDominatedAndOutlyingPoints(t *testing.T) {
	points := []Point{{9, 9}, {8, 6}, {11, 1}, {5, 13}, {5, 12}, {1, 15}}
	if got := Hypervolume(points, Point{10, 14}); got != 22 {
		t.Errorf("got %v, want 22", got)
	}
}

func TestPickTakesTheEndsAndThenTheKnee(t *testing.T) {
	points := []Point{{0, 10}, {1, 9}, {2, 2}, {6, 1}, {10, 0}}
	for count, want := range map[int][]int{1: {0}, 2: {0, 4}, 3: {0, 4, 2}, 9: {0, 4, 2, 3, 1}} {
		if got := Pick(points, count); !slices.Equal(got, want) {
			t.Errorf("Pick(%d) = %v, want %v", count, got, want)
		}
	}
	if got := Pick(points[:1], 5); !slices.Equal(got, []int{0}) {
		t.Errorf("one point: %v", got)
	}
}
