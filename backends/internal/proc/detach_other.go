//go:build !linux && !windows

package proc

import (
	"os/exec"
	"syscall"
)

// These systems cannot signal a parent's death: the child has to notice that
// its pipe has closed.
func detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
}
