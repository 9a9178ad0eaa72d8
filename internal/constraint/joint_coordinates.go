package constraint

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// A JointCoordinate says how far a joint has moved from the drawing in one way.
type JointCoordinate struct {
	// Way is the motion that it measures. It is the zero Way for the whole angle by which a ball has turned.
	Way Way
	// Direction is that of the way, as drawn.
	Direction r3.Vec
	joint     *Joint
	// probe is a drawn direction that the turn moves, and no other way of the joint does.
	probe r3.Vec
}

// CoordinatesOf gives one for each motion that a joint leaves free. Three turns have no
// angles that stay smooth, so they get one between them.
func CoordinatesOf(j *Joint, dim int) (coordinates []JointCoordinate) {
	frame := j.frame()
	for _, way := range PairingOf(j.Keyword).In(dim).Leaves {
		coordinate := JointCoordinate{Way: way, Direction: frame[way.Along], joint: j, probe: frame[AcrossMain]}
		switch {
		case way.Turns && way.Along == AcrossMain:
			return []JointCoordinate{{joint: j}}
		case way.Along == SecondAxis:
			coordinate.probe = frame[MainAxis]
		case j.SecondAxis != nil:
			coordinate.probe = frame[SecondAxis]
		}
		coordinates = append(coordinates, coordinate)
	}
	return coordinates
}

// IsAngle reports whether the coordinate is in degrees. Otherwise it is a length.
func (c *JointCoordinate) IsAngle() bool { return c.Way.Turns || !c.Way.Shifts }

// Read gives the coordinate where the bodies are at these placements, in the file's
// units. Of the angles that differ by whole turns, it takes the one nearest to near.
func (c *JointCoordinate) Read(first, second shape.Placement, near float64) float64 {
	relative := func(v r3.Vec) r3.Vec { return first.Rotation.Undo(second.Rotation.Of(v)) }
	var radians float64
	switch {
	case c.Way == Way{}:
		rotation := shape.Rotation{relative(r3.Vec{X: 1}), relative(r3.Vec{Y: 1}), relative(r3.Vec{Z: 1})}
		return r3.Norm(rotation.Turn()) / vector.Degree
	case !c.Way.Turns:
		at := second.Home
		if c.joint.At != nil {
			at = shape.InSpace(c.joint.At)
		}
		return r3.Dot(r3.Sub(second.Place(at), first.Place(at)), first.Rotation.Of(c.Direction))
	case c.Way.Along == SecondAxis:
		// The second body sees the first one's axis turn backwards.
		radians = angleAbout(c.Direction, second.Rotation.Undo(first.Rotation.Of(c.probe)), c.probe)
	default:
		radians = angleAbout(c.Direction, c.probe, relative(c.probe))
	}
	return near + math.Remainder(radians-near*vector.Degree, wholeTurn)/vector.Degree
}

// angleAbout is the right-handed turn about a unit axis from one vector to another.
func angleAbout(axis, from, to r3.Vec) float64 {
	sin := r3.Dot(axis, r3.Cross(from, to))
	cos := r3.Dot(from, to) - r3.Dot(from, axis)*r3.Dot(to, axis)
	return math.Atan2(sin, cos)
}
