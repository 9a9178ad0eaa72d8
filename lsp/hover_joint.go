package lsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// describeJoint says what a joint leaves free, and how far the mechanism lets that go. Of another constraint it says nothing.
func (h *hovering) describeJoint(c int) {
	joint := &h.model.Constraints[c]
	if !constraint.IsJoint(joint) {
		return
	}
	var ways []string
	for _, coordinate := range constraint.CoordinatesOf(joint.Joint, h.model.Dim) {
		ways = append(ways, h.wayOf(joint.Joint, coordinate))
	}
	if ways == nil {
		h.say("%s nothing.", h.strong("Leaves free:"))
		return
	}
	drawnAt := ""
	if joint.Joint.At != nil {
		drawnAt = ", at " + h.position(joint.Joint.At)
	}
	h.say("%s %s%s.", h.strong("Leaves free:"), words.List(ways, mostListed, func(way string) string { return way }), drawnAt)
	h.onDemand(func(ctx context.Context, part *hovering) { part.describeRanges(ctx, c) })
}

// wayOf names one motion of a joint, with its direction as drawn. The sign of that is the sign of the range.
func (h *hovering) wayOf(j *constraint.Joint, coordinate constraint.JointCoordinate) string {
	along := vector(shape.Coordinates(coordinate.Direction, h.model.Dim), 1)
	switch way := coordinate.Way; {
	case way.Turns && way.Shifts:
		return fmt.Sprintf("the turn about %s with an advance of %s for each whole one", along, quantity([]float64{j.Pitch}, false))
	case way.Shifts:
		return "the shift along " + along
	case !way.Turns:
		return "every turn"
	case h.model.Dim == 2:
		return "the turn"
	}
	return "the turn about " + along
}

func (h *hovering) describeRanges(ctx context.Context, c int) {
	joint := &h.model.Constraints[c]
	ranges, err := h.facts.Ranges(ctx, c)
	switch {
	case err != nil:
		h.say("%s not known.", h.strong("Range:"))
		return
	case ranges == nil && !slices.ContainsFunc(joint.Operands, func(g int) bool { return !h.facts.Mobility(g).Held }):
		h.say("%s none, as both bodies are held.", h.strong("Range:"))
		return
	case ranges == nil:
		h.say("%s not known; it is traced only in a finite mechanism of one freedom.", h.strong("Range:"))
		return
	}
	var clauses []string
	for i, coordinate := range constraint.CoordinatesOf(joint.Joint, h.model.Dim) {
		clause := h.extentOf(ranges[i], coordinate)
		if len(ranges) > 1 {
			clause = "in " + h.wayOf(joint.Joint, coordinate) + ", " + clause
		}
		clauses = append(clauses, clause)
	}
	h.say("%s %s. That is %s against %s, from the drawing. %s", h.strong("Range:"), strings.Join(clauses, "; "),
		h.geometryName(joint.Operands[1]), h.geometryName(joint.Operands[0]), howTraced(ranges))
}

// extentOf words a range to a hundredth of a degree, or to five figures of the model's extent.
func (h *hovering) extentOf(r model.Range, coordinate constraint.JointCoordinate) string {
	const wholeTurn = 360
	scale, unit := h.model.Extent, ""
	if coordinate.IsAngle() {
		scale, unit = wholeTurn, "°"
	}
	number := func(x float64) string { return rounded(x, scale) + unit }
	isHinged := coordinate.Way.Turns && !coordinate.Way.Shifts
	if math.IsInf(r.High, 1) || isHinged && !r.Complete && r.High-r.Low >= wholeTurn {
		return "a full turn"
	}
	extent := fmt.Sprintf("from %s to %s, which is %s", number(r.Low), number(r.High), number(r.High-r.Low))
	isStill := number(r.High-r.Low) == number(0)
	switch {
	case isStill && r.Complete:
		return "it stays at " + number(r.High)
	case isStill:
		return "not known"
	case coordinate.Way == constraint.Way{}:
		extent = "up to " + number(r.High)
	}
	if !r.Complete {
		return "at least " + extent
	}
	return extent
}

func howTraced(ranges []model.Range) string {
	switch {
	case slices.ContainsFunc(ranges, func(r model.Range) bool { return r.Branches }):
		return "The motion passes a singular position, where another may branch off and go further."
	case slices.ContainsFunc(ranges, func(r model.Range) bool { return !r.Complete }):
		return "The motion was not traced to its end, so it may go further."
	}
	return "The motion was traced until it came round."
}

// bodyMotion words the motions of a body whose origin is at a place. Each is the
// velocity of that origin, and then the angular velocity as a vector of space.
func (h *hovering) bodyMotion(origin []float64, motions [][]float64) string {
	// A turn is none if its axis lies so many extents away, and an advance if it is so small a share of one.
	const farOff = 1e6
	dim := h.model.Dim
	if len(motions) == shape.Body.Freedoms(dim) {
		return "move in every way"
	}
	if len(motions) > 1 {
		return "move in " + words.Count(len(motions), "independent way") + turnsAmong(motions, dim, h.model.Extent*farOff)
	}
	velocity, turn := shape.InSpace(motions[0][:dim]), shape.InSpace(motions[0][dim:])
	if r3.Norm(turn)*h.model.Extent*farOff <= r3.Norm(velocity) {
		return "shift along " + direction(shape.Coordinates(r3.Unit(velocity), dim))
	}
	// By Chasles' theorem the motion is a screw. On its axis the velocity is along the turn.
	onAxis := r3.Add(shape.InSpace(origin), r3.Scale(1/r3.Norm2(turn), r3.Cross(turn, velocity)))
	place := h.position(shape.Coordinates(onAxis, dim))
	if dim == 2 {
		return "turn about " + place
	}
	text := "turn about the axis through " + place + " along " + direction(shape.Coordinates(r3.Unit(turn), dim))
	pitch := 2 * math.Pi * r3.Dot(velocity, turn) / r3.Norm2(turn)
	if math.Abs(pitch)*farOff > h.model.Extent {
		text += ", with a pitch of " + quantity([]float64{pitch}, false) + ","
	}
	return text
}

// turnsAmong says so if no motion turns the body about an axis within some distance.
func turnsAmong(motions [][]float64, dim int, distance float64) string {
	for _, motion := range motions {
		if r3.Norm(shape.InSpace(motion[dim:]))*distance > r3.Norm(shape.InSpace(motion[:dim])) {
			return ""
		}
	}
	return ", none of which turns it,"
}
