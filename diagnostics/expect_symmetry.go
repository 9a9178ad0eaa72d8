package diagnostics

import (
	"context"
	"fmt"
	"math"
	"strings"

	"riglint/analysis"
)

func testSymmetry(ctx context.Context, r *Result, e *analysis.Expectation) (*Finding, error) {
	g, err := r.Facts.PointGroup(ctx)
	if err != nil || g != nil && g.Has(e.Group) {
		return nil, err
	}
	expected := "expected symmetry " + e.Group
	if g == nil {
		return &Finding{Message: expected + ", but " + r.whyNoPointGroup()}, nil
	}
	found := groupWords(g)
	finding := &Finding{Message: expected + ", but the model has " + found, Label: "found " + found}
	if g.Partial {
		finding.Message = expected + ", but the search spent its work budget after finding " + found
		return finding, nil
	}
	if g.Order > 1 {
		finding.fixes = func(context.Context) []Fix {
			return []Fix{{Title: "Expect symmetry " + g.Name, Edits: []Edit{e.ValueSpan.Replace(g.Name)}}}
		}
	}
	return finding, r.blameFlaws(ctx, finding, g, e.Group)
}

func (r *Result) whyNoPointGroup() string {
	switch {
	case r.model().Periodic():
		return "a model with `lattice` or `cone` has no point group"
	case len(r.model().Geometries) == 0:
		return "the model is empty"
	}
	return "point groups are found only in 2 and 3 dimensions"
}

func groupWords(g *analysis.PointGroup) string {
	switch {
	case g.Order == 1:
		return "no symmetry"
	case !g.Infinite:
		return g.Name
	case g.Name == "D4h":
		return "Dinfh"
	case g.Name == "C4v":
		return "Cinfv"
	}
	return "every symmetry"
}

// blameFlaws adds to a finding what keeps the model from having a group.
func (r *Result) blameFlaws(ctx context.Context, finding *Finding, g *analysis.PointGroup, symbol string) error {
	flaws, possible, err := g.Flaws(ctx, symbol)
	switch {
	case err != nil:
		return err
	case !possible:
		finding.Message += "; the groups of the plane are Cn, Cs and Cnv"
		return nil
	case len(flaws) == 0:
		finding.Notes = []string{"the model misses it only just; if its numbers are rounded, say how exact they are with `tolerance`"}
		return nil
	}
	for _, flaw := range flaws[:min(len(flaws), mostRelated)] {
		operation := operationWords(flaw.Reflects, flaw.Degrees)
		if flaw.Body < 0 {
			c := flaw.Equation
			message := fmt.Sprintf("%s takes %s to %s", operation, r.constraintName(c), r.missingImage(c, flaw.Operands))
			finding.Related = append(finding.Related, Related{Span: r.model().Constraints[c].Span, Message: message})
			continue
		}
		geometry := &r.model().Geometries[flaw.Body]
		message := fmt.Sprintf("%s takes %s to %s", operation, geometry.Name, r.emptyPlace(geometry, flaw.Lands, flaw.Nearest, flaw.Miss))
		finding.Related = append(finding.Related, Related{Span: geometry.Span, Message: message})
	}
	finding.Message += ": " + finding.Related[0].Message
	if more := len(flaws) - 1; more > 0 {
		finding.Message += fmt.Sprintf(" (and %d more like it)", more)
	}
	if first := flaws[0]; first.Lands != nil && first.Miss > r.model().Tolerance && first.Miss < r.model().Extent/100 {
		finding.Notes = []string{"if the numbers are rounded, say how exact they are with `tolerance`"}
	}
	return nil
}

func operationWords(reflects bool, degrees float64) string {
	turn := "a turn of " + figure(degrees) + "°"
	switch {
	case !reflects:
		return turn
	case degrees < 1e-9:
		return "a mirror"
	case math.Abs(degrees-180) < 1e-9:
		return "the inversion"
	}
	return "a mirror with " + turn
}

func (r *Result) missingImage(c int, operands []int) string {
	names := make([]string, len(operands))
	for i, g := range operands {
		names[i] = r.model().Geometries[g].Name
	}
	return strings.Join(names, " ") + ", where no `" + r.model().Constraints[c].Keyword + "` matches it"
}

func (r *Result) emptyPlace(g *analysis.Geometry, lands []float64, nearest int, miss float64) string {
	if !g.IsPoint() {
		return "where no " + r.shapeWord(g) + " matches it"
	}
	place := tuple(lands, func(x float64) string {
		return literal(x, max(r.model().Tolerance, min(miss/50, r.model().Extent/1e4)))
	})
	switch {
	case nearest < 0:
		return place + ", where there is no point"
	case miss <= 2*r.model().Tolerance:
		return place + ", where fewer points coincide"
	}
	return fmt.Sprintf("%s, which is %s from the nearest point, %s", place, literal(miss, miss/50), r.model().Geometries[nearest].Name)
}

// shapeWord is "point", "line" or "plane", for a model in the plane or in space.
func (r *Result) shapeWord(g *analysis.Geometry) string {
	switch {
	case g.IsPoint():
		return "point"
	case g.Shape == analysis.Hyperplane && r.model().Dim == 3:
		return "plane"
	}
	return "line"
}
