package lsp

import (
	"context"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/crash"
	"riglint/parser"
)

// hovering writes one hover.
type hovering struct {
	page
	name
	snap  *snapshot
	model *analysis.Model
	// result and facts are nil while the analysis runs.
	result *diagnostics.Result
	facts  *analysis.Facts
	// pending is true where something was left out because it is not ready.
	pending bool
	// deadline is when to stop waiting for facts that are computed on demand.
	deadline time.Time
	err      error
}

// hover never waits longer than a blink or two. It says what is known by then.
func hover(ctx context.Context, snap *snapshot, params *protocol.HoverParams) (*protocol.Hover, error) {
	n, err := snap.nameAt(params.Position)
	if err != nil || n.cursor.Line >= len(n.program.File.Lines) {
		return nil, err
	}
	h := &hovering{page: page{markdown: snap.client.hoverMarkdown}, name: n, snap: snap, model: n.program.Model}
	h.takeFacts(ctx)
	span := h.describe()
	h.addNotes()
	if h.err != nil || h.paragraphs == nil {
		return nil, h.err
	}
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: h.String()}
	if h.markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return &protocol.Hover{Contents: content, Range: new(snap.text.Range(span))}, nil
}

func (h *hovering) takeFacts(ctx context.Context) {
	source, _ := h.snap.source()
	ctx, cancel := context.WithTimeout(ctx, h.snap.patience(source))
	defer cancel()
	h.result, _ = h.snap.analysed(ctx)
	if h.result != nil {
		h.facts = h.result.Facts
	}
	h.deadline = time.Now().Add(h.snap.blink)
}

// onDemand adds what write says, if it is quick. If not, it goes on in the
// background, where its facts are cached for the next hover.
func (h *hovering) onDemand(write func(ctx context.Context, part *hovering)) {
	if h.facts == nil || !h.facts.Solved {
		return
	}
	part := *h
	part.paragraphs = nil
	done := make(chan error, 1)
	go func() {
		done <- crash.Guard(func() error {
			write(part.snap.ctx, &part)
			return nil
		})
	}()
	// Each part gets a moment, even after a slow one.
	const momentsPerBlink = 8
	select {
	case err := <-done:
		h.paragraphs = append(h.paragraphs, part.paragraphs...)
		if err != nil {
			h.err = err
		}
	case <-time.After(max(time.Until(h.deadline), h.snap.blink/momentsPerBlink)):
		h.pending = true
	}
}

// describe writes about whatever is under the cursor, and returns its span.
func (h *hovering) describe() parser.Span {
	file, at := h.program.File, h.cursor
	line, here := &file.Lines[at.Line], constraintsAt(h.program, at)
	geometries, reference := h.program.GeometriesAt(at)
	token, role := h.tokenAtCursor()
	switch kind := orZero(h.symbol).Kind; {
	case geometries != nil && kind != "" && kind != "param" && kind != "variable":
		h.describeGeometry(geometries)
		// A name after fix or through is also a constraint.
		if here != nil && h.model.Constraints[here[0]].Span == reference {
			h.describeConstraint(here)
		}
		h.addCaveats()
		return reference
	case role == parser.Keyword && line.Tree != nil && line.Tree.Arc != nil:
		// The line makes constraints too, but no word of it says so.
		h.describeKeyword()
	case role == parser.Function:
		h.describeForms(callForms(strings.ToLower(file.Text(token))))
	case here != nil && (kind == "" || kind == "label" || kind == "extrusion"):
		h.describeExtrusions()
		h.describeConstraint(here)
		h.addCaveats()
		return file.Span(at.Line, 0, len(line.Tokens))
	case kind != "":
		h.describeSymbol()
		return h.span
	case role == parser.Keyword:
		h.describeKeyword()
	default:
		return h.describeIgnored(token)
	}
	return token
}

// tokenAtCursor prefers the token that starts at the cursor to the one that ends there.
func (h *hovering) tokenAtCursor() (span parser.Span, role parser.Role) {
	file, at := h.program.File, h.cursor
	span = parser.Span{Line: at.Line, Start: at.Column, End: at.Column}
	for t, r := range file.Roles(at.Line) {
		if token := file.Span(at.Line, t, t+1); touches(token, at) {
			span, role = token, r
		}
	}
	return span, role
}

func (h *hovering) describeSymbol() {
	declared := h.symbol.Declarations[0].Line
	switch h.symbol.Kind {
	case "param":
		h.heading(paramSource(h.symbol))
	case "variable":
		h.heading("for " + h.symbol.Name)
		h.say("The variable of the loop on line %d.", declared+1)
	default:
		h.heading(h.symbol.Kind + " " + h.symbol.Name)
		h.say("Declared on line %d.", declared+1)
	}
}

// describeExtrusions gives the symmetry count of the directions on the cursor's line.
func (h *hovering) describeExtrusions() {
	var indices []int
	var directions []string
	for i, e := range h.model.Extrusions {
		if e.Span.Line == h.cursor.Line && len(indices) < mostListed {
			indices, directions = append(indices, i), append(directions, e.Name+" by "+h.position(e.Vector))
		}
	}
	if indices == nil {
		return
	}
	h.heading("extrude " + strings.Join(directions, ", "))
	h.onDemand(func(ctx context.Context, part *hovering) {
		for _, i := range indices {
			part.verbatim("Symmetry", part.result.DescribeExtrusion(ctx, i)...)
		}
		// The directions that survive share one count.
		slices.Sort(part.paragraphs)
		part.paragraphs = slices.Compact(part.paragraphs)
	})
}

// paramSource gives a parameter with its value, if it has the same in every round.
func paramSource(param *analysis.Symbol) string {
	// That is more than anyone types, and still hides the rounding errors of arithmetic.
	const figures = 10
	var words []string
	for _, x := range param.Value {
		words = append(words, significant(x, figures))
	}
	switch len(words) {
	case 0:
		return "param " + param.Name
	case 1:
		return "param " + param.Name + " = " + words[0]
	}
	return "param " + param.Name + " = (" + strings.Join(words, ", ") + ")"
}

func (h *hovering) describeKeyword() {
	line := &h.program.File.Lines[h.cursor.Line]
	if keywordOf(line) == "drop" {
		h.describeForms(formsOf(otherForms, "drop"))
		return
	}
	s := siteAfter(h.program, h.cursor.Line, len(line.Tokens))
	if shown, active, _ := s.statementSignatures(); shown != nil {
		h.describeForms(shown[active : active+1])
	}
}

func (h *hovering) describeForms(shown []form) {
	for _, f := range shown {
		syntax, _ := f.label()
		h.heading(syntax)
		h.say("%s", f.about)
	}
}

// describeIgnored explains the rule that an ignore names at the cursor, if it does.
func (h *hovering) describeIgnored(otherwise parser.Span) parser.Span {
	for _, ignore := range h.program.File.Ignores {
		for _, span := range ignore.Rules {
			for _, rule := range diagnostics.Rules() {
				if touches(span, h.cursor) && strings.EqualFold(rule.Code, h.program.File.Text(span)) {
					h.say("%s %s", h.strong(rule.Code+":"), rule.Summary)
					return span
				}
			}
		}
	}
	return otherwise
}

func (h *hovering) addCaveats() {
	switch {
	case h.pending || h.result == nil && !h.snap.isDone():
		h.say("The analysis is still running.")
	case h.facts != nil && h.result.Broken():
		h.say("Lines with errors are left out of the analysis.")
	}
}

// addNotes gives what a finding has to say beyond its message, which the editor shows itself.
func (h *hovering) addNotes() {
	result := h.result
	if result == nil {
		result, _ = h.snap.source()
	}
	for _, finding := range result.Findings {
		// The hover of a constraint has already said more than these notes do.
		if touches(finding.Span, h.cursor) && finding.Code != "redundant" {
			for _, note := range finding.Notes {
				h.verbatim("Note", note)
			}
		}
	}
}
