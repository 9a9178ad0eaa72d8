package main

import (
	"errors"

	"github.com/spf13/cobra"
)

func newSolveCommand() *cobra.Command {
	var write, taut bool
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Print a file with its solved coordinates",
		Long: `Print a file with its solved coordinates.

Only positions that are written as plain numbers change. Any other that the solver moved is named on
standard error. The exit status is 1 if the file has errors or a conflict.`,
		Args:              oneFile,
		ValidArgsFunction: completeModels,
		RunE:              confined("solve", func(cmd *cobra.Command, args []string) error { return solve(cmd, args[0], write, taut) }),
	}
	cmd.Flags().BoolVarP(&write, "write", "w", false, "change the file in place")
	cmd.Flags().BoolVar(&taut, "taut", false, "first shorten the cables together, or lengthen the struts, as far as they go")
	return cmd
}

func solve(cmd *cobra.Command, path string, write, taut bool) error {
	if write && path == stdinPath {
		return usageError(cmd, errors.New("--write needs a file, not standard input"))
	}
	source, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	result, err := analyzeSource(cmd, path, source)
	if err != nil {
		return err
	}
	if result.Broken() || !result.Facts.Solved {
		printFindings(cmd, path, result, "conflict")
		printNote(cmd, "%s: not solved, because of its errors", displayName(path))
		return exitFindings
	}
	rewrite := result.Solve
	if taut {
		rewrite = result.Taut
	}
	solved, err := withProgress(cmd, path, rewrite)
	if err != nil {
		return fileError("solve", displayName(path), err)
	}
	for _, note := range solved.Notes {
		printNote(cmd, "%s: %s", displayName(path), note)
	}
	if solved.Changed == 0 {
		solved.Source = source
	}
	if write {
		return rewriteFile(path, source, solved.Source)
	}
	_, err = cmd.OutOrStdout().Write(solved.Source)
	return err
}
