package analysis

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// firmRate is the rate, against the fastest geometry, at which a draughtsman's
	// brace holds well enough to come before a firmer diagonal.
	firmRate = 0.05
	// sketchedMisfit is the share of a length by which a relation may be off, and still be
	// what the drawing shows. For a horizontal that is a slope of five degrees.
	sketchedMisfit = 0.09
	// mostCurves bounds the curves of one mechanism that are looked at.
	mostCurves = 64
)

// sketched finds what a draughtsman would add to a mechanism with curves: a radius, then a
// relation that the drawing all but shows, and then the length of a segment.
func (b *bracer) sketched() (Constraint, bool) {
	curves := b.movingCurves()
	if len(curves) == 0 {
		return Constraint{}, false
	}
	drawing := b.drawing()
	onEach := func(preference constraint.Preference) (braces []Constraint) {
		for _, g := range curves {
			braces = append(braces, drawing.Braces(preference, g)...)
		}
		return braces
	}
	if radius, found := b.firmest(onEach(constraint.AsRadius), firmRate); found {
		return radius, true
	}
	// Joining loose ends comes first, as it does when one draws.
	if relation, found := b.firstThatHolds(append(b.meetings(drawing, curves), onEach(constraint.AsSketched)...)); found {
		return relation, true
	}
	return b.firmest(onEach(constraint.AsSide), firmRate)
}

func (b *bracer) drawing() *constraint.Drawing {
	return &constraint.Drawing{Dim: b.Model.Dim, Geometries: b.Model.Geometries, Tolerance: b.Model.Tolerance}
}

// closed gives the relation that closes a diagonal of a sketch, if the drawing all but shows it, and else the diagonal.
func (b *bracer) closed(diagonal Constraint) Constraint {
	if len(b.movingCurves()) == 0 {
		return diagonal
	}
	if touch, found := b.firstThatHolds(b.drawing().Braces(constraint.AsTouch, diagonal.Operands...)); found {
		return touch
	}
	return diagonal
}

// movingCurves lists the first geometries of the part that are built on points, and move or stand on what does.
func (b *bracer) movingCurves() (curves []int) {
	moves := func(g int) bool {
		_, found := slices.BinarySearch(b.mechanism.Moving, g)
		return found
	}
	for _, g := range b.part.geometries {
		geometry := &b.Model.Geometries[g]
		isCurve := shape.Offers(geometry, shape.AsSegment|shape.AsCircle)
		if isCurve && len(curves) < mostCurves && (moves(int(g)) || slices.ContainsFunc(geometry.BuiltOn, moves)) {
			curves = append(curves, int(g))
		}
	}
	return curves
}

// meetings pairs each point that the curves are built on with the nearest other point of the model.
func (b *bracer) meetings(drawing *constraint.Drawing, curves []int) (braces []Constraint) {
	if len(b.Model.Constraints) > budget.TriedBraceConstraints {
		return nil
	}
	var points []int
	for g := range b.Model.Geometries {
		if b.Model.Geometries[g].IsPoint() {
			points = append(points, g)
		}
	}
	for _, g := range model.Needed(b.Model, curves) {
		// The nearest of all is the point itself, or one that is there already.
		const nearestFew = 3
		for _, other := range b.nearest(g, points, nearestFew) {
			if other != g {
				braces = append(braces, drawing.Braces(constraint.AsSketched, min(g, other), max(g, other))...)
			}
		}
	}
	return braces
}

// firstThatHolds tries the relations that the drawing all but shows and that the motion would
// break. A relation moves the model and may have several equations, so only a new analysis can vouch for it.
func (b *bracer) firstThatHolds(relations []Constraint) (Constraint, bool) {
	trials := 0
	for _, c := range relations {
		if trials == budget.BraceTrials || len(b.Model.Constraints) > budget.TriedBraceConstraints {
			break
		}
		s, x := b.alone(c, b.before)
		misfit := s.Residual(x)
		moved, y := b.alone(c, b.after)
		rate := floats.Distance(moved.Residual(y), misfit, 2) / (nudge * b.reach)
		if floats.Norm(misfit, 2) > sketchedMisfit*min(s.MedianLength(x), b.median) || rate < firmRate {
			continue
		}
		trials++
		if b.takesItsFreedoms(c) {
			return c, true
		}
	}
	return Constraint{}, false
}

// takesItsFreedoms reports whether adding c takes one of the mechanism's freedoms for each of its equations. A
// coincidence of two loose ends may also take one from the mechanism of each, if that leaves this one none.
func (b *bracer) takesItsFreedoms(c Constraint) bool {
	braced := *b.Model
	braced.Constraints = append(slices.Clone(b.Model.Constraints), c)
	after, err := Analyze(context.Background(), &braced)
	if err != nil || !after.Solved || after.Redundant != b.Redundant || len(after.Weaknesses) > len(b.Weaknesses) {
		return false
	}
	taken := b.Flexes - after.Flexes
	if b.mechanism.Scope == WholeBody {
		taken = b.RigidMotions - after.RigidMotions
	}
	if taken == b.Model.Equations(&c) && taken <= b.mechanism.Freedoms {
		return true
	}
	stillMoves := func(m Mechanism) bool {
		return slices.ContainsFunc(b.mechanism.Moving, func(g int) bool { return slices.Contains(m.Moving, g) })
	}
	return !slices.ContainsFunc(after.Mechanisms, stillMoves)
}
