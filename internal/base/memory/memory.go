// Package memory refuses work that would not fit, since running out of memory
// ends a Go program with no chance to explain.
package memory

import "fmt"

// Require gives an error if work that needs about so many bytes has no room.
func Require(bytes float64) error {
	const trivial = 16 << 20
	if bytes < trivial {
		return nil
	}
	if room := Room(); bytes > room {
		return fmt.Errorf("it needs about %.0f MB of memory, and this process has room for %.0f MB",
			bytes/(1<<20), room/(1<<20))
	}
	return nil
}
