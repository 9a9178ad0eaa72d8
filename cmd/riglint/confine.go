package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"riglint/internal/crash"
)

// confine does work on one file, and turns a panic into an error that names the file.
func confine(verb, name string, work func() error) error {
	var workErr error
	crashed := crash.Guard(func() error {
		workErr = work()
		return nil
	})
	if crashed != nil {
		return fileError(verb, name, crashed)
	}
	return workErr
}

// runFunc is the body of a command.
type runFunc = func(cmd *cobra.Command, args []string) error

// confined is confine for a command whose arguments make one model.
func confined(verb string, run runFunc) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		names := make([]string, len(args))
		for i, path := range args {
			names[i] = displayName(path)
		}
		return confine(verb, strings.Join(names, " and "), func() error { return run(cmd, args) })
	}
}

// withStack is the text of an error and, for a crash, what a report of the bug needs.
func withStack(err error) string {
	if crashed, ok := errors.AsType[*crash.Error](err); ok {
		return err.Error() + "\nThis is a fault in riglint. Please report it with the file and these lines:\n" + string(crashed.Stack)
	}
	return err.Error()
}
