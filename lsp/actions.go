package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"riglint/diagnostics"
	"riglint/internal/words"
)

const (
	rewriteKind = protocol.CodeActionKindRefactorRewrite
	fixAllKind  = protocol.CodeActionKindSourceFixAll + ".riglint"
	// mostFixed bounds the findings whose fixes one request computes, as some cost an analysis.
	mostFixed = 20
)

func codeActions(ctx context.Context, snap *snapshot, params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	result, err := snap.resultForFixes(ctx, params.Range)
	if err != nil {
		return nil, err
	}
	work, stop := snap.working(ctx)
	defer stop()

	only := params.Context.Only
	var actions []protocol.CodeAction
	if only == nil || asksFor(only, protocol.CodeActionKindQuickFix) {
		actions = snap.quickFixes(work, result, params.Range)
	}
	// Offered unasked, these would light the editor's bulb on every line.
	if only == nil && params.Context.TriggerKind != protocol.CodeActionTriggerKindAutomatic || asksFor(only, rewriteKind) {
		for _, fix := range result.ModelFixes(work) {
			if !slices.ContainsFunc(actions, func(a protocol.CodeAction) bool { return a.Title == fix.Title }) {
				actions = append(actions, snap.action(rewriteKind, fix))
			}
		}
	}
	if asksFor(only, fixAllKind) {
		if repair, err := result.Repair(work); err == nil && repair.Changed > 0 {
			title := fmt.Sprintf("Delete what is proved redundant (%s)", words.Count(repair.Changed, "constraint"))
			actions = append(actions, snap.action(fixAllKind, diagnostics.Fix{Title: title, Edits: repair.Edits}))
		}
	}
	return actions, snap.interruption(ctx)
}

// resultForFixes does not wait for a long analysis where the text itself is at fault.
func (snap *snapshot) resultForFixes(ctx context.Context, selected protocol.Range) (*diagnostics.Result, error) {
	source, err := snap.source()
	if err != nil {
		return nil, err
	}
	if !snap.isDone() && snap.patience(source) == 0 && source.Broken() && len(findingsIn(source, selected)) > 0 {
		return source, nil
	}
	return snap.analysed(ctx)
}

// asksFor reports whether kind is one of the wanted kinds, or lies under one.
func asksFor(wanted []protocol.CodeActionKind, kind protocol.CodeActionKind) bool {
	return slices.ContainsFunc(wanted, func(w protocol.CodeActionKind) bool {
		return w == "" || strings.HasPrefix(string(kind)+".", string(w)+".")
	})
}

// findingsIn goes by whole lines, so that the cursor need not be on the marked text.
func findingsIn(result *diagnostics.Result, selected protocol.Range) (findings []diagnostics.Finding) {
	first, last := int(selected.Start.Line), int(selected.End.Line)
	if last > first && selected.End.Character == 0 {
		last--
	}
	for _, f := range result.Findings {
		if first <= f.Span.Line && f.Span.Line <= last && len(findings) < mostFixed {
			findings = append(findings, f)
		}
	}
	return findings
}

func (snap *snapshot) quickFixes(ctx context.Context, result *diagnostics.Result, selected protocol.Range) (actions []protocol.CodeAction) {
	for _, finding := range findingsIn(result, selected) {
		// The client knows the diagnostic by its range, code and message.
		finding.Related = nil
		answers := []protocol.Diagnostic{snap.diagnostic(&finding)}
		for _, fix := range result.Fixes(ctx, finding) {
			action := snap.action(protocol.CodeActionKindQuickFix, fix)
			action.Diagnostics = answers
			if fix.Safe {
				action.IsPreferred = new(true)
			}
			actions = append(actions, action)
		}
	}
	return actions
}

func (snap *snapshot) action(kind protocol.CodeActionKind, fix diagnostics.Fix) protocol.CodeAction {
	return protocol.CodeAction{Title: fix.Title, Kind: &kind, Edit: snap.workspaceEdit(fix.Edits)}
}
