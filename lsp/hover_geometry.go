package lsp

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/shape"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

func (h *hovering) geometryName(g int) string { return h.code(h.model.Geometries[g].Name) }

// describeGeometry writes about the first of the geometries that one name stands for.
func (h *hovering) describeGeometry(geometries []int) {
	g := geometries[0]
	geometry := &h.model.Geometries[g]
	h.heading(shape.Noun(geometry) + " " + geometry.Name)
	h.describePosition(g)
	h.describeSize(g)
	h.onDemand(func(_ context.Context, part *hovering) { part.describeMobility(g) })
	if geometry.IsPoint() {
		h.onDemand(func(ctx context.Context, part *hovering) { part.describeRigidParts(ctx, g) })
	}
	if len(geometries) > 1 {
		h.say("In turn this name stands for %s.", words.List(geometries, mostListed, h.geometryName))
	}
}

func (h *hovering) describePosition(g int) {
	geometry := &h.model.Geometries[g]
	drawn := h.pose(geometry, shape.Drawn(geometry))
	switch {
	case geometry.General:
		h.say("In general position.")
	case h.facts == nil:
		h.say("Drawn %s.", drawn)
	case !h.facts.Solved:
		h.say("Drawn %s. It has no solved position while the model has a conflict.", drawn)
	default:
		if solved := h.pose(geometry, shape.Near(geometry, h.facts.Pose(g))); solved != drawn {
			h.say("Solved %s; drawn %s.", solved, drawn)
		} else {
			h.say("Solved %s, as drawn.", solved)
		}
	}
}

// position gives coordinates to about a millionth of the model's extent.
func (h *hovering) position(at []float64) string {
	// vector shows five figures of its scale, and this gives a sixth.
	const oneMoreFigure = 10
	return vector(at, h.model.Extent/oneMoreFigure)
}

func (h *hovering) pose(g *analysis.Geometry, pose analysis.Pose) string {
	length := func(x float64) string { return quantity([]float64{x}, false) }
	return shape.Of(g.Shape).Describe(pose, shape.Numbers{Place: h.position, Direction: direction, Length: length})
}

// direction gives a unit vector whose sign means nothing, with its first coordinate positive.
func direction(unit []float64) string {
	// A coordinate below about 3e-5 shows as 0, so it must not decide the sign.
	const leastSquare = 1e-9
	sign := 0.0
	signed := make([]float64, len(unit))
	for i, x := range unit {
		if sign == 0 && x*x > leastSquare {
			sign = x / max(x, -x)
		}
		signed[i] = sign * x
	}
	return vector(signed, 1)
}

func (h *hovering) describeMobility(g int) {
	mobility := h.facts.Mobility(g)
	describer := describe.New(h.model, h.facts)
	against := "the ground"
	if len(mobility.Against) > 0 {
		against = words.List(describer.Named(mobility.Against), mostListed, h.geometryName)
	}
	if mobility.Held {
		h.say("%s %s.", h.strong("Held:"), h.stillness())
		return
	}
	if mobility.Freedoms == 0 {
		h.say("%s as a motion starts it stands still against %s, but it may move as the motion goes on.", h.strong("Still at first:"), against)
		return
	}
	if shape.Offers(&h.model.Geometries[g], shape.AsBody) {
		how := h.bodyMotion(h.facts.Pose(g).At, mobility.Directions)
		h.say("%s to first order it can %s against %s. %s", h.strong("Free:"), how, against, verdictOf(&h.facts.Mechanisms[mobility.Mechanism]))
		return
	}
	how := "in " + words.Count(mobility.Freedoms, "independent way")
	switch n := len(mobility.Directions); {
	case n == h.model.Dim:
		how = "in any direction"
	case h.model.Geometries[g].General:
	case n == 1:
		how = "along " + direction(mobility.Directions[0])
	case n == 2 && h.model.Dim == 3:
		a, b := mobility.Directions[0], mobility.Directions[1]
		how = "in the plane with normal " + direction([]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]})
	}
	mechanism := &h.facts.Mechanisms[mobility.Mechanism]
	if describer.OnlyResizes(mechanism.Moving) && mobility.Freedoms == 1 {
		h.say("%s to first order it can change size. %s", h.strong("Free:"), verdictOf(mechanism))
		return
	}
	h.say("%s to first order it can move %s against %s. %s", h.strong("Free:"), how, against, verdictOf(mechanism))
}

func (h *hovering) stillness() string {
	switch {
	case slices.ContainsFunc(h.model.Constraints, func(c analysis.Constraint) bool { return c.Fixes() }):
		return "it cannot move against the ground"
	case h.facts.Flexes == 0:
		return "it cannot move against the rest of the model"
	}
	return "it belongs to the rigid part that the rest moves against"
}

func verdictOf(m *analysis.Mechanism) string {
	switch {
	case m.Proof.IsEvidence():
		return "Its mechanism was followed numerically, which is evidence of a finite motion but no proof."
	case m.Verdict == analysis.Finite:
		return fmt.Sprintf("Its mechanism has a finite motion (%s).", m.Proof)
	case m.Verdict == analysis.Shaky:
		return fmt.Sprintf("Its mechanism is shaky, and goes no further (%s).", m.Proof)
	}
	return fmt.Sprintf("Whether it goes further is unknown (%s).", m.Proof)
}

// describeRigidParts names the sets that a point is proved to move with. Where
// there are others that hold to first order, it says no more than that of them.
func (h *hovering) describeRigidParts(ctx context.Context, g int) {
	firstOrder, err := h.facts.RigidParts(ctx)
	if err != nil {
		return
	}
	proved, err := h.facts.ProvedRigidParts(ctx)
	if err != nil {
		return
	}
	own := partsWith(proved, g)
	unproved := slices.DeleteFunc(partsWith(firstOrder, g), func(part []int) bool {
		return slices.ContainsFunc(own, func(other []int) bool { return slices.Equal(part, other) })
	})
	names := func(part []int) string { return words.List(part, mostListed, h.geometryName) }
	bracketed := func(part []int) string { return "(" + names(part) + ")" }
	switch {
	case len(own) == 1:
		h.say("%s %s.", h.strong("Rigid part:"), names(own[0]))
	case len(own) > 1:
		h.say("%s it joins %s.", h.strong("Rigid parts:"), words.List(own, mostListed, bracketed))
	case len(unproved) == 0:
		h.say("%s none; it is not rigidly joined to any other point.", h.strong("Rigid part:"))
	}
	if len(unproved) > 0 {
		h.say("%s %s, which may change shape as a motion goes on.", h.strong("Rigid to first order:"), words.List(unproved, mostListed, bracketed))
	}
}

// partsWith returns the ascending lists that have geometry g.
func partsWith(parts [][]int, g int) [][]int {
	return slices.DeleteFunc(slices.Clone(parts), func(part []int) bool {
		_, found := slices.BinarySearch(part, g)
		return !found
	})
}
