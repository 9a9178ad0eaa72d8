package fix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// Solve writes the solved position over the coordinates and radii that are plain numbers, and takes the travel made off each travel.
// It changes nothing if that would change a value that some constraint takes
// from the drawing. The file must have no error in its source, and no conflict.
func (f *Fixer) Solve(ctx context.Context) (Rewrite, error) {
	if !f.isWhole() {
		return Rewrite{}, errors.New("the model has errors")
	}
	var solved Rewrite
	solved.Edits, solved.Changed = f.bodyPlacement()
	for g := range f.model.Geometries {
		if edits := f.placement(g, f.facts.Pose(g), f.model.Tolerance/coordinateMargin); len(edits) > 0 {
			solved.Changed++
			solved.Edits = append(solved.Edits, edits...)
		}
	}
	if solved.Changed == 0 {
		if why := f.changedBodies(f); why != "" {
			return unchanged(why), nil
		}
		return Rewrite{Notes: f.leftBehind(f.model)}, nil
	}
	solved.Source = f.file.Apply(inOrder(solved.Edits))
	after, err := f.tried(ctx, solved.Edits)
	if err != nil {
		return Rewrite{}, err
	}
	if why := cmp.Or(f.changedBodies(after), f.changedMeaning(after)); why != "" {
		return unchanged(why), nil
	}
	solved.Notes = f.leftBehind(after.model)
	return solved, nil
}

func unchanged(why string) Rewrite {
	return Rewrite{Notes: []string{"left every position as it is: " + why}}
}

// changedMeaning is empty if after states the same constraints and can be solved.
func (f *Fixer) changedMeaning(after *Fixer) string {
	why := f.changedConstraints(after)
	if why == "" && !after.facts.Solved {
		return "the positions that are computed would no longer lead the solver to this shape"
	}
	return why
}

// changedConstraints is empty if after was analysed, and states the same constraints.
func (f *Fixer) changedConstraints(after *Fixer) string {
	was := f.model
	if !f.isMatchedBy(after) {
		return "the solved coordinates would make a different model"
	}
	for c := range was.Constraints {
		if constraint.HasFormula(&was.Constraints[c]) && !f.keepsFormula(after, c) {
			return fmt.Sprintf("the formula of %s takes a number, a direction or a branch of `abs`, `min` or `max` from the drawing, "+
				"which would change", f.describe.Places([]int{c}))
		}
		if !f.holdsSame(after, c) {
			return fmt.Sprintf("%s takes its value from the drawing, which would change because a computed position cannot follow; "+
				"give it a value, or write its points as plain numbers", f.describe.Places([]int{c}))
		}
	}
	return ""
}

// isMatchedBy reports whether after was analysed, and has as many geometries and constraints.
func (f *Fixer) isMatchedBy(after *Fixer) bool {
	return after.facts != nil && !after.broken() &&
		len(after.model.Constraints) == len(f.model.Constraints) && len(after.model.Geometries) == len(f.model.Geometries)
}

// holdsSame reports whether constraint c asks the same of the model after the rewrite.
func (f *Fixer) holdsSame(after *Fixer, c int) bool {
	was, is := &f.model.Constraints[c], &after.model.Constraints[c]
	slack := f.model.Tolerance
	g := was.Operands[0]
	drawn, redrawn := &f.model.Geometries[g], &after.model.Geometries[g]
	switch {
	case was.Kind != is.Kind:
		return false
	case constraint.HasFormula(was), constraint.ReadsTravel(was):
		// Its value follows the position or counts from it, and has been judged already.
		return true
	case was.Fixes() && was.Axes != nil:
		return !slices.ContainsFunc(was.Axes, func(axis int) bool { return math.Abs(drawn.At[axis]-redrawn.At[axis]) > slack })
	case was.Fixes():
		// A curve is fixed with the points that it is built on.
		return !slices.ContainsFunc(model.Needed(f.model, was.Operands), func(g int) bool {
			// A body's own place is only the mean of its joints and geometry.
			return !shape.Offers(&f.model.Geometries[g], shape.AsBody) && !f.standsAt(&after.model.Geometries[g], shape.Drawn(&f.model.Geometries[g]))
		})
	}
	before, now := f.facts.Value(c), after.facts.Value(c)
	if len(before.Required) > 1 {
		return f.sameAxis(before.Required, now.Required)
	}
	if before.IsAngle {
		slack *= 180 / math.Pi / f.model.Extent
	}
	return slices.EqualFunc(before.Required, now.Required, func(a, b float64) bool { return math.Abs(a-b) <= slack })
}

// keepsFormula reports whether the formula of constraint c says the same after the rewrite.
func (f *Fixer) keepsFormula(after *Fixer, c int) bool {
	was, is := &f.model.Constraints[c], &after.model.Constraints[c]
	// An angle is measured between drawn senses, and a fitted normal may come out reversed.
	reversed := func(g int) bool {
		axis := after.model.Geometries[g].Axis
		return axis != nil && floats.Dot(axis, f.facts.Pose(g).Axis) < 0
	}
	return constraint.Alike(was, is) && !slices.ContainsFunc(constraint.AxesRead(was), reversed)
}

// standsAt reports whether a geometry is drawn at a pose, within the tolerance.
func (f *Fixer) standsAt(g *analysis.Geometry, pose analysis.Pose) bool {
	return floats.Distance(g.At, shape.Near(g, pose).At, 2) <= f.model.Tolerance &&
		math.Abs(g.Radius-pose.Radius) <= f.model.Tolerance && (g.Axis == nil || f.sameAxis(g.Axis, pose.Axis))
}

// sameAxis reports whether two unit vectors agree but for their sense, so nearly that
// the far end of the model would move by no more than the tolerance.
func (f *Fixer) sameAxis(a, b []float64) bool {
	return floats.Distance(a, facing(a, b), 2) <= f.model.Tolerance/f.model.Extent
}

// facing gives v or its opposite, whichever points the way of like.
func facing(like, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), math.Copysign(1, floats.Dot(like, v)), v)
}

// leftBehind names what a model draws away from its solved position, by the reason.
func (f *Fixer) leftBehind(drawn *analysis.Model) []string {
	var reasons []string
	left := map[string][]int{}
	for g := range drawn.Geometries {
		geometry := &drawn.Geometries[g]
		at, _ := f.coordinates(geometry)
		reason := "an expression"
		switch {
		case f.drawnRadius(geometry) != nil:
			if math.Abs(geometry.Radius-f.facts.Pose(g).Radius) <= f.model.Tolerance {
				continue
			}
			reason = "a radius that is no plain number"
		case geometry.BuiltOn != nil, at == nil && !geometry.General, f.standsAt(geometry, f.facts.Pose(g)):
			continue
		case geometry.General:
			reason = "no coordinates"
		case geometry.Copy:
			reason = "a copy made by an extrusion"
		case f.layout().inLoop[geometry.Span.Line]:
			reason = "an expression in a loop"
		}
		if left[reason] == nil {
			reasons = append(reasons, reason)
		}
		left[reason] = append(left[reason], g)
	}
	notes := make([]string, len(reasons))
	for i, reason := range reasons {
		notes[i] = fmt.Sprintf("left as written (%s): %s", reason, words.List(left[reason], words.MostNoted, func(g int) string {
			return fmt.Sprintf("%s (line %d)", drawn.Geometries[g].Name, drawn.Geometries[g].Span.Line+1)
		}))
	}
	return notes
}
