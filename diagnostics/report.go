package diagnostics

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"riglint/analysis"
)

// Report is the whole analysis of one model, as text or as JSON.
type Report struct {
	keys   []string
	values []any
	text   strings.Builder
}

// section adds one topic to both forms of a report.
type section func(context.Context, *Result, *Report) error

// solvedSections are written, in this order, for a model without a conflict.
var solvedSections = []section{
	rankSection,
	motionSection,
	dependencySection,
	extrusionSection,
	pointGroupSection,
	genericSection,
	partsSection,
}

// Report describes the sound lines of the file. It needs Facts.
func (r *Result) Report(ctx context.Context) (*Report, error) {
	if r.Facts == nil {
		return nil, errors.New("the model has not been analysed")
	}
	report := &Report{}
	report.text.WriteString(r.Summary(ctx) + "\n")
	sections := []section{sizeSection, conflictSection}
	if r.Facts.Solved {
		sections = append([]section{sizeSection}, solvedSections...)
	}
	for _, write := range sections {
		if err := write(ctx, r, report); err != nil {
			return nil, err
		}
	}
	return report, ctx.Err()
}

// Summary is the verdict in a few words, such as "1 flex (finite), 1 redundant, C2v".
func (r *Result) Summary(ctx context.Context) string {
	switch {
	case r.Facts == nil:
		return "not analysed"
	case r.Broken():
		return "has errors"
	case !r.Facts.Solved:
		return count(len(r.Facts.Conflicts), "conflict")
	case len(r.model().Geometries) == 0:
		return "empty"
	}
	words := []string{"rigid"}
	if r.Facts.Flexes > 0 {
		words[0] = fmt.Sprintf("%s (%s)", count(r.Facts.Flexes, "flex"), r.motionWord())
	}
	if r.Facts.Redundant > 0 {
		words = append(words, fmt.Sprint(r.Facts.Redundant, " redundant"))
	}
	if len(r.mechanisms(func(m *analysis.Mechanism) bool { return m.Scope == analysis.WholeBody })) > 0 {
		words = append(words, "not held in place")
	}
	if group, _ := r.Facts.PointGroup(ctx); group != nil && group.Order > 1 {
		words = append(words, group.Name)
	}
	return strings.Join(words, ", ")
}

func (r *Result) motionWord() string {
	switch {
	case r.Facts.MotionProof == analysis.Followed:
		return "probably finite"
	case r.Facts.Motion == analysis.Unknown:
		return "finite or shaky"
	}
	return string(r.Facts.Motion)
}

// String gives the report as text.
func (r *Report) String() string { return r.text.String() }

// MarshalJSON gives the report as an object, with its keys in the order of the text.
func (r *Report) MarshalJSON() ([]byte, error) {
	members := make([]string, len(r.keys))
	for i, key := range r.keys {
		value, err := json.Marshal(r.values[i])
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Sprintf("%q:%s", key, value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// set adds a key to the JSON.
func (r *Report) set(key string, value any) {
	r.keys, r.values = append(r.keys, key), append(r.values, value)
}

// heading starts a topic of the text.
func (r *Report) heading(title string) { r.text.WriteString("\n" + title + "\n") }

// row adds a labelled value to the text.
func (r *Report) row(label string, value any) { r.line(fmt.Sprintf("%-20s %v", label, value)) }

// line adds indented text, which may have several lines.
func (r *Report) line(text string) {
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		r.text.WriteString(strings.TrimRight("  "+line, " ") + "\n")
	}
}

// lines adds the first of n lines, and counts the rest.
func (r *Report) lines(n int, line func(int) string) {
	for i := range min(n, mostNoted) {
		r.line(line(i))
	}
	if n > mostNoted {
		r.line(fmt.Sprintf("and %d more", n-mostNoted))
	}
}
