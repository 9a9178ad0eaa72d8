package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
	"riglint/diagnostics"
	"riglint/parser"
)

// sourceRules are the rules that find a line unfit for the model.
var sourceRules = []string{"syntax", "undefined-name", "duplicate-name", "invalid-value", "invalid-constraint", "limit"}

// analyzeFile reads and analyses one model, and prints the errors in its
// source. It returns exitFindings if they leave nothing to analyse, so a
// result always has Facts.
func analyzeFile(cmd *cobra.Command, path string) (*diagnostics.Result, error) {
	source, err := readModel(cmd, path)
	if err != nil {
		return nil, err
	}
	return analyzeSource(cmd, path, source)
}

func analyzeSource(cmd *cobra.Command, path string, source []byte) (*diagnostics.Result, error) {
	var options diagnostics.Options
	for _, rule := range diagnostics.Rules() {
		if !slices.Contains(sourceRules, rule.Code) && rule.Code != "conflict" {
			options.Ignore = append(options.Ignore, rule.Code)
		}
	}
	result, err := withProgress(cmd, path, func(ctx context.Context) (*diagnostics.Result, error) {
		return diagnostics.Check(ctx, parser.Parse(source), options)
	})
	if err != nil {
		return nil, fileError("analyse", displayName(path), err)
	}
	printFindings(cmd, path, result, sourceRules...)
	if result.Facts == nil || result.Broken() && len(result.Program.Model.Geometries) == 0 {
		return nil, exitFindings
	}
	return result, nil
}

// printFindings writes the findings of some rules to standard error.
func printFindings(cmd *cobra.Command, path string, result *diagnostics.Result, codes ...string) {
	file := renderable(cmd.Context(), displayName(path), result, false)
	file.Findings = slices.DeleteFunc(file.Findings, func(f render.Finding) bool { return !slices.Contains(codes, f.Code) })
	out := cmd.ErrOrStderr()
	_ = render.Formats[0].Write(out, render.Run{Files: []render.File{file}, Colour: useColour("auto", out)})
}

// withProgress does one piece of work on a file, and shows how it goes.
func withProgress[T any](cmd *cobra.Command, path string, work func(context.Context) (T, error)) (T, error) {
	progress := startProgress(cmd, path)
	defer progress.stop()
	return work(progress.watch(cmd.Context(), path))
}
