package lsp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
)

// describeSize gives what a curve's pose does not: where it is solved, or else as it is drawn.
func (h *hovering) describeSize(g int) {
	curve := &h.model.Geometries[g]
	if curve.General || !shape.Offers(curve, shape.AsSegment|shape.AsCircle) {
		return
	}
	poseOf := func(g int) shape.Pose {
		if h.facts != nil && h.facts.Solved {
			return h.facts.Pose(g)
		}
		return shape.Drawn(&h.model.Geometries[g])
	}
	length := func(x float64) string { return quantity([]float64{x}, false) }
	pose, ends := poseOf(g), shape.Ends(curve)
	if ends == nil {
		h.say("Its diameter is %s.", length(2*pose.Radius))
		return
	}
	from, to := poseOf(ends[0]).At, poseOf(ends[1]).At
	way := "from " + h.geometryName(ends[0]) + " to " + h.geometryName(ends[1])
	if shape.Offers(curve, shape.AsSegment) {
		h.say("Its length is %s, %s.", length(floats.Distance(from, to, 2)), way)
		return
	}
	sweep := shape.Sweep(pose.At, from, to)
	h.say("It sweeps %s anticlockwise %s, and its length is %s.", quantity([]float64{sweep * 180 / math.Pi}, true), way, length(pose.Radius*sweep))
}
