//go:build !windows

package proc

import (
	"os"
	"os/exec"
)

// Share passes file to the child and returns its descriptor there.
func Share(cmd *exec.Cmd, file *os.File) (uintptr, error) {
	cmd.ExtraFiles = append(cmd.ExtraFiles, file)
	return uintptr(2 + len(cmd.ExtraFiles)), nil
}

func endWithParent(*os.Process) (release func()) { return func() {} }
