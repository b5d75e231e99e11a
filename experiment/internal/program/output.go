package program

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// ErrCannotStart means that the program does not exist or may not be run.
var ErrCannotStart = errors.New("cannot start the program")

const (
	mostOutput      = 256 << 20
	mostErrorOutput = 1 << 20
)

// Output runs a program until it ends or ctx does, and gives what it printed.
// The error of a failure quotes the last line of its standard error.
func Output(ctx context.Context, words []string) ([]byte, error) {
	stdout, stderr := &cappedBuffer{room: mostOutput}, &cappedBuffer{room: mostErrorOutput}
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Stdout, command.Stderr, command.WaitDelay = stdout, stderr, time.Second
	endChildrenToo(command)
	if err := command.Start(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrCannotStart, err)
	}
	if err := command.Wait(); err != nil {
		stderrText := strings.TrimSpace(stderr.kept.String())
		lastLine := stderrText[strings.LastIndex(stderrText, "\n")+1:]
		return stdout.kept.Bytes(), fmt.Errorf("the program failed (%w): %.300s", err, lastLine)
	}
	return stdout.kept.Bytes(), nil
}

// cappedBuffer drops what a program prints beyond its room.
type cappedBuffer struct {
	kept bytes.Buffer
	room int
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), b.room-b.kept.Len())])
	return len(p), nil
}
