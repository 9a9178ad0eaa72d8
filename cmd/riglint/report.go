package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"riglint/cmd/riglint/internal/render"
	"riglint/diagnostics"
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
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result, err := analyzeFile(cmd, args[0])
		if err != nil {
			return err
		}
		report, err := withProgress(cmd, args[0], func(ctx context.Context) (*diagnostics.Report, error) { return result.Report(ctx) })
		if err != nil {
			return err
		}
		var out bytes.Buffer
		if format.value == "text" {
			fmt.Fprintf(&out, "%s: %s", render.Printable(displayName(args[0])), report)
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
	return cmd
}
