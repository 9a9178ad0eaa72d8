package main

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"
)

// inParallel does the same work on each file, and gives the outcomes in the files' order.
func inParallel[T any](cmd *cobra.Command, paths []string, work func(context.Context, string) T) []T {
	progress := startProgress(cmd, paths...)
	defer progress.stop()
	outcomes := make([]T, len(paths))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		group.Go(func() error {
			outcomes[i] = work(progress.watch(cmd.Context(), path), path)
			progress.fileDone()
			return nil
		})
	}
	_ = group.Wait()
	return outcomes
}

// conclude prints what kept a command from its files, and gives its exit status.
func conclude(cmd *cobra.Command, paths []string, failures []error, found bool) error {
	for _, err := range failures {
		printError(cmd, err)
	}
	switch {
	case len(failures) > 0:
		return exitTrouble
	case found:
		return exitFindings
	case len(paths) == 0:
		printNote(cmd, "riglint: no .rig files found")
	}
	return nil
}
