package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/metrics"
	"strconv"
	"strings"
	"syscall"
)

// Room is how many more bytes the process may use, by the machine's memory, its
// container's, and "ulimit -v". It ignores what other processes use at the
// moment, so that one command gives one answer.
func Room() float64 {
	var mapped, resident float64
	if usage, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(usage), &mapped, &resident) // without them we only overestimate
	}
	page, room := float64(os.Getpagesize()), math.Inf(1)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		room = float64(machine.Totalram)*float64(machine.Unit) - resident*page
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if limit, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
			room = min(room, limit-resident*page)
		}
	}
	var addresses syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil {
		room = min(room, float64(addresses.Cur)-mapped*page)
	}
	return max(0, room) + idleHeap()
}

// idleHeap is memory that Go holds and can use again.
func idleHeap() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
