package diagnostics

import (
	"context"
	"fmt"
	"math"
	"strings"

	"riglint/analysis"
	"riglint/internal/shape"
	"riglint/internal/words"
)

const (
	// roundingShare is the part of the model's extent below which a miss is more
	// likely rounding than design. It is about what two typed figures leave.
	roundingShare = 0.01
	// angleNoise, in degrees, is far above rounding error and far below the turn of any group.
	angleNoise = 1e-9
	// A miss is written to this share of itself, and the place where it happens at
	// least to placeShare of the extent, so that the reader can see the one in the other.
	missShare, placeShare = 0.02, 1e-4
)

func testSymmetry(ctx context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	g, err := p.facts.PointGroup(ctx)
	if err != nil || g != nil && g.Has(e.Group) {
		return nil, err
	}
	expected := "expected symmetry " + e.Group
	if g == nil {
		return &Finding{Message: expected + ", but " + whyNoPointGroup(p)}, nil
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
	return finding, blameFlaws(ctx, p, finding, g, e.Group)
}

func whyNoPointGroup(p *pass) string {
	switch {
	case p.model.Periodic():
		return "a model with `lattice` or `cone` has no point group"
	case len(p.model.Geometries) == 0:
		return "the model is empty"
	}
	return "point groups are found only in 2 and 3 dimensions"
}

// groupWords names a group. For an infinite one the analysis holds a finite stand-in.
func groupWords(g *analysis.PointGroup) string {
	switch {
	case g.Order == 1:
		return "no symmetry"
	case !g.Infinite:
		return g.Name
	case g.Name == "Oh":
		return "every symmetry"
	}
	return strings.Replace(g.Name, "4", "inf", 1)
}

// blameFlaws adds to a finding what keeps the model from having a group.
func blameFlaws(ctx context.Context, p *pass, finding *Finding, g *analysis.PointGroup, symbol string) error {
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
			message := fmt.Sprintf("%s takes %s to %s", operation, p.describe.Constraint(c), missingImage(p, c, flaw.Operands))
			finding.Related = append(finding.Related, Related{Span: p.model.Constraints[c].Span, Message: message})
			continue
		}
		geometry := &p.model.Geometries[flaw.Body]
		message := fmt.Sprintf("%s takes %s to %s", operation, geometry.Name, emptyPlace(p, geometry, flaw.Lands, flaw.Nearest, flaw.Miss))
		finding.Related = append(finding.Related, Related{Span: geometry.Span, Message: message})
	}
	finding.Message += ": " + finding.Related[0].Message
	if more := len(flaws) - 1; more > 0 {
		finding.Message += fmt.Sprintf(" (and %d more like it)", more)
	}
	if first := flaws[0]; first.Lands != nil && first.Miss > p.model.Tolerance && first.Miss < roundingShare*p.model.Extent {
		finding.Notes = []string{"if the numbers are rounded, say how exact they are with `tolerance`"}
	}
	return nil
}

func operationWords(reflects bool, degrees float64) string {
	turn := "a turn of " + words.Figure(degrees) + "°"
	switch {
	case !reflects:
		return turn
	case degrees < angleNoise:
		return "a mirror"
	case math.Abs(degrees-180) < angleNoise:
		return "the inversion"
	}
	return "a mirror with " + turn
}

// missingImage says where an operation takes constraint c, which has no counterpart there.
func missingImage(p *pass, c int, operands []int) string {
	names := make([]string, len(operands))
	for i, g := range operands {
		names[i] = p.model.Geometries[g].Name
	}
	return strings.Join(names, " ") + ", where no `" + p.model.Constraints[c].Keyword + "` matches it"
}

// emptyPlace says where an operation takes a geometry, which has no counterpart there.
func emptyPlace(p *pass, g *analysis.Geometry, lands []float64, nearest int, miss float64) string {
	if !g.IsPoint() {
		return "where no " + shape.Noun(g) + " matches it"
	}
	place := words.Tuple(lands, func(x float64) string {
		return words.Literal(x, max(p.model.Tolerance, min(missShare*miss, placeShare*p.model.Extent)))
	})
	switch {
	case nearest < 0:
		return place + ", where there is no point"
	case miss <= 2*p.model.Tolerance && g.Carried:
		return place + ", where the image of its body carries no point"
	case miss <= 2*p.model.Tolerance:
		return place + ", where fewer points coincide"
	}
	return fmt.Sprintf("%s, which is %s from the nearest point, %s", place, words.Literal(miss, missShare*miss), p.model.Geometries[nearest].Name)
}
