package lsp

import "go.lsp.dev/protocol"

// routes lists every method that the server handles. A new request about one
// document is a line here and a function of a snapshot.
func routes() map[string]route {
	return map[string]route{
		protocol.MethodInitialize:  request((*server).initialize),
		protocol.MethodInitialized: notification((*server).initialized),
		protocol.MethodShutdown:    request((*server).shutdown),
		protocol.MethodExit:        notification((*server).exit),

		protocol.MethodWorkspaceDidChangeConfiguration:    notification((*server).didChangeConfiguration),
		protocol.MethodWorkspaceDidChangeWorkspaceFolders: notification((*server).didChangeFolders),
		protocol.MethodWorkspaceSymbol:                    request((*server).workspaceSymbols),

		protocol.MethodTextDocumentDidOpen:   notification((*server).didOpen),
		protocol.MethodTextDocumentDidChange: notification((*server).didChange),
		protocol.MethodTextDocumentDidClose:  notification((*server).didClose),

		protocol.MethodTextDocumentCodeAction:          onDocument(codeActions),
		protocol.MethodTextDocumentCodeLens:            onDocument(codeLenses),
		protocol.MethodTextDocumentCompletion:          onDocument(complete),
		protocol.MethodTextDocumentDefinition:          onDocument(definition),
		protocol.MethodTextDocumentDocumentHighlight:   onDocument(highlights),
		protocol.MethodTextDocumentDocumentSymbol:      onDocument(documentSymbols),
		protocol.MethodTextDocumentFoldingRange:        onDocument(foldingRanges),
		protocol.MethodTextDocumentFormatting:          onDocument(format),
		protocol.MethodTextDocumentHover:               onDocument(hover),
		protocol.MethodTextDocumentInlayHint:           onDocument(inlayHints),
		protocol.MethodTextDocumentPrepareRename:       onDocument(prepareRename),
		protocol.MethodTextDocumentReferences:          onDocument(references),
		protocol.MethodTextDocumentRename:              onDocument(rename),
		protocol.MethodTextDocumentSemanticTokensFull:  onDocument(allTokens),
		protocol.MethodTextDocumentSemanticTokensRange: onDocument(tokensInRange),
		protocol.MethodTextDocumentSignatureHelp:       onDocument(signatureHelp),

		methodPicture: onDocument(picture),
	}
}
