package simd

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// numbers are often equal or zero, which is where a maximum or a comparison could differ.
func numbers(random *rand.Rand, count int) []float32 {
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(random.IntN(4))
		if random.IntN(2) == 0 {
			values[i] = 5 * random.Float32()
		}
	}
	return values
}

func vectors(random *rand.Rand, count int) []Vec {
	row := make([]Vec, count)
	for i := range row {
		row[i] = Vec(numbers(random, Width))
	}
	return row
}

// compare runs a kernel and its portable version on equal data, of many sizes.
func compare(t *testing.T, run func(random *rand.Rand, size int, portable bool) any) {
	t.Helper()
	for seed := range uint64(200) {
		size := 1 + int(seed%13)
		got, want := run(rand.New(rand.NewPCG(seed, 0)), size, false), run(rand.New(rand.NewPCG(seed, 0)), size, true)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, and the portable code %v", seed, got, want)
		}
	}
}

func either[F any](portable bool, fast, plain F) F {
	if portable {
		return plain
	}
	return fast
}

func TestScenarioKernelsMatchThePortableOnes(t *testing.T) {
	compare(t, func(random *rand.Rand, size int, portable bool) any {
		a, b, noise := numbers(random, size*Width), numbers(random, size*Width), numbers(random, size*Width+1)[1:]
		either(portable, Finish, finishPortable)(a, a, b, noise, 1.3, 0.7)
		either(portable, Longest, longestPortable)(b, a, b, noise)
		var sums [Width]float32
		sumLongestPortable(&sums, b, a, noise, 0.3, 0.9, 4)
		return []any{a, b, either(portable, SumLongest(b, a, noise, 0.3, 0.9, 4), total(sums))}
	})
}

func TestAppendMatchesThePortableOne(t *testing.T) {
	compare(t, func(random *rand.Rand, size int, portable bool) any {
		jobs := Width * (1 + size%3)
		bound, idle, times, sides := make([]int32, jobs), make([]float32, jobs), make([]int32, jobs*size), make([]Side, size)
		for i := range times {
			times[i] = random.Int32N(9)
		}
		for i := range sides {
			sides[i] = Side{Free: random.Int32N(20), Idle: random.Int32N(5), Rest: random.Int32N(1 << 29)}
		}
		either(portable, Append, appendPortable)(bound, idle, times, sides)
		return []any{bound, idle}
	})
}

func TestWalkerKernelsMatchThePortableOnes(t *testing.T) {
	compare(t, func(random *rand.Rand, size int, portable bool) any {
		row := func() []Vec { return vectors(random, size) }
		direction, carried, a, b := []Direction{Forward, Backward}[random.IntN(2)], row(), row(), row()
		either(portable, Extend, extendPortable)(carried, a, b, direction)
		best := Place{Makespan: Vec(slices.Repeat([]float32{float32(8 + 3*size)}, Width)), Steps: row()[0]}
		better := either(portable, Slide, slidePortable)(&best, 2, carried, carried, a, b, row(), direction)
		either(portable, SwapFrom, swapFromPortable)(&best, 2, a, b)

		state := State{Temperature: row()[0], TimePerCost: row()[0], Deadline: best.Makespan, CostChange: row()[0]}
		job := Job{Heads: row(), Next: row(), Cells: vectors(random, 3*size), Ends: row(), Scratch: vectors(random, 2*size)}
		speeds := make([]Speed, size)
		for i := range speeds {
			speeds[i] = Speed{random.Float32(), random.Float32()}
		}
		either(portable, ChangeSpeeds, changeSpeedsPortable)(&state, &job, speeds, numbers(random, size*Width))
		return []any{carried, a, b, best, better, state, job}
	})
}

func TestFinishByHand(t *testing.T) {
	end := []float32{1, 5, 0, 0, 0, 0, 0, 9}
	Finish(end, end, []float32{3, 3, 0, 0, 0, 0, 0, 0}, []float32{1, -1, 0, 0, 0, 0, 0, 0.5}, 10, 2)
	if want := []float32{15, 13, 10, 10, 10, 10, 10, 20}; !slices.Equal(end, want) {
		t.Errorf("got %v, want %v", end, want)
	}
}

func BenchmarkFinish(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	end, other, noise := numbers(random, 256), numbers(random, 256), numbers(random, 256)
	type kernel func(end, a, b, noise []float32, mean, spread float32)
	for name, kernel := range map[string]kernel{"best": Finish, "portable": finishPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(end, other, noise, noise, 1, 0.5)
			}
		})
	}
}
