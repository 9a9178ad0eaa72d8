package fix

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// A body is drawn by its geometry and its joints, and a travel counts from that drawing.
// So all of those must follow a body to its solved position, or none may.

// bodyPlacement gives the edits that move the bodies, and how many statements they change.
// It leaves out what is no plain number, which may follow by itself.
func (f *Fixer) bodyPlacement() (edits []Edit, changed int) {
	if !f.bodiesMove() {
		return nil, 0
	}
	take := func(more []Edit) {
		edits = append(edits, more...)
		changed += min(len(more), 1)
	}
	slack := f.solvedTolerance() / coordinateMargin
	for g := range f.model.Geometries {
		if geometry := &f.model.Geometries[g]; geometry.Carried && !geometry.Copy && !f.layout().inLoop[geometry.Span.Line] {
			take(f.carriedPlacement(g, slack))
		}
	}
	for i := range f.model.Constraints {
		switch c := &f.model.Constraints[i]; {
		case c.InLoop:
		case constraint.IsJoint(c):
			take(f.jointPlacement(c, slack))
		case isDriver(c):
			// All of it has been made.
			zeroed, _ := f.renumber(c.Span.Line, f.statementOf(c).Travel.Value, []float64{c.Value}, []float64{0}, 0)
			take(zeroed)
		}
	}
	return edits, changed
}

// isDriver reports whether a constraint is a travel with a value that has no measure.
func isDriver(c *analysis.Constraint) bool {
	return constraint.Of(c).Drives && c.Stated
}

func (f *Fixer) statementOf(c *analysis.Constraint) *grammar.Constraint {
	tree := f.file.Lines[c.Span.Line].Tree
	if tree.Labelled != nil {
		return tree.Labelled
	}
	return tree.Constraint
}

// bodiesMove reports whether any body is solved away from where it is drawn, if only by whole turns.
func (f *Fixer) bodiesMove() bool {
	for g := range f.model.Geometries {
		if !shape.Offers(&f.model.Geometries[g], shape.AsBody) {
			continue
		}
		pose := f.facts.Pose(g)
		turn := shape.Coordinates(shape.RotationOf(pose.Frame).Turn(), 3)
		if floats.Distance(pose.At, f.model.Geometries[g].At, 2)+floats.Norm(turn, 2)*f.model.Extent > f.model.Tolerance {
			return true
		}
	}
	return slices.ContainsFunc(f.model.Constraints, func(c analysis.Constraint) bool { return isDriver(&c) && math.Abs(c.Value) >= 360 })
}

// solvedTolerance is at most the tolerance that the file will have. A body that comes in from afar shrinks the extent.
func (f *Fixer) solvedTolerance() float64 {
	var places [][]float64
	for g := range f.model.Geometries {
		if f.model.Geometries[g].Carried {
			places = append(places, f.facts.Pose(g).At)
		}
	}
	for i := range f.model.Constraints {
		if c := &f.model.Constraints[i]; constraint.IsJoint(c) && c.Joint.At != nil {
			places = append(places, f.solvedJoints(c)[0].At)
		}
	}
	extent := 0.0
	for _, place := range places {
		extent = max(extent, floats.Distance(place, places[0], 2))
	}
	if f.model.ToleranceStated || extent <= f.model.Tolerance {
		return f.model.Tolerance
	}
	return min(f.model.Tolerance, model.DefaultTolerance*extent)
}

// solvedJoints gives a joint at the solved position, with its place on its second body and then on
// its first. Those differ where it can shift, and either makes the same joint.
func (f *Fixer) solvedJoints(c *analysis.Constraint) [2]*constraint.Joint {
	placementOf := func(g int) shape.Placement { return shape.PlacementOf(&f.model.Geometries[g], f.facts.Pose(g)) }
	first, second := placementOf(c.Operands[0]), placementOf(c.Operands[1])
	onSecond, onFirst := c.Joint.Moved(first, second), c.Joint.Moved(first, first)
	onFirst.SecondAxis = onSecond.SecondAxis
	return [2]*constraint.Joint{onSecond, onFirst}
}

func (f *Fixer) carriedPlacement(g int, slack float64) []Edit {
	geometry, pose := &f.model.Geometries[g], f.facts.Pose(g)
	line := geometry.Span.Line
	at, axis := f.coordinates(geometry)
	if at == nil {
		return nil
	}
	edits, _ := f.renumber(line, at, geometry.At, pose.At, slack)
	if axis == nil {
		return edits
	}
	from, to := geometry.Axis, pose.Axis
	if f.file.Lines[line].Tree.Line != nil {
		from, to = shape.LineDirection(from), shape.LineDirection(to)
	}
	return append(edits, f.redirect(line, axis, from, to, slack)...)
}

func (f *Fixer) jointPlacement(c *analysis.Constraint, slack float64) (edits []Edit) {
	written, drawn := f.statementOf(c).Joint, c.Joint
	choices := f.solvedJoints(c)
	solved := choices[0]
	if floats.Distance(drawn.At, choices[1].At, 2) > slack {
		edits, _ = f.renumber(c.Span.Line, written.At, drawn.At, solved.At, slack)
	}
	from, to := [][]float64{drawn.Axis, drawn.SecondAxis}, [][]float64{solved.Axis, solved.SecondAxis}
	for k := range written.Axes {
		edits = append(edits, f.redirect(c.Span.Line, &written.Axes[k], from[k], to[k], slack)...)
	}
	return edits
}

// redirect rewrites a vector of plain numbers from one unit direction to another, and keeps its length.
// Unlike a free flat's, its sense turns with it. The slack is a length.
func (f *Fixer) redirect(line int, vector *grammar.Expr, from, to []float64, slack float64) []Edit {
	parts := components(vector, len(to))
	length := 0.0
	// One plain number tells the length, and the largest tells it best.
	for k, largest := 0, 0.0; k < len(parts); k++ {
		if written, plain := f.number(line, &parts[k]); plain && math.Abs(from[k]) > largest {
			length, largest = written/from[k], math.Abs(from[k])
		}
	}
	scaled := func(v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), length, v) }
	edits, _ := f.renumber(line, vector, scaled(from), scaled(to), length*slack/f.model.Extent)
	return edits
}

// changedBodies is empty if after draws all of each body at its solved position, and its travels mean the same.
func (f *Fixer) changedBodies(after *Fixer) string {
	const cannotFollow = "%s (line %d) would not follow its body, which would change shape; write it in plain numbers, outside any loop"
	if !f.isMatchedBy(after) {
		return ""
	}
	for g := range after.model.Geometries {
		geometry := &after.model.Geometries[g]
		if geometry.Carried && !f.standsAt(geometry, f.facts.Pose(g)) {
			return fmt.Sprintf(cannotFollow, geometry.Name, geometry.Span.Line+1)
		}
	}
	bodiesMove := f.bodiesMove()
	for i := range after.model.Constraints {
		c := &after.model.Constraints[i]
		switch {
		case constraint.IsJoint(c) && !f.jointStands(c.Joint, f.solvedJoints(&f.model.Constraints[i])):
			return fmt.Sprintf(cannotFollow, after.model.Source(c), c.Span.Line+1)
		case !bodiesMove:
		case isDriver(c) && c.Value != 0:
			return fmt.Sprintf("%s (line %d) counts from the drawing, and the travel made can be subtracted only from a plain number outside any loop",
				after.model.Source(c), c.Span.Line+1)
		case constraint.HasFormula(c) && constraint.ReadsTravel(c) && !f.keepsGear(after, i):
			return fmt.Sprintf("the formula of %s (line %d) counts travel from the drawing, and would mean something else from the solved position",
				after.model.Source(c), c.Span.Line+1)
		}
	}
	return ""
}

func (f *Fixer) jointStands(drawn *constraint.Joint, solved [2]*constraint.Joint) bool {
	angle := f.model.Tolerance / f.model.Extent
	return slices.ContainsFunc(solved[:], func(j *constraint.Joint) bool {
		return floats.Distance(drawn.At, j.At, 2) <= f.model.Tolerance &&
			floats.Distance(drawn.Axis, j.Axis, 2) <= angle && floats.Distance(drawn.SecondAxis, j.SecondAxis, 2) <= angle
	})
}

// keepsGear reports whether a formula that reads a travel says the same once the solved position
// is the zero of travel. One that is linear in the travels does so just if the new drawing meets it.
func (f *Fixer) keepsGear(after *Fixer, c int) bool {
	// The formula's value in the drawing is read from written digits, and may magnify their rounding.
	const margin = 10
	gear, value := &after.model.Constraints[c], after.facts.Value(c)
	slack := margin * f.model.Tolerance
	if value.IsAngle {
		slack *= 180 / math.Pi / f.model.Extent
	}
	return constraint.IsLinearInTravels(gear) && math.Abs(gear.Value-value.Drawn[0]) <= slack
}
