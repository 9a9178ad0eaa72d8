package lsp

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/text/unicode/norm"

	"riglint/lsp/internal/text"
	"riglint/parser"
)

// mostSymbols bounds one answer. The client asks again as the query grows.
const mostSymbols = 500

func foldersOf(params *protocol.InitializeParams) (folders []uri.URI) {
	listed, _ := params.WorkspaceFolders.Get()
	for _, folder := range listed {
		folders = append(folders, folder.URI)
	}
	if root := params.RootURI; folders == nil && root != nil { //nolint:staticcheck // older clients send nothing else
		folders = append(folders, *root)
	}
	return folders
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, folder := range params.Event.Removed {
		s.folders = slices.DeleteFunc(s.folders, func(u uri.URI) bool { return u == folder.URI })
	}
	for _, folder := range params.Event.Added {
		s.folders = append(s.folders, folder.URI)
	}
	return nil
}

// workspaceSymbols searches the open documents, then the other .rig files of the workspace.
func (s *server) workspaceSymbols(ctx context.Context, params *protocol.WorkspaceSymbolParams) (protocol.WorkspaceSymbolResult, error) {
	var open []*snapshot
	for _, doc := range s.openDocuments() {
		open = append(open, doc.latest.Load())
	}
	s.mu.Lock()
	folders := slices.Clone(s.folders)
	s.mu.Unlock()
	defer s.release(ctx)()

	search := symbolSearch{query: params.Query, encoding: s.abilities.encoding, seen: map[uri.URI]bool{}}
	for _, snap := range open {
		if canonical, err := uri.Parse(string(snap.uri)); err == nil {
			search.seen[canonical] = true
		}
		search.add(snap.uri, snap.file())
	}
	for _, folder := range folders {
		if folder.IsFile() {
			search.addFolder(ctx, folder.FsPath())
		}
	}
	return protocol.SymbolInformationSlice(slices.Concat(search.found[:]...)), ctx.Err()
}

type symbolSearch struct {
	query    string
	encoding protocol.PositionEncodingKind
	seen     map[uri.URI]bool
	// found holds the matches by closeness, so that loose ones crowd out no exact one.
	found [noMatch][]protocol.SymbolInformation
}

func (s *symbolSearch) add(document uri.URI, file *parser.File) {
	closeness := matcher(s.query)
	for _, e := range outline(file) {
		if rank := closeness(e.name); rank < noMatch && len(s.found[rank]) < mostSymbols {
			line := text.New(file.Lines[e.span.Line].Text, s.encoding)
			at := line.Range(parser.Span{Start: e.span.Start, End: e.span.End})
			at.Start.Line, at.End.Line = uint32(e.span.Line), uint32(e.span.Line)
			s.found[rank] = append(s.found[rank], e.information(protocol.Location{URI: document, Range: at}))
		}
	}
}

// addFolder passes over hidden folders and whatever cannot be read.
func (s *symbolSearch) addFolder(ctx context.Context, root string) {
	files := os.DirFS(root)
	_ = fs.WalkDir(files, ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
		case d.IsDir() && (strings.HasPrefix(d.Name(), ".") || d.Name() == "node_modules"):
			return fs.SkipDir
		case strings.EqualFold(filepath.Ext(name), ".rig"):
			s.addFile(filepath.Join(root, name))
		}
		return ctx.Err()
	})
}

func (s *symbolSearch) addFile(path string) {
	document := uri.File(path)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > parser.MaxFileSize || s.seen[document] {
		return
	}
	s.seen[document] = true
	if src, err := os.ReadFile(path); err == nil {
		s.add(document, parser.Parse(src))
	}
}

// How closely a name matches what was typed, in any case.
const (
	wholeMatch = iota
	prefixMatch
	scatteredMatch
	noMatch
)

func matcher(typed string) func(name string) int {
	fold := func(s string) string { return strings.ToLower(norm.NFC.String(s)) }
	typed = fold(typed)
	return func(name string) int {
		name = fold(name)
		switch {
		case name == typed:
			return wholeMatch
		case strings.HasPrefix(name, typed):
			return prefixMatch
		}
		for _, r := range typed {
			var found bool
			_, name, found = strings.Cut(name, string(r))
			if !found {
				return noMatch
			}
		}
		return scatteredMatch
	}
}
