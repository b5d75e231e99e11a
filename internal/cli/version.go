package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/milp"
)

func versionCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Show the version",
		Args:  arguments(0),
		Run: func(*cobra.Command, []string) {
			fmt.Fprintf(a.stdout, "milp %s (%s, %s/%s)\n", milp.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}
