// Package proc runs child processes that end when this process does, and that
// a Ctrl-C at the terminal does not reach: the parent decides how they stop.
package proc

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

// Grace is how long a solver that was asked to stop has before it is killed.
const Grace = 250 * time.Millisecond

// A Process is a running child.
type Process struct {
	cmd  *exec.Cmd
	done chan struct{}
	err  error
}

// Start starts cmd and reaps it when it ends.
func Start(cmd *exec.Cmd) (*Process, error) {
	detach(cmd)
	cmd.WaitDelay = Grace
	p := &Process{cmd: cmd, done: make(chan struct{})}
	started := make(chan error)
	go func() {
		defer close(p.done)
		// Linux kills the child when the thread that started it ends, so that
		// thread is kept until then.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		if err := cmd.Start(); err != nil {
			started <- err
			return
		}
		defer endWithParent(cmd.Process)()
		started <- nil
		p.err = cmd.Wait()
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	return p, nil
}

// Done is closed once the process has ended and been reaped.
func (p *Process) Done() <-chan struct{} { return p.done }

// Wait waits for the process and returns how it ended.
func (p *Process) Wait() error {
	<-p.done
	return p.err
}

// Kill ends the process, if it still runs, and waits until it is gone.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // fails only if it has ended already
	<-p.done
}

// Interrupt asks the process to stop, and kills it if it has not after Grace.
func (p *Process) Interrupt() {
	_ = p.cmd.Process.Signal(os.Interrupt) // Windows cannot; there the child's own time limit has to do
	select {
	case <-p.done:
	case <-time.After(Grace):
	}
	p.Kill()
}

// FirstLine is a writer that keeps the start of what a child prints, which is
// where a crash gives its cause. Read it only once the child has been waited for.
type FirstLine struct {
	text []byte
}

func (f *FirstLine) Write(p []byte) (int, error) {
	const limit = 300
	f.text = append(f.text, p[:min(len(p), limit-len(f.text))]...)
	return len(p), nil
}

func (f *FirstLine) String() string {
	line, _, _ := strings.Cut(strings.TrimSpace(string(f.text)), "\n")
	return line
}
