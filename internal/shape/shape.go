// Package shape says what each sort of geometry is: its freedoms, how a step
// moves it, how an isometry maps it, and what it offers a constraint.
//
// A shape is one file, which registers a Shape. No other code tells shapes apart
// but by what they offer, or by an optional interface such as Flat.
package shape

import (
	"fmt"

	"riglint/parser"
)

// MaxDim is the largest dimension of a model.
const MaxDim = 16

// ID names a shape. Programs outside see the values, so those never change.
type ID uint8

// Freedoms is the number of ways that the shape can move by itself in dim dimensions.
func (id ID) Freedoms(dim int) int { return Of(id).Freedoms(dim) }

// Shape is all that is special about one sort of geometry.
type Shape interface {
	// Noun is what users call it in dim dimensions.
	Noun(dim int) string
	// Offers is what constraints can take it for. It is empty where the shape does not exist.
	Offers(dim int) Offer
	// Join is the keyword of the constraint between it and its extruded copy, or empty for none.
	Join() string
	// Describe gives a pose in words, such as "at (1, 2)".
	Describe(pose Pose, numbers Numbers) string
	chart
}

// A chart moves a geometry by exactly its own freedoms, so that no equation is
// needed to keep an axis at length one. Each method is about geometry g of a space.
type chart interface {
	// Freedoms counts the geometry's own ways to move. The last Tilts of them turn its axis.
	Freedoms(dim int) int
	Tilts(dim int) int
	// poseSize is how many numbers it takes in a Position.
	poseSize(dim int) int
	// draw completes its pose in x, which already holds its place. Scale turns a drawn length into one of the space.
	draw(s *Space, x Position, g int, drawn *Geometry, scale float64)
	// pose reads its pose from x.
	pose(s *Space, x Position, g int) Pose
	// move changes its pose in y, which starts as a copy of x, by factor times a step of all the freedoms.
	move(s *Space, x, y Position, g int, factor float64, step []float64)
	// rate is how its pose changes under a vector of all the freedoms.
	rate(s *Space, x Position, g int, v []float64) Pose
	// setFreedoms writes the freedoms of its own that come nearest to giving it a rate.
	setFreedoms(freedoms []float64, s *Space, x Position, g int, rate Pose)
	// towards writes the freedoms of its own that take it from x to y, to first order.
	towards(freedoms []float64, s *Space, x, y Position, g int)
	// rigidRows writes how each of its freedoms responds to each unit twist. See Space.RigidRows.
	rigidRows(rows []float64, s *Space, x Position, g int, about Pivot)
	// carry writes the freedoms of image that result when an isometry takes g there together with its motion.
	carry(carried, freedoms []float64, s *Space, x Position, g, image int, by Isometry)
	// byPlace and byFrame are the chain rule. See Row.ByPlace and Row.ByFrame.
	byPlace(row *Row, g int, factor float64, gradient []float64)
	byFrame(row *Row, g, k int, factor float64, gradient []float64)
}

// Sized is a shape with a size of its own, which it must not lose.
type Sized interface {
	// Size is its length or radius. It is zero or less where the geometry has collapsed.
	Size(s *Space, x Position, g int) float64
}

// Offer is a set of things that a constraint can take a geometry for.
type Offer uint16

// What the shapes offer.
const (
	// AsPoint is a place.
	AsPoint Offer = 1 << iota
	// AsSpaceLine is a place on a line in space, and a frame that starts with the line's direction.
	AsSpaceLine
	// AsHyperplane is a place on a hyperplane, and a frame that starts with its normal.
	AsHyperplane
	// AsLine comes with either of those two, where it runs in one direction only.
	AsLine
	// AsFlat comes with either of them, where it has no ends and is free to move by itself.
	AsFlat
	// AsSegment is two points, which it is built on.
	AsSegment
	// AsCircle is a radius about a place, which is that of the first point that it is built on.
	AsCircle
	// AsArc comes with AsCircle, and is a sweep between the two other points that it is built on.
	AsArc
	// AsBody is a rigid body: a Placement.
	AsBody

	// AsAxis is either way to offer a frame.
	AsAxis = AsSpaceLine | AsHyperplane
	// AsAnything matches every shape.
	AsAnything = ^Offer(0)
)

// Geometry is a point, line or other shape as it is drawn.
type Geometry struct {
	// Name is as printed: "A", "P[2,3]", "A.up.right".
	Name  string
	Shape ID
	// General marks a point without coordinates, a copy of one, or what is built on one.
	General bool
	// Carried marks geometry in a body's block, which moves with the body and has no freedoms.
	Carried bool
	// At is a point's position, some point of a line or hyperplane, or the middle of anything else.
	At []float64
	// Axis is a hyperplane's unit normal or a space line's unit direction.
	Axis []float64
	// Radius is that of a circle or an arc.
	Radius float64
	// BuiltOn lists the earlier geometries that it moves with, by their index in the model.
	BuiltOn []int
	// Span is the name in the declaration. A copy has its original's.
	Span parser.Span
	// Copy marks a geometry that an extrusion made.
	Copy bool
	// Rounding is half a unit of the last digit of the least exact number that
	// places it. It is 0 where those are whole numbers or are computed.
	Rounding float64
}

// IsPoint reports whether the geometry is a point. A body may carry it.
func (g *Geometry) IsPoint() bool { return g.Shape == Point }

// Pose is the position of one geometry, in the form of Geometry's fields, or
// the rate at which it changes.
type Pose struct {
	At, Axis []float64
	Radius   float64
	// Frame is where a body has taken the coordinate axes, one vector after another. It is nil as it is drawn.
	Frame []float64
}

// Drawn is the pose in which a geometry is drawn.
func Drawn(g *Geometry) Pose { return Pose{At: g.At, Axis: g.Axis, Radius: g.Radius} }

// Redraw draws a geometry at a pose, which gives it coordinates if it had none.
// A body is only put at its place, since a drawing is what its turn counts from.
func Redraw(g *Geometry, pose Pose) {
	g.At, g.Axis = pose.At, pose.Axis
	g.Radius = pose.Radius
	g.General = false
}

// Numbers writes the parts of a pose for a reader.
type Numbers struct {
	// Place writes coordinates, and Direction a unit vector whose sign means nothing.
	Place, Direction func([]float64) string
	Length           func(float64) string
}

// Offers reports whether a geometry can be taken for any of the wanted things.
func Offers(g *Geometry, wanted Offer) bool { return Of(g.Shape).Offers(len(g.At))&wanted != 0 }

// Ends gives the two points between which a geometry runs, or nil if it has none.
func Ends(g *Geometry) []int {
	if !Offers(g, AsSegment|AsArc) {
		return nil
	}
	return g.BuiltOn[len(g.BuiltOn)-2:]
}

// Noun is what users call a geometry.
func Noun(g *Geometry) string { return Of(g.Shape).Noun(len(g.At)) }

var (
	shapes        [1 << 8]Shape
	carriedCharts [1 << 8]chart
)

func chartOf(id ID, carried bool) chart {
	if carried {
		return carriedCharts[id]
	}
	return shapes[id]
}

func register(id ID, shape Shape) {
	if shapes[id] != nil {
		panic(fmt.Sprintf("two shapes have the number %d", id))
	}
	shapes[id] = shape
	carriedCharts[id] = carriedChart(shape)
}

// Of returns the shape that an ID names.
func Of(id ID) Shape { return shapes[id] }

// Offering lists the shapes that can be taken for any of the wanted things in dim dimensions.
func Offering(wanted Offer, dim int) (ids []ID) {
	for id, shape := range shapes {
		if shape != nil && shape.Offers(dim)&wanted != 0 {
			ids = append(ids, ID(id))
		}
	}
	return ids
}
