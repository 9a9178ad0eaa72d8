package scene

import (
	"context"
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// sagShare is how far the middle of a slack member is drawn from its chord, as a share of its span.
	sagShare = 0.07
	// sagSteps is the number of straight pieces that make the curve.
	sagSteps = 12
	// upright is the sine of the angle to the vertical under which a member bows sideways, as it cannot sag.
	upright = 0.2
)

// limitStyles has the style of a taut member and of a slack one.
var limitStyles = map[constraint.Sense][2]*Style{
	constraint.AtMost: {
		{Z: zBar, Stroke: Ink, Width: 1, Solid: true, Replaced: true, Legend: "cable"},
		{Z: zBar, Stroke: Muted, Width: 1, Solid: true, Legend: "slack cable"},
	},
	constraint.AtLeast: {
		{Z: zBar, Stroke: Ink, Width: 5, Solid: true, Replaced: true, Legend: "strut"},
		{Z: zBar, Stroke: Muted, Width: 4, Solid: true, Legend: "slack strut"},
	},
}

func (f *figure) Limit() {
	f.value = shortNumber(f.Value)
	styles := limitStyles[constraint.Of(f.Constraint).Sense]
	style, sag := styles[0], 0.0
	if f.solved() && !model.FindLimit(f.facts.Limits, f.index).Engaged {
		style, sag = styles[1], sagShare
	}
	if f.model.Dim == 1 {
		f.hoop(style)
		return
	}
	if sag == 0 {
		f.add(style, f.point(0), f.point(1))
		return
	}
	down := f.downwards()
	nodes := []int{f.point(0)}
	for i := 1; i < sagSteps; i++ {
		t := float64(i) / sagSteps
		nodes = append(nodes, f.node(func(p poser) vector {
			from, to := p(f.Operands[0]).at, p(f.Operands[1]).at
			chord := to.minus(from)
			// A parabola through the ends, which is one deep in the middle.
			depth := 4 * t * (1 - t)
			return from.plus(t, chord).plus(sag*depth*chord.length(), down)
		}))
	}
	nodes = append(nodes, f.point(1))
	f.anchor = nodes[sagSteps/2 : sagSteps/2+1]
	f.add(style, nodes...)
}

// downwards is the unit vector, square to the member at rest, along which it sags.
func (f *figure) downwards() vector {
	chord := f.rest[f.Operands[1]].at.minus(f.rest[f.Operands[0]].at)
	chord = chord.times(1 / math.Max(chord.length(), math.SmallestNonzeroFloat64))
	var across vector
	// The vertical is y in the plane, and z above that.
	for _, axis := range []int{min(f.dim, len(Vec{})) - 1, 0} {
		across = make(vector, f.dim)
		across[axis] = -1
		across = across.plus(chord[axis], chord)
		if across.length() > upright {
			break
		}
	}
	return across.times(1 / across.length())
}

// addPrestress offers the forces that the cables and struts bear. It is not shown at first, since it would hide which is which.
func (b *builder) addPrestress(ctx context.Context) {
	prestress, err := b.facts.Prestress(ctx)
	if err != nil {
		return
	}
	var members []analysis.Member
	for c, force := range prestress.Forces {
		if force != 0 {
			members = append(members, analysis.Member{Constraint: c, Force: force})
		}
	}
	b.Stresses = append(b.Stresses, b.stress("Prestress", members))
}

// hasOneWayMotion reports whether some slack member is at its limit, so that the sign of a motion matters.
func (b *builder) hasOneWayMotion() bool {
	return slices.ContainsFunc(b.facts.Limits, func(l model.Limit) bool { return !l.Engaged && l.Gap == 0 })
}
