package isolate

import (
	"bufio"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// Serve returns at once unless this process is a child. A child solves what its
// parent sends with the back ends that named gives, and exits when the parent
// has gone.
func Serve(named func(name string) (backends.Backend, error)) {
	var in, out uintptr
	if _, err := fmt.Sscan(os.Getenv(pipesVariable), &in, &out); err != nil {
		return
	}
	// A service manager signals every process; the parent knows what to keep.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	s := &server{named: named, events: gob.NewEncoder(os.NewFile(out, "events"))}
	requests := gob.NewDecoder(bufio.NewReader(os.NewFile(in, "requests")))
	stop := func() {}
	for {
		var r request
		if requests.Decode(&r) != nil {
			os.Exit(0)
		}
		stop()
		if r.Job != nil {
			stop = s.start(r.Job)
		}
	}
}

type server struct {
	named  func(name string) (backends.Backend, error)
	mu     sync.Mutex
	events *gob.Encoder

	session backends.Session // that of the last job, if it had one
}

func (s *server) send(e event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.events.Encode(e) // if the parent has gone, Serve is about to notice
}

// Write sends a piece of the log.
func (s *server) Write(p []byte) (int, error) {
	s.send(event{Kind: logEvent, Text: p})
	return len(p), nil
}

func (s *server) start(j *job) (stop func()) {
	ctx, cancel := backends.WithTimeLimit(context.Background(), j.Options.TimeLimit)
	s.send(event{Kind: receiptEvent})
	go func() { s.send(event{Kind: outcomeEvent, Outcome: newOutcome(s.solve(ctx, j))}) }()
	return cancel
}

func (s *server) solve(ctx context.Context, j *job) (*backends.Solution, error) {
	b, err := s.named(j.Backend)
	if err != nil {
		return nil, err
	}
	m, err := model.FromArrays(j.Model)
	if err != nil {
		return nil, err
	}
	opts := j.Options
	opts.OnIncumbent = func(values []float64, objective float64) {
		s.send(event{Kind: incumbentEvent, Values: values, Number: objective})
	}
	opts.OnBound = func(bound float64) { s.send(event{Kind: boundEvent, Number: bound}) }
	if j.Log {
		opts.Log = s
	}
	if s.session != nil && (j.Change == nil || j.Change.Vars == 0) {
		s.session.Close()
		s.session = nil
	}
	incremental, ok := b.(backends.Incremental)
	if !ok || j.Change == nil {
		return b.Solve(ctx, m, opts)
	}
	if s.session == nil {
		s.session, err = incremental.Open()
		if err != nil {
			return nil, err
		}
	}
	return s.session.Solve(ctx, m, *j.Change, opts)
}
