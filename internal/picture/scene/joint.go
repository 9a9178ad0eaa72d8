package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// The sizes of joints, as shares of the spacing. They are chosen by eye.
const (
	// A rail, or the sheet of a joint that shifts two ways, reaches this far past its symbol.
	railReach = 0.24
	// axisReach is how far the axis of a turn is drawn each way.
	axisReach = 0.17
	// seatShift is how far a symbol moves to get clear of another.
	seatShift = 0.55
)

// seat is where a joint is drawn.
type seat struct {
	*constraint.Joint
	// The symbol moves with the rider, along a rail on the holder if the joint shifts.
	holder, rider *link
	// drawn is the symbol's place in the drawing, and node is that place on the rider.
	drawn vector
	node  int
	// turns and shifts are the directions, as drawn, that the joint leaves free.
	turns, shifts []r3.Vec
}

// addSeats places the joints that have a place, and then the others clear of those.
func (b *builder) addSeats() {
	var placed, placeless []*seat
	stated := map[Vec]int{}
	for i := range b.model.Constraints {
		c := &b.model.Constraints[i]
		if !constraint.IsJoint(c) {
			continue
		}
		s := b.newSeat(c)
		b.seats[i] = s
		b.labelled[s.Label] = s
		if s.At == nil {
			placeless = append(placeless, s)
			continue
		}
		placed = append(placed, s)
		stated[b.rounded(s.drawn.inSpace())]++
	}
	taken := map[Vec]*seat{}
	for _, s := range placed {
		// Pins of the plane may share a place. In space they would hide each other's axes.
		if b.Spatial && s.Axis != nil && s.SecondAxis == nil && len(s.shifts) <= 1 && stated[b.rounded(s.drawn.inSpace())] > 1 {
			b.moveClear(s, s.Axis, taken)
		}
		b.settle(s, taken)
	}
	for _, s := range placeless {
		b.choosePlace(s)
		// A pin on a sliding block is the usual sign of a piston.
		other := taken[b.rounded(s.drawn.inSpace())]
		if other != nil && (len(other.shifts) > 0 || other.At == nil || s.Axis == nil || b.Spatial) {
			b.moveClear(s, b.aside(s), taken)
		}
		b.settle(s, taken)
	}
	// The holder's anchors come after all the symbols, which are the nodes that count as points.
	b.points = len(b.Nodes)
	for _, s := range slices.Concat(placed, placeless) {
		s.rider.anchors = append(s.rider.anchors, anchor{s.drawn, s.node})
		held := anchor{s.drawn, s.node}
		if len(s.shifts) > 0 {
			held = b.newAnchor(s.holder, s.drawn)
		}
		s.holder.anchors = append(s.holder.anchors, held)
	}
}

func (b *builder) newSeat(c *constraint.Constraint) *seat {
	s := &seat{Joint: c.Joint, holder: b.links[c.Operands[0]], rider: b.links[c.Operands[1]], drawn: b.vector(c.Joint.At)}
	asDrawn := shape.Placement{Rotation: shape.RotationOf(nil)}
	for _, screw := range constraint.FreeScrews(c.Joint, b.dim, asDrawn, asDrawn) {
		if screw.Turn != (r3.Vec{}) {
			s.turns = append(s.turns, screw.Turn)
		}
		if screw.Shift != (r3.Vec{}) {
			s.shifts = append(s.shifts, r3.Unit(screw.Shift))
		}
	}
	// The two axes of a joint belong to its bodies in the order written.
	if s.rider.ground && s.SecondAxis == nil {
		s.holder, s.rider = s.rider, s.holder
	}
	return s
}

// choosePlace seats a joint that has no place. A sliding block is the body with fewer
// joints, so it sits at that one's origin. What does not slide sits between the two.
func (b *builder) choosePlace(s *seat) {
	if !s.holder.ground && len(s.holder.seats) < len(s.rider.seats) {
		s.holder, s.rider = s.rider, s.holder
	}
	s.drawn = b.model.Geometries[s.rider.g].At
	if len(s.shifts) == 0 {
		s.drawn = s.drawn.plus(1, b.model.Geometries[s.holder.g].At).times(0.5)
	}
}

// aside is a direction across a joint's axis, downwards if it can be.
func (b *builder) aside(s *seat) vector {
	down := axisVector(b.dim, b.dim-1).times(-1)
	switch {
	case s.Axis == nil:
		return down
	case !b.Spatial:
		return vector(s.Axis).turned(-math.Pi / 2)
	}
	across, _ := tangents(s.Axis, down)
	return across
}

// moveClear moves a seat in a direction along which its joint stays the same joint.
func (b *builder) moveClear(s *seat, direction vector, taken map[Vec]*seat) {
	start := s.drawn
	for _, steps := range []float64{1, -1, 2, -2} {
		s.drawn = start.plus(steps*seatShift*b.Spacing, direction)
		if taken[b.rounded(s.drawn.inSpace())] == nil {
			return
		}
	}
}

func (b *builder) settle(s *seat, taken map[Vec]*seat) {
	taken[b.rounded(s.drawn.inSpace())] = s
	s.node = b.node(b.onBody(s.rider.g, s.drawn))
	b.bearsArrow[s.node] = true
	s.holder.seats = append(s.holder.seats, s)
	s.rider.seats = append(s.rider.seats, s)
}

// turnsAbout reports whether the joint leaves a turn free about a direction of the drawing.
func (s *seat) turnsAbout(axis r3.Vec) bool {
	// Axes within about half a degree look the same.
	const sameSine = 0.01
	const everyTurn = 3
	return len(s.turns) == everyTurn || slices.ContainsFunc(s.turns, func(turn r3.Vec) bool { return r3.Norm(r3.Cross(turn, axis)) < sameSine })
}

// leavingSeat lists the directions on the paper in which links and axes leave a joint's symbol.
func (b *builder) leavingSeat(s *seat) (ways []vector) {
	here := b.onPaper(b.Nodes[s.node])
	// A link with more anchors than this covers every side anyway.
	const mostLooked = 8
	for _, l := range []*link{s.holder, s.rider} {
		for _, a := range l.anchors[:min(len(l.anchors), mostLooked)] {
			if !l.ground {
				ways = append(ways, b.onPaper(b.Nodes[a.node]).minus(here).unit())
			}
		}
	}
	if s.Axis != nil {
		along := b.seen(b.onBody(s.rider.g, s.drawn.plus(b.Spacing, s.Axis))).minus(here).unit()
		ways = append(ways, along, along.times(-1))
	}
	return ways
}

// Joint draws the symbol, and what the joint leaves free: the axis of a turn, or a rail or a sheet to shift on.
func (f *figure) Joint(symbol *constraint.Symbol) {
	s := f.seats[f.index]
	style := f.symbolStyle(symbol, s)
	// The second node only turns the glyph, so it stands close enough not to widen the frame.
	const stepsPerSpacing = 100
	towards := func(l *link, direction vector) int {
		return f.node(f.onBody(l.g, s.drawn.plus(f.Spacing/stepsPerSpacing, direction)))
	}
	switch {
	case s.SecondAxis != nil:
		f.add(style, s.node, towards(s.holder, s.Axis))
		f.add(style, s.node, towards(s.rider, s.SecondAxis))
	case s.Axis != nil:
		f.add(style, s.node, towards(s.rider, s.Axis))
	case f.Spatial && len(s.turns) > 0:
		// A socket opens towards the link that it holds.
		f.add(style, s.node, f.nodeOf[s.rider.g])
	default:
		f.add(style, s.node)
	}
	switch {
	case len(s.shifts) == 1:
		f.mark(railStyle, f.elementOf(f.index), f.node(f.railEnd(s, -1)), f.node(f.railEnd(s, 1)))
	case len(s.shifts) == 2:
		f.mark(slideSheet, f.elementOf(f.index),
			f.node(f.railEnd(s, -1, -1)), f.node(f.railEnd(s, 1, -1)), f.node(f.railEnd(s, 1, 1)), f.node(f.railEnd(s, -1, 1)))
	case s.Axis != nil && s.SecondAxis == nil:
		f.addAxis(s)
	}
}

// addAxis draws the axis of a turn through the symbol, and on to the joint's stated place if the symbol has left that.
func (f *figure) addAxis(s *seat) {
	stated := vector(s.At).minus(s.drawn).dot(s.Axis)
	end := func(way float64) int { return f.node(f.onBody(s.rider.g, s.drawn.plus(way, s.Axis))) }
	reach := axisReach * f.Spacing
	f.mark(jointAxis, f.elementOf(f.index), end(min(-reach, stated)), end(max(reach, stated)))
}

// railEnd is an end of a rail or a corner of a sheet, on one side along each shift. It grows to keep under the symbol.
func (b *builder) railEnd(s *seat, sides ...float64) spot {
	return func(p poser) vector {
		holder := b.placement(p, s.holder.g)
		end := holder.Place(shape.InSpace(s.drawn))
		travel := r3.Sub(shape.InSpace(b.spots[s.node](p)), end)
		for k, side := range sides {
			along := r3.Scale(side, holder.Rotation.Of(s.shifts[k]))
			end = r3.Add(end, r3.Scale(max(r3.Dot(travel, along), 0)+railReach*b.Spacing, along))
		}
		return shape.Coordinates(end, b.dim)
	}
}

func (f *figure) Travel(glyph *constraint.Glyph) {
	f.value = shortNumber(f.Value)
	joint := f.spots[f.labelled[f.Constraint.Joint.Label].node]
	f.add(f.stylesOf(glyph).badge, f.waitingNode(f.besidePlace(joint)))
}
