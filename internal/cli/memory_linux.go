package cli

import (
	"os"
	"syscall"
)

// fitAddressLimit makes room under "ulimit -v", which clusters often set. The C
// library reserves 64 MB of addresses for each thread unless told otherwise at
// start-up, and Go reserves over 1 GB of its own.
func fitAddressLimit() {
	const tight, setting = 8 << 30, "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > tight || os.Getenv(setting) != "" {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), setting+"=1")) // on failure we go on as we are
	}
}
