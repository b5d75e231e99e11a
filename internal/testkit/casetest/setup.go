package casetest

import "context"

// Must is for set-up that cannot fail unless the test itself is wrong. It panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Ended gives a context that has already been cancelled.
func Ended() context.Context {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	return ended
}
