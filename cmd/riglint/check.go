package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
	"riglint/diagnostics"
	"riglint/internal/words"
	"riglint/parser"
)

// checker is the check command with its flags.
type checker struct {
	format, failOn, colour *choice
	fix                    bool
	ignore                 []string
	maxFindings            int
}

// checked is the outcome for one file.
type checked struct {
	file render.File
	// fixed is the number of constraints deleted, and source the text after that.
	fixed  int
	source []byte
}

func newCheckCommand() *cobra.Command {
	c := &checker{}
	cmd := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Lint files, or every .rig file below a folder",
		Long: `Lint files, every .rig file below a folder (by default the current one), or - for standard input.

The exit status is 0 if the files are clean, 1 if there are findings at or above --fail-on,
and 2 if the check could not run.`,
		Example:           "  riglint check\n  riglint check --fix bracket.rig\n  riglint check --format sarif --fail-on error models",
		ValidArgsFunction: completeModels,
		RunE:              c.run,
	}
	var formats []string
	for _, format := range render.Formats {
		formats = append(formats, format.Name)
	}
	c.format = addChoice(cmd, "format", "how to print the findings", formats...)
	c.failOn = addChoice(cmd, "fail-on", "the least severity that gives exit status 1", "warning", "error", "never")
	c.colour = addChoice(cmd, "color", "when to use colour", "auto", "always", "never")
	flags := cmd.Flags()
	flags.BoolVar(&c.fix, "fix", false, "delete the constraints that are proved redundant")
	flags.StringSliceVar(&c.ignore, "ignore", nil, "turn off these `rules`, separated by commas")
	flags.IntVar(&c.maxFindings, "max-findings", diagnostics.DefaultMaxFindings, "the most findings of one rule in a file; 0 for all")
	_ = cmd.RegisterFlagCompletionFunc("ignore", completeRuleList)
	return cmd
}

func (c *checker) options() (diagnostics.Options, error) {
	options := diagnostics.Options{MaxFindings: c.maxFindings}
	switch {
	case c.maxFindings < 0:
		return options, errors.New("--max-findings cannot be negative")
	case c.maxFindings == 0:
		options.MaxFindings = -1
	}
	for _, code := range c.ignore {
		rule, err := findRule(code)
		if err != nil {
			return options, fmt.Errorf("--ignore: %w", err)
		}
		options.Ignore = append(options.Ignore, rule.Code)
	}
	return options, nil
}

func (c *checker) run(cmd *cobra.Command, args []string) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	format := render.Formats[slices.Index(c.format.words, c.format.value)]
	paths, failures := findModels(args)
	outcomes := inParallel(cmd, "check", paths, func(ctx context.Context, path string) (checked, error) {
		return c.checkFile(ctx, cmd, path, options, format.ShowsFixes)
	})

	run := render.Run{Failures: failures, Version: version()}
	for i, outcome := range outcomes {
		if outcome.err != nil {
			run.Failures = append(run.Failures, outcome.err)
			continue
		}
		done := outcome.value
		run.Files = append(run.Files, done.file)
		if done.fixed > 0 {
			printNote(cmd, "%s: deleted %s", done.file.Name, words.Count(done.fixed, "redundant constraint"))
		}
		if c.fix && paths[i] == stdinPath {
			if _, err := cmd.OutOrStdout().Write(done.source); err != nil {
				return err
			}
		}
	}
	out := cmd.OutOrStdout()
	if c.fix && slices.Contains(paths, stdinPath) {
		// Standard output is kept for the fixed text.
		out = cmd.ErrOrStderr()
	}
	run.Colour = useColour(c.colour.value, out)
	written, err := format.WriteConfined(out, run)
	if err != nil {
		return err
	}
	return conclude(cmd, paths, written.Failures, c.fails(written.Files))
}

func (c *checker) checkFile(ctx context.Context, cmd *cobra.Command, path string, options diagnostics.Options, withFixes bool) (checked, error) {
	source, err := readModel(cmd, path)
	if err != nil {
		return checked{}, err
	}
	if c.fix && len(source) > parser.MaxFileSize {
		return checked{}, fileError("fix", displayName(path), errors.New("it is past the limit on size"))
	}
	done := checked{source: source}
	result, err := diagnostics.Check(ctx, parser.Parse(source), options)
	if err == nil && c.fix {
		result, err = done.repair(ctx, result, options)
	}
	if err != nil {
		return checked{}, fileError("check", displayName(path), err)
	}
	done.file = renderable(ctx, displayName(path), result, withFixes)
	if path == stdinPath {
		return done, nil
	}
	// Writing comes last, so that a crash in any analysis leaves the file as it was.
	err = rewriteFile(path, source, done.source)
	done.source = nil
	return done, err
}

// repair ends, since each round but the last deletes a constraint.
func (c *checked) repair(ctx context.Context, result *diagnostics.Result, options diagnostics.Options) (*diagnostics.Result, error) {
	for {
		round, err := result.Repair(ctx)
		if err != nil || round.Changed == 0 {
			return result, err
		}
		c.fixed += round.Changed
		c.source = round.Source
		result, err = diagnostics.Check(ctx, parser.Parse(c.source), options)
		if err != nil {
			return nil, err
		}
	}
}

// renderable keeps of a result only what printing needs.
func renderable(ctx context.Context, name string, result *diagnostics.Result, withFixes bool) render.File {
	file := render.File{Name: name}
	if len(result.Findings) > 0 {
		file.Source = result.File
	}
	for _, finding := range result.Findings {
		// A plain copy would keep the whole analysis alive, through the finding's lazy fixes.
		shown := render.Finding{Finding: diagnostics.Finding{
			Code: finding.Code, Severity: finding.Severity, Span: finding.Span,
			Message: finding.Message, Label: finding.Label, Notes: finding.Notes, Related: finding.Related,
		}}
		if withFixes {
			shown.Fixes = result.Fixes(ctx, finding)
		}
		file.Findings = append(file.Findings, shown)
	}
	return file
}

func (c *checker) fails(files []render.File) bool {
	for _, file := range files {
		for _, finding := range file.Findings {
			if finding.Severity == diagnostics.Error && c.failOn.value != "never" ||
				finding.Severity == diagnostics.Warning && c.failOn.value == "warning" {
				return true
			}
		}
	}
	return false
}
