package isolate

import (
	"bufio"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/proc"
)

// A child is the parent's end of one solver process.
type child struct {
	process     *proc.Process
	environment []string // the parent's, when the child was started
	output      proc.FirstLine
	in, out     *os.File
	requests    *gob.Encoder
	events      *gob.Decoder
	idleTimer   *time.Timer
	reused      bool
	answered    bool // it has sent something about the present job
}

func startChild() (*child, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	childIn, out, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeAll(childIn)
	in, childOut, err := os.Pipe()
	if err != nil {
		closeAll(out)
		return nil, err
	}
	defer closeAll(childOut)
	c := &child{environment: os.Environ(), in: in, out: out, requests: gob.NewEncoder(out),
		events: gob.NewDecoder(bufio.NewReader(in))}
	cmd := exec.Command(program, "solver-process") // the argument is for whoever lists processes
	cmd.Stderr = &c.output
	inNumber, inErr := proc.Share(cmd, childIn)
	outNumber, outErr := proc.Share(cmd, childOut)
	cmd.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d", pipesVariable, inNumber, outNumber))
	err = errors.Join(inErr, outErr)
	if err == nil {
		c.process, err = proc.Start(cmd)
	}
	if err != nil {
		closeAll(in, out)
		return nil, err
	}
	return c, nil
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close() // nothing is lost in a pipe that is no longer wanted
	}
}

func (c *child) end() {
	c.process.Kill()
	closeAll(c.in, c.out)
}

// run sends a job and relays its events until the outcome. An error means that
// the child has ended: by itself, or killed for running on after ctx ended.
func (c *child) run(ctx context.Context, j *job, opts backends.Options) (outcome, error) {
	finished := make(chan struct{})
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer close(finished)
	// Writing to a child that hangs can block, so the watch is kept apart from it.
	helpers.Go(func() {
		if c.requests.Encode(request{j}) == nil && endsBefore(ctx, finished) {
			_ = c.requests.Encode(request{}) // a dead child shows in the events
		}
	})
	helpers.Go(func() {
		if endsBefore(ctx, finished) {
			select {
			case <-finished:
			case <-time.After(proc.Grace):
				c.process.Kill()
			}
		}
	})
	for {
		var e event
		if err := c.events.Decode(&e); err != nil {
			return outcome{}, c.exitCause()
		}
		c.answered = true
		if e.Kind == outcomeEvent {
			return e.Outcome, nil
		}
		relay(e, opts)
	}
}

func endsBefore(ctx context.Context, finished <-chan struct{}) bool {
	select {
	case <-ctx.Done():
		return true
	case <-finished:
		return false
	}
}

func relay(e event, opts backends.Options) {
	switch {
	case e.Kind == incumbentEvent && opts.OnIncumbent != nil:
		opts.OnIncumbent(e.Values, e.Number)
	case e.Kind == boundEvent && opts.OnBound != nil:
		opts.OnBound(e.Number)
	case e.Kind == logEvent && opts.Log != nil:
		_, _ = opts.Log.Write(e.Text)
	}
}

func (c *child) exitCause() error {
	c.process.Kill()
	cause := cmp.Or(c.process.Wait(), errors.New("exit status 0"))
	if line := c.output.String(); line != "" {
		return fmt.Errorf("%w: %s", cause, line)
	}
	return cause
}
