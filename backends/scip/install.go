package scip

import (
	"context"
	"fmt"
	"io"

	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/wheel"
)

var pinnedWheel = wheel.Wheel{
	Package: "pyscipopt",
	Version: "6.3.0",
	Folder:  "pyscipopt",
	Dirs:    []string{"pyscipopt.libs", "pyscipopt/.dylibs"},
	// A wheel adds a hash to the name.
	Names: append(locate.LibraryNames("scip"), locate.LibraryNames("scip-*")...),
}

// Install puts SCIP in the user's cache, where [Backend] finds it, and returns
// the library's path. It fetches the pyscipopt wheel with pip, whose output
// goes to log, unless a working copy is already there. Python is not needed
// afterwards.
func Install(ctx context.Context, log io.Writer) (path string, err error) {
	path, err = wheel.Install(ctx, pinnedWheel, log, load)
	if err != nil {
		return "", fmt.Errorf("installing SCIP: %w\n  without pip, get SCIP %s from Homebrew, conda or "+
			"its own releases, and set MILP_SCIP_LIB to the library's path", err, knownVersions)
	}
	return path, nil
}
