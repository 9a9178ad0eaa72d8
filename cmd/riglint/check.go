package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
	"riglint/diagnostics"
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
	err    error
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
	outcomes := inParallel(cmd, paths, func(ctx context.Context, path string) checked {
		return c.checkFile(ctx, cmd, path, options, format.ShowsFixes)
	})

	run := render.Run{Failures: failures, Version: version()}
	out := cmd.OutOrStdout()
	for i, outcome := range outcomes {
		if outcome.err != nil {
			run.Failures = append(run.Failures, outcome.err)
			continue
		}
		run.Files = append(run.Files, outcome.file)
		if outcome.fixed > 0 {
			printNote(cmd, "%s: deleted %s", outcome.file.Name, render.Count(outcome.fixed, "redundant constraint"))
		}
		if c.fix && paths[i] == stdinPath {
			if _, err := out.Write(outcome.source); err != nil {
				return err
			}
			out = cmd.ErrOrStderr()
		}
	}
	run.Colour = useColour(c.colour.value, out)
	if err := format.Write(out, run); err != nil {
		return err
	}
	return conclude(cmd, paths, run.Failures, c.fails(run.Files))
}

func (c *checker) checkFile(ctx context.Context, cmd *cobra.Command, path string, options diagnostics.Options, withFixes bool) checked {
	source, err := readModel(cmd, path)
	if err != nil {
		return checked{err: err}
	}
	if c.fix && len(source) > parser.MaxFileSize {
		return checked{err: fileError("fix", displayName(path), errors.New("it is past the limit on size"))}
	}
	outcome := checked{source: source}
	result, err := diagnostics.Check(ctx, parser.Parse(source), options)
	if err == nil && c.fix {
		result, err = outcome.repair(ctx, result, options)
	}
	if err != nil {
		return checked{err: fileError("check", displayName(path), err)}
	}
	if path != stdinPath {
		outcome.err, outcome.source = rewriteFile(path, source, outcome.source), nil
	}
	outcome.file = renderable(ctx, displayName(path), result, withFixes)
	return outcome
}

// repair ends, since each round but the last deletes a constraint.
func (o *checked) repair(ctx context.Context, result *diagnostics.Result, options diagnostics.Options) (*diagnostics.Result, error) {
	for {
		round, err := result.Repair(ctx)
		if err != nil || round.Changed == 0 {
			return result, err
		}
		o.fixed, o.source = o.fixed+round.Changed, round.Source
		if result, err = diagnostics.Check(ctx, parser.Parse(o.source), options); err != nil {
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
