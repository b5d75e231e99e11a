// Package simd holds the flow shop's recurrences for many scenarios, jobs or
// schedules side by side. They use AVX2 where the processor has it, and otherwise
// portable code whose results are the same to the last bit.
//
// A slice of scenarios or jobs has a positive multiple of Width, and none holds a NaN.
package simd

// Width is the number of lanes in one vector.
const Width = 8

// Pad rounds a count up to a multiple of Width.
func Pad(count int) int { return (count + Width - 1) / Width * Width }
