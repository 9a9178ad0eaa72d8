package lsp

import (
	"slices"

	"go.lsp.dev/protocol"
)

// abilities is what the client has said that it can do.
type abilities struct {
	encoding protocol.PositionEncodingKind

	hoverMarkdown, snippets, labelOffsets    bool
	relatedInformation, unnecessaryTag       bool
	symbolTree, prepareRename, actionLiteral bool
	versionedEdits, noActions                bool
	progress, configuration                  bool
	refreshLenses, refreshHints              bool
	// foldingLimit is the most folding ranges it wants, or 0.
	foldingLimit int
}

// orZero reads an optional part of a message.
func orZero[T any](optional *T) (value T) {
	if optional != nil {
		value = *optional
	}
	return value
}

func abilitiesOf(c *protocol.ClientCapabilities) abilities {
	doc, workspace := orZero(c.TextDocument), orZero(c.Workspace)
	formats, published := orZero(doc.Hover).ContentFormat, orZero(doc.PublishDiagnostics)
	parameters := orZero(orZero(orZero(doc.SignatureHelp).SignatureInformation).ParameterInformation)
	literals := orZero(doc.CodeAction).CodeActionLiteralSupport.CodeActionKind.ValueSet != nil
	return abilities{
		encoding:           chooseEncoding(orZero(c.General).PositionEncodings),
		hoverMarkdown:      len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown,
		snippets:           orZero(orZero(orZero(doc.Completion).CompletionItem).SnippetSupport),
		labelOffsets:       orZero(parameters.LabelOffsetSupport),
		relatedInformation: published.RelatedInformation == nil || *published.RelatedInformation,
		unnecessaryTag:     slices.Contains(published.TagSupport.ValueSet, protocol.DiagnosticTagUnnecessary),
		symbolTree:         orZero(orZero(doc.DocumentSymbol).HierarchicalDocumentSymbolSupport),
		prepareRename:      orZero(orZero(doc.Rename).PrepareSupport),
		actionLiteral:      literals,
		versionedEdits:     orZero(orZero(workspace.WorkspaceEdit).DocumentChanges),
		noActions:          doc.CodeAction != nil && !literals,
		progress:           orZero(orZero(c.Window).WorkDoneProgress),
		configuration:      orZero(workspace.Configuration),
		refreshLenses:      orZero(orZero(workspace.CodeLens).RefreshSupport),
		refreshHints:       orZero(orZero(workspace.InlayHint).RefreshSupport),
		foldingLimit:       int(orZero(orZero(doc.FoldingRange).RangeLimit)),
	}
}

// chooseEncoding takes the client's favourite. Every client knows UTF-16.
func chooseEncoding(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, encoding := range offered {
		switch encoding {
		case protocol.PositionEncodingKindUTF8, protocol.PositionEncodingKindUTF16, protocol.PositionEncodingKindUTF32:
			return encoding
		}
	}
	return protocol.PositionEncodingKindUTF16
}

func capabilities(client *abilities) protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	c := protocol.ServerCapabilities{
		PositionEncoding: client.encoding,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(protocol.TextDocumentSyncKindIncremental),
		},
		CodeActionProvider:         yes,
		CodeLensProvider:           &protocol.CodeLensOptions{ResolveProvider: new(false)},
		CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
		DefinitionProvider:         yes,
		DocumentFormattingProvider: yes,
		DocumentHighlightProvider:  yes,
		DocumentSymbolProvider:     yes,
		FoldingRangeProvider:       yes,
		HoverProvider:              yes,
		InlayHintProvider:          yes,
		ReferencesProvider:         yes,
		RenameProvider:             yes,
		SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: tokenLegend(), Full: yes, Range: yes},
		SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{" ", "(", ","}},
		WorkspaceSymbolProvider:    yes,
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
	// These two may have options only if the client knows of them.
	if client.prepareRename {
		c.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if client.actionLiteral {
		c.CodeActionProvider = &protocol.CodeActionOptions{
			CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, rewriteKind, fixAllKind},
		}
	}
	// A client that takes only commands could not apply the edit of an action.
	if client.noActions {
		c.CodeActionProvider = nil
	}
	return c
}
