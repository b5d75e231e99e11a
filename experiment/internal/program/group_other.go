//go:build !unix

package program

import "os/exec"

// endChildrenToo has no process group to signal here; only the program itself is stopped.
func endChildrenToo(*exec.Cmd) {}
