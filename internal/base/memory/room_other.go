//go:build !linux

package memory

import "math"

// Room is unknown here, which leaves only the fixed limits.
func Room() float64 { return math.Inf(1) }
