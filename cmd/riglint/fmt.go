package main

import (
	"bytes"
	"context"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
	"riglint/diagnostics"
	"riglint/parser"
)

// formatter is the fmt command with its flags.
type formatter struct {
	check, diff bool
}

// formatted is the outcome for one file.
type formatted struct {
	// output is for standard output.
	output  []byte
	changed bool
	// refused has the errors of a file that does not parse.
	refused *diagnostics.Result
}

func newFmtCommand() *cobra.Command {
	f := &formatter{}
	cmd := &cobra.Command{
		Use:   "fmt [PATH...]",
		Short: "Format files in place",
		Long: `Format files in place, every .rig file below a folder (by default the current one), or - from
standard input to standard output. Comments, the encoding and the line ends are kept.

The exit status is 1 if a file does not parse or, with --check or --diff, is not formatted.`,
		ValidArgsFunction: completeModels,
		RunE:              f.run,
	}
	cmd.Flags().BoolVar(&f.check, "check", false, "change nothing, and list the files that are not formatted")
	cmd.Flags().BoolVar(&f.diff, "diff", false, "change nothing, and print the changes as a unified diff")
	return cmd
}

func (f *formatter) run(cmd *cobra.Command, args []string) error {
	paths, failures := findModels(args)
	outcomes := inParallel(cmd, "format", paths, func(ctx context.Context, path string) (formatted, error) {
		return f.formatFile(ctx, cmd, path)
	})
	found := false
	for i, outcome := range outcomes {
		done, err := outcome.value, outcome.err
		if done.refused != nil {
			found = true
			err = printRefusal(cmd, paths[i], done.refused)
		}
		if err != nil {
			failures = append(failures, err)
		}
		if done.changed && (f.check || f.diff) {
			found = true
		}
		if _, err := cmd.OutOrStdout().Write(done.output); err != nil {
			return err
		}
	}
	return conclude(cmd, paths, failures, found)
}

func printRefusal(cmd *cobra.Command, path string, refused *diagnostics.Result) error {
	return confine("format", displayName(path), func() error {
		printFindings(cmd, path, refused, "syntax", "limit")
		printNote(cmd, "%s: not formatted, because it does not parse", displayName(path))
		return nil
	})
}

func (f *formatter) formatFile(ctx context.Context, cmd *cobra.Command, path string) (formatted, error) {
	before, err := readModel(cmd, path)
	if err != nil {
		return formatted{}, err
	}
	after, err := parser.Format(before)
	if err != nil {
		refused, err := diagnostics.CheckSource(ctx, parser.Parse(before), diagnostics.Options{})
		return formatted{refused: refused}, err
	}
	done := formatted{changed: !bytes.Equal(before, after)}
	name := render.Printable(displayName(path))
	switch {
	case f.diff:
		done.output = diff.Diff(name, diffable(before), name, diffable(after))
	case f.check && done.changed:
		done.output = []byte(name + "\n")
	case f.check:
	case path == stdinPath:
		done.output = after
	default:
		err = rewriteFile(path, before, after)
	}
	return done, err
}

// diffable leaves text that patch can use as it is, and decodes the rest for reading.
func diffable(source []byte) []byte {
	if bytes.IndexByte(source, 0) < 0 && bytes.IndexByte(source, '\n') >= 0 {
		return source
	}
	var lines []string
	for _, line := range parser.Parse(source).Lines {
		lines = append(lines, line.Text)
	}
	return []byte(strings.Join(lines, "\n"))
}
