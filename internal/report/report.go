// Package report writes the whole analysis of one model, as text and as JSON.
package report

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

// section adds one topic to both forms of a report.
type section func(context.Context, *subject, *Report) error

// solvedSections are written, in this order, for a model without a conflict.
var solvedSections = []section{
	rankSection,
	motionSection,
	limitSection,
	dependencySection,
	extrusionSection,
	pointGroupSection,
	genericSection,
	partsSection,
}

// subject is what a report is about.
type subject struct {
	model    *analysis.Model
	facts    *analysis.Facts
	describe *describe.Describer
	// broken is true where errors keep some line of the file out of the model.
	broken bool
}

func newSubject(program *analysis.Program, facts *analysis.Facts) *subject {
	return &subject{model: program.Model, facts: facts, describe: describe.New(program.Model, facts), broken: len(program.Problems) > 0}
}

// New describes the sound lines of a file. It fails without facts.
func New(ctx context.Context, program *analysis.Program, facts *analysis.Facts) (*Report, error) {
	s := newSubject(program, facts)
	if s.facts == nil {
		return nil, errors.New("the model has not been analysed")
	}
	report := &Report{}
	report.text.WriteString(Summary(ctx, program, facts) + "\n")
	sections := []section{sizeSection, conflictSection}
	if s.facts.Solved {
		sections = append([]section{sizeSection}, solvedSections...)
	}
	for _, write := range sections {
		if err := write(ctx, s, report); err != nil {
			return nil, err
		}
	}
	return report, ctx.Err()
}

// Summary is the verdict in a few words, such as "1 flex (finite), 1 redundant, C2v".
func Summary(ctx context.Context, program *analysis.Program, facts *analysis.Facts) string {
	s := newSubject(program, facts)
	switch {
	case s.facts == nil:
		return "not analysed"
	case s.broken:
		return "has errors"
	case !s.facts.Solved:
		return words.Count(len(s.facts.Conflicts), "conflict")
	case len(s.model.Geometries) == 0:
		return "empty"
	}
	phrases := []string{"rigid"}
	if s.facts.Flexes > 0 {
		phrases[0] = fmt.Sprintf("%s (%s)", words.Count(s.facts.Flexes, "flex"), s.motionWord())
	}
	if s.facts.Redundant > 0 {
		phrases = append(phrases, fmt.Sprint(s.facts.Redundant, " redundant"))
	}
	if slack := len(model.Slack(s.facts.Limits)); slack > 0 {
		phrases = append(phrases, fmt.Sprint(slack, " slack"))
	}
	if len(s.describe.Mechanisms(func(m *analysis.Mechanism) bool { return m.Scope == analysis.WholeBody })) > 0 {
		phrases = append(phrases, "not held in place")
	}
	if group, _ := s.facts.PointGroup(ctx); group != nil && group.Order > 1 {
		phrases = append(phrases, group.Name)
	}
	return strings.Join(phrases, ", ")
}

func (s *subject) motionWord() string {
	switch {
	case s.facts.MotionProof == analysis.Followed:
		return "probably finite"
	case s.facts.Motion == analysis.Unknown:
		return "finite or shaky"
	}
	return string(s.facts.Motion)
}
