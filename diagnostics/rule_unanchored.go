package diagnostics

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/words"
)

var unanchoredRule = Rule{
	Code:     "unanchored",
	Severity: Warning,
	Summary:  "The model has supports, and still moves as a whole.",
	needs:    wholeModel,
	find:     findUnanchored,
}

func findUnanchored(p *pass) error {
	var supports []int
	for c := range p.model.Constraints {
		if p.model.Constraints[c].Fixes() {
			supports = append(supports, c)
		}
	}
	free := p.describe.Mechanisms(func(m *analysis.Mechanism) bool {
		return m.Scope == analysis.WholeBody && m.Verdict != analysis.Shaky
	})
	if len(supports) == 0 || len(free) == 0 {
		return nil
	}
	finding := Finding{
		Span:    p.model.Constraints[supports[0]].Span,
		Message: "the supports leave the whole model free to " + rigidMotion(p, free),
		Label:   "does not hold the model in place",
		Related: relatedConstraints(p, supports[1:], "is another support"),
		fixes:   supportFixes(p, free[0]),
	}
	if len(supports) > 1 {
		finding.Notes = []string{words.Count(len(supports), "support") + ": " + p.describe.Places(supports)}
	}
	if m := &p.facts.Mechanisms[free[0]]; m.Verdict != analysis.Finite || m.Proof == analysis.Followed {
		finding.Message += "; " + p.describe.Certainty(free)
		finding.Notes = append(finding.Notes, argument(p, m))
	}
	finding.Notes = append(finding.Notes, braceNotes(p, free)...)
	p.report(finding)
	return nil
}

func supportFixes(p *pass, mechanism int) func(context.Context) []Fix {
	return func(context.Context) []Fix { return p.fix.Brace(mechanism) }
}

// restShare is the part of the greatest speed below which a point counts as a pivot.
// It is above the error of a computed velocity, and only chooses the wording.
const restShare = 1e-6

// rigidMotion names the motion of the whole model, where there is only one.
func rigidMotion(p *pass, free []int) string {
	whole := p.describe.Together(free)
	if whole.Freedoms > 1 {
		return "move in " + words.Count(whole.Freedoms, "way")
	}
	motions := p.facts.Velocities(free[0], 1)
	if len(motions) == 0 {
		return "move"
	}
	speeds := make([]float64, len(p.model.Geometries))
	var velocities [][]float64
	// spin is the speed that the turning of a body gives a place across the model. It may turn about all its points.
	spin := 0.0
	for i, g := range whole.Moving {
		rate := motions[0][i]
		if p.model.Geometries[g].IsPoint() || rate.Frame != nil {
			velocities = append(velocities, rate.At)
			speeds[g] = floats.Norm(rate.At, 2)
			spin = max(spin, p.model.Extent*floats.Norm(rate.Frame, 2))
		}
	}
	still := restShare * max(spin, slices.Max(speeds))
	loose := p.describe.Together(p.describe.Mechanisms(func(m *analysis.Mechanism) bool { return m.Scope == analysis.Loose })).Moving
	var pivots []int
	for g, speed := range speeds {
		if _, isLoose := slices.BinarySearch(loose, g); p.model.Geometries[g].IsPoint() && speed <= still && !isLoose {
			pivots = append(pivots, g)
		}
	}
	switch {
	case still == 0:
		return "move"
	case len(pivots) > 0:
		return "turn about " + p.describe.Geometries(pivots, words.MostNamed)
	case spin > still || slices.ContainsFunc(velocities, func(v []float64) bool { return floats.Distance(v, velocities[0], 2) > still }):
		return "turn"
	}
	return "slide along " + words.Direction(unitVector(velocities[0]))
}

// unitVector scales v to length 1, with its largest component positive.
func unitVector(v []float64) []float64 {
	scale := 1 / floats.Norm(v, 2)
	if floats.Max(v) < -floats.Min(v) {
		scale = -scale
	}
	return floats.ScaleTo(make([]float64, len(v)), scale, v)
}
