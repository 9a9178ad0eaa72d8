// Riglint is a linter and language server for .rig files of geometric constraints.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
)

// exitStatus ends a command that has already said all there is to say.
type exitStatus int

const (
	// exitFindings is for a fault in the model. Any error that is no exitStatus
	// is printed and gives exitTrouble.
	exitFindings exitStatus = 1
	exitTrouble  exitStatus = 2
	// exitInterrupted is what a shell gives for Ctrl-C, where the process cannot send itself the signal.
	exitInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	stopOnInterrupt()
	os.Exit(int(execute(context.Background(), newRootCommand())))
}

// execute runs the command line, and prints the error that ends it.
func execute(ctx context.Context, root *cobra.Command) exitStatus {
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return status
	}
	printError(root, err)
	return exitTrouble
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "riglint",
		Short:         "Find the conflicts, redundant constraints and flexes in .rig files",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("riglint {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(newCheckCommand(), newReportCommand(), newFmtCommand(), newSolveCommand(), newExplainCommand())
	root.AddCommand(newVersionCommand())
	root.AddCommand(newLSPCommand())
	root.AddCommand(newDrawCommand(), newImportCommand())
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}

// oneFile is the Args of a command that takes exactly one file.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usageError(cmd, fmt.Errorf("%s takes one file, or - for standard input, and was given %d", cmd.Name(), len(args)))
	}
	return nil
}

func printError(cmd *cobra.Command, err error) {
	for line := range strings.SplitSeq("riglint: "+strings.TrimSpace(withStack(err)), "\n") {
		printNote(cmd, "%s", line)
	}
}

// printNote writes one line to standard error.
func printNote(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrln(render.Printable(fmt.Sprintf(format, args...)))
}
