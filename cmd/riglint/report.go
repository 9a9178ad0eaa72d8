package main

import (
	"bytes"
	"encoding/json"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
)

func newReportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE",
		Short: "Print the whole analysis of one model",
		Long: `Print the whole analysis of one model.

The exit status is 0 whatever is found, and 1 if errors leave nothing to analyse.`,
		Args:              oneFile,
		ValidArgsFunction: completeModels,
	}
	format := addChoice(cmd, "format", "how to print the report", "text", "json")
	cmd.RunE = confined("analyse", func(cmd *cobra.Command, args []string) error { return printReport(cmd, args[0], format.value) })
	return cmd
}

func printReport(cmd *cobra.Command, path, format string) error {
	result, err := analyzeFile(cmd, path)
	if err != nil {
		return err
	}
	report, err := withProgress(cmd, path, result.Report)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if format == "text" {
		// String is called here, since fmt would print a panic in it as if it were the report.
		out.WriteString(render.Printable(displayName(path)) + ": " + report.String())
	} else {
		encoder := json.NewEncoder(&out)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(report); err != nil {
			return err
		}
	}
	_, err = out.WriteTo(cmd.OutOrStdout())
	return err
}
