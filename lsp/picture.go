package lsp

import (
	"context"

	"go.lsp.dev/jsonrpc2"

	"riglint/diagnostics"
)

// methodPicture is riglint's own request, behind the editors' previews.
const methodPicture = "riglint/picture"

type pictureParams struct {
	documentParams
	Format string
}

// picture draws the document as `riglint draw` would, unsaved changes included.
func picture(ctx context.Context, snap *snapshot, params *pictureParams) (string, error) {
	if params.Format != "html" && params.Format != "svg" && params.Format != "scene" {
		return "", jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the format %q is none of html, svg and scene", params.Format)
	}
	result, err := snap.analysed(ctx)
	if err != nil {
		return "", err
	}
	work, stop := snap.working(ctx)
	defer stop()
	data, err := result.Draw(work, diagnostics.Picture{Format: params.Format, Title: baseName(snap.uri)})
	if interrupted := snap.interruption(ctx); interrupted != nil {
		return "", interrupted
	}
	return string(data), err
}
