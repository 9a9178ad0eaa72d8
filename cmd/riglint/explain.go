package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"riglint/diagnostics"
)

func newExplainCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "explain [RULE]",
		Short: "Print a rule's page, or the list of rules",
		Args:  cobra.MaximumNArgs(1),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return completeRuleList(cmd, args, "")
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listRules(cmd.OutOrStdout())
			}
			rule, err := findRule(args[0])
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), rule.Page())
			}
			return err
		},
	}
}

func listRules(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, rule := range diagnostics.Rules() {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\n", rule.Code, rule.Severity, rule.Summary)
	}
	return table.Flush()
}

func findRule(code string) (diagnostics.Rule, error) {
	var codes []string
	for _, rule := range diagnostics.Rules() {
		if strings.EqualFold(rule.Code, strings.TrimSpace(code)) {
			return rule, nil
		}
		codes = append(codes, rule.Code)
	}
	return diagnostics.Rule{}, fmt.Errorf("there is no rule %q; the rules are %s", code, strings.Join(codes, ", "))
}

// completeRuleList completes the last of a list of codes.
func completeRuleList(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	earlier := typed[:strings.LastIndex(typed, ",")+1]
	var codes []cobra.Completion
	for _, rule := range diagnostics.Rules() {
		codes = append(codes, cobra.CompletionWithDesc(earlier+rule.Code, rule.Summary))
	}
	return codes, cobra.ShellCompDirectiveNoFileComp
}
