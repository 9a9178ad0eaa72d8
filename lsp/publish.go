package lsp

import (
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"riglint/diagnostics"
	"riglint/internal/crash"
)

// watch is a document's worker. There is no debounce: an edit cancels the
// check under way, and the versions that pass meanwhile are skipped.
func (s *server) watch(doc *document) {
	w := worker{server: s}
	for {
		select {
		case <-doc.ctx.Done():
			return
		case <-doc.edited:
		}
		if snap := doc.latest.Load(); !snap.isDone() {
			w.settle(snap)
		}
	}
}

type worker struct {
	*server
	// showsErrors is true while the client shows errors in the text, which an edit may have mended.
	showsErrors bool
}

// settle checks a snapshot and publishes the outcome, unless an edit comes first.
func (w *worker) settle(snap *snapshot) {
	result, err := crash.GuardValue(func() (*diagnostics.Result, error) {
		result, err := w.check(snap)
		if err == nil {
			w.publish(snap, result.Findings, result.Broken())
		}
		return result, err
	})
	if err != nil && snap.ctx.Err() != nil {
		return
	}
	if err != nil {
		w.logf("checking %s: %+v", snap.uri, err)
		w.publishFailure(snap, err)
	}
	snap.result, snap.err = result, err
	close(snap.done)
}

// check publishes the errors of the first stage early if the analysis takes its
// time. Doing so always would make the warnings flicker at every key.
func (w *worker) check(snap *snapshot) (*diagnostics.Result, error) {
	source, err := snap.source()
	if err != nil {
		return nil, err
	}
	if source.Broken() || w.showsErrors {
		stop := after(snap.patience(source), func() { w.publish(snap, source.Findings, source.Broken()) })
		defer stop()
	}
	ctx, end := w.withProgress(snap)
	defer end()
	return source.Complete(ctx)
}

// after runs f once the delay has passed. When stop returns, f is over or will
// never run. A panic in f is passed on to the caller of stop.
func after(delay time.Duration, f func()) (stop func()) {
	if delay == 0 {
		f()
		return func() {}
	}
	stopped := make(chan struct{})
	var group crash.Group
	group.Go(func() error {
		select {
		case <-time.After(delay):
			f()
		case <-stopped:
		}
		return nil
	})
	return func() {
		close(stopped)
		_ = group.Wait() // the task returns no error
	}
}

// publishFailure keeps a failed check from looking like a clean model.
func (w *worker) publishFailure(snap *snapshot, cause error) {
	findings := []diagnostics.Finding{{Severity: diagnostics.Error, Message: "the model was not analysed: " + cause.Error()}}
	if source, err := crash.GuardValue(snap.source); err == nil {
		findings = append(findings, source.Findings...)
	}
	w.publish(snap, findings, true)
}

func (w *worker) publish(snap *snapshot, findings []diagnostics.Finding, broken bool) {
	params := &protocol.PublishDiagnosticsParams{
		URI:         snap.uri,
		Version:     protocol.NewOptional(snap.version),
		Diagnostics: make([]protocol.Diagnostic, len(findings)),
	}
	for i := range findings {
		params.Diagnostics[i] = snap.diagnostic(&findings[i])
	}
	w.publishing.Lock()
	defer w.publishing.Unlock()
	if snap.ctx.Err() == nil {
		_ = w.client.PublishDiagnostics(w.ctx, params)
		w.showsErrors = broken
	}
}

// clearDiagnostics follows the closing of a document, unless it is open again.
func (s *server) clearDiagnostics(closed string) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if _, err := s.document(closed); err != nil {
		_ = s.client.PublishDiagnostics(s.ctx, &protocol.PublishDiagnosticsParams{
			URI:         uri.URI(closed),
			Diagnostics: []protocol.Diagnostic{},
		})
	}
}

var severities = map[diagnostics.Severity]protocol.DiagnosticSeverity{
	diagnostics.Error:   protocol.DiagnosticSeverityError,
	diagnostics.Warning: protocol.DiagnosticSeverityWarning,
	diagnostics.Hint:    protocol.DiagnosticSeverityHint,
}

func (snap *snapshot) diagnostic(f *diagnostics.Finding) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range:    snap.text.Range(f.Span),
		Severity: severities[f.Severity],
		Source:   protocol.NewOptional("riglint"),
		Message:  protocol.String(f.Message),
	}
	if f.Code != "" {
		d.Code = protocol.String(f.Code)
	}
	if f.Code == "unused" && snap.client.unnecessaryTag {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	if snap.client.relatedInformation {
		for _, related := range f.Related {
			d.RelatedInformation = append(d.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: snap.location(related.Span), Message: related.Message})
		}
	}
	return d
}
