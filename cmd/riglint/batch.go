package main

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"riglint/internal/crash"
)

// outcome is what work on one file gave, or why it failed.
type outcome[T any] struct {
	value T
	err   error
}

// inParallel does the same work on each file, and gives the outcomes in the
// files' order. The verb names the work in the error for a crash.
func inParallel[T any](cmd *cobra.Command, verb string, paths []string, work func(context.Context, string) (T, error)) []outcome[T] {
	progress := startProgress(cmd, paths...)
	defer progress.stop()
	outcomes := make([]outcome[T], len(paths))
	var group crash.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		group.Go(func() error {
			defer progress.fileDone()
			outcomes[i].err = confine(verb, displayName(path), func() (err error) {
				outcomes[i].value, err = work(progress.watch(cmd.Context(), path), path)
				return err
			})
			return nil
		})
	}
	_ = group.Wait() // the errors are in the outcomes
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
