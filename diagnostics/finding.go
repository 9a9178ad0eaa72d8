// Package diagnostics holds the rules, which turn the facts about a .rig file into
// findings that a person can act on. A Result also gives the fixes, the report and the pictures.
package diagnostics

import (
	"context"

	"riglint/internal/fix"
	"riglint/parser"
)

// Severity is how much a finding matters.
type Severity string

// The severities, from the gravest.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Hint    Severity = "hint"
)

// Finding is one thing that a rule has to say. Its texts are plain, not Markdown.
type Finding struct {
	// Code names the rule.
	Code     string
	Severity Severity
	Span     parser.Span
	// Message is one line that stands on its own.
	Message string
	// Label is a few words to show beside the marked text, or empty.
	Label string
	// Notes are further lines to show under the message.
	Notes []string
	// Related holds at most 50 places. Where there are more, the message or a
	// note gives their number.
	Related []Related

	// fixes is a function because some fixes cost an analysis of their own.
	fixes func(context.Context) []Fix
	// noIgnore is true where an ignore comment would be no answer.
	noIgnore bool
}

// Related is another place that takes part in a finding.
type Related = parser.Related

// Fix is one way to answer a finding: a Title that starts with a verb, and Edits in
// the order of the text. It is Safe only where it is proved to leave the model's
// motions as they are. The fixes of a finding are alternatives.
type Fix = fix.Fix

// Edit replaces a stretch of text. parser.File.Apply carries edits out.
type Edit = parser.Edit

// Position is where an Edit starts or ends.
type Position = parser.Position
