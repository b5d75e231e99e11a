//go:build unix

package program

import (
	"os/exec"
	"syscall"
)

// endChildrenToo stops a script's helpers with it, lest they slow the next run.
func endChildrenToo(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
