package lsp

import (
	"context"
	"fmt"

	"riglint/analysis"
)

func (h *hovering) geometryName(g int) string { return h.code(h.model.Geometries[g].Name) }

// describeGeometry writes about the first of the geometries that one name stands for.
func (h *hovering) describeGeometry(geometries []int) {
	g := geometries[0]
	geometry := &h.model.Geometries[g]
	h.heading(shapeWord(shapeOf(geometry), h.model.Dim) + " " + geometry.Name)
	h.describePosition(g)
	h.onDemand(func(_ context.Context, part *hovering) { part.describeMobility(g) })
	if len(geometries) > 1 {
		h.say("In turn this name stands for %s.", listOf(geometries, h.geometryName))
	}
}

func (h *hovering) describePosition(g int) {
	geometry := &h.model.Geometries[g]
	drawn := h.pose(geometry, analysis.Pose{At: geometry.At, Axis: geometry.Axis})
	switch {
	case geometry.General:
		h.say("In general position.")
	case h.facts == nil:
		h.say("Drawn %s.", drawn)
	case !h.facts.Solved:
		h.say("Drawn %s. It has no solved position while the model has a conflict.", drawn)
	default:
		if solved := h.pose(geometry, h.facts.Pose(g)); solved != drawn {
			h.say("Solved %s; drawn %s.", solved, drawn)
		} else {
			h.say("Solved %s, as drawn.", solved)
		}
	}
}

func (h *hovering) pose(g *analysis.Geometry, pose analysis.Pose) string {
	at := "at " + vector(pose.At, h.model.Extent)
	switch {
	case g.IsPoint():
		return at
	case g.Shape == analysis.SpaceLine:
		return at + " along " + vector(pose.Axis, 1)
	case h.model.Dim == 2:
		return at + " along " + direction([]float64{pose.Axis[1], -pose.Axis[0]})
	}
	return at + " normal " + vector(pose.Axis, 1)
}

// direction gives a unit vector whose sign means nothing, with its first coordinate positive.
func direction(unit []float64) string {
	sign, signed := 0.0, make([]float64, len(unit))
	for i, x := range unit {
		if sign == 0 && x*x > 1e-9 {
			sign = x / max(x, -x)
		}
		signed[i] = sign * x
	}
	return vector(signed, 1)
}

func (h *hovering) describeMobility(g int) {
	mobility := h.facts.Mobility(g)
	if mobility.Freedoms == 0 {
		h.say("%s it cannot move against %s.", h.strong("Held:"), h.frameOfReference())
		return
	}
	how := "in " + count(mobility.Freedoms, "independent way")
	switch n := len(mobility.Directions); {
	case n == h.model.Dim:
		how = "in any direction"
	case n > 0 && !h.model.Geometries[g].General:
		how = "along " + listOf(mobility.Directions, direction)
	}
	if mobility.Mechanism < 0 {
		h.say("%s to first order it can move %s.", h.strong("Free:"), how)
		return
	}
	mechanism := &h.facts.Mechanisms[mobility.Mechanism]
	against := "the ground"
	if len(mechanism.Against) > 0 {
		against = listOf(mechanism.Against, h.geometryName)
	}
	h.say("%s to first order it can move %s against %s. %s", h.strong("Free:"), how, against, verdictOf(mechanism))
}

func (h *hovering) frameOfReference() string {
	switch {
	case h.facts.RigidMotions == 0:
		return "the ground"
	case h.facts.Flexes == 0:
		return "the rest of the model"
	}
	return "the rigid part that the other parts are measured from"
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
