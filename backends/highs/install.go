package highs

import (
	"context"
	"fmt"
	"io"

	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/wheel"
)

// pinnedVersion is the release of the highsbox wheel that Install fetches.
const pinnedVersion = "1.15.1"

var pinnedWheel = wheel.Wheel{
	Package: "highsbox",
	Version: pinnedVersion,
	Folder:  "highs",
	Dirs:    []string{"highsbox/highs_dist/lib", "highsbox/highs_dist/lib64", "highsbox/highs_dist/bin"},
	Names:   locate.LibraryNames("highs"),
}

// Install puts HiGHS in the user's cache, where [Backend] finds it, and
// returns the library's path. It fetches the highsbox wheel with pip, whose
// output goes to log, unless a working copy is already there. Python is not
// needed afterwards.
func Install(ctx context.Context, log io.Writer) (path string, err error) {
	path, err = wheel.Install(ctx, pinnedWheel, log, load)
	if err != nil {
		return "", fmt.Errorf("installing HiGHS: %w\n  without pip, get HiGHS %s or later from Homebrew, conda or "+
			"its own releases, and set MILP_HIGHS_LIB to the library's path", err, oldestVersion)
	}
	return path, nil
}
