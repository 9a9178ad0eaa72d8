package main

import (
	"errors"

	"github.com/spf13/cobra"

	"riglint/lsp"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Run the language server on standard input and output",
		Long: `Run the language server on standard input and output. An editor starts it.

The exit status is 0 after a shutdown request, and 1 if the editor left without one.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := lsp.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), version())
			if errors.Is(err, lsp.ErrNoShutdown) {
				return exitStatus(1)
			}
			return err
		},
	}
	cmd.Flags().Bool("stdio", false, "accepted for the editors that pass it; there is no other transport")
	return cmd
}
