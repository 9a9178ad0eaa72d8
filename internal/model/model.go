// Package model holds what a file describes once its names, loops and
// extrusions are expanded. A Model is not changed after it is built.
package model

import "riglint/parser"

// Model is the geometry and constraints of one file, in the file's own units.
type Model struct {
	Dim int
	// Geometries and Constraints are in the order they were made. Everything
	// else refers to them by index. Dropped constraints are left out.
	Geometries   []Geometry
	Constraints  []Constraint
	Extrusions   []Extrusion
	Expectations []Expectation

	// Lattice has one vector a dimension, or none.
	Lattice [][]float64
	// Cone is the order of the rotation about the origin, or 0.
	Cone int

	// Extent is the diagonal of the box around what is drawn. It is positive.
	Extent float64
	// Tolerance is a length: the stated one, or else 1e-7 of Extent.
	Tolerance       float64
	ToleranceStated bool
}

// Shape is the structure of a geometry. A line in the plane is a Hyperplane.
type Shape uint8

// The shapes.
const (
	Point Shape = iota
	Hyperplane
	SpaceLine
)

// Freedoms is the number of ways the shape can move in dim dimensions.
func (s Shape) Freedoms(dim int) int {
	if s == SpaceLine {
		return 4
	}
	return dim
}

// Geometry is a point, line or hyperplane as it is drawn.
type Geometry struct {
	// Name is as printed: "A", "P[2,3]", "A.up.right".
	Name  string
	Shape Shape
	// General marks a point without coordinates, or a copy of one.
	General bool
	// At is a point's position, or some point of a line or hyperplane.
	At []float64
	// Axis is a hyperplane's unit normal or a space line's unit direction.
	Axis []float64
	// Span is the name in the declaration. A copy has its original's.
	Span parser.Span
	// Copy marks a geometry that an extrusion made.
	Copy bool
}

// IsPoint reports whether the geometry is a point.
func (g *Geometry) IsPoint() bool { return g.Shape == Point }

// Extrusion is one direction of an extrude statement.
type Extrusion struct {
	Name   string
	Vector []float64
	// Span runs from the name to the end of the vector.
	Span parser.Span
	// Pairs holds each geometry of the block with its copy. The two are equal
	// for a line or hyperplane that contains the vector. The pairs that an
	// enclosing extrusion copied are included, so that an extrusion of the
	// whole model pairs off every geometry.
	Pairs [][2]int
}

// Expectation is one expect statement.
type Expectation struct {
	// Subject is "rigid", "flexes", "redundant", "symmetry", "bounded" or "unique".
	Subject string
	// Count belongs to "flexes" and "redundant", Group to "symmetry".
	Count int
	Group string
	// Span is the statement, and ValueSpan its count or group.
	Span, ValueSpan parser.Span
}

// Periodic reports whether the model is one cell of a lattice or one sector of a cone.
func (m *Model) Periodic() bool { return m.Cone > 0 || len(m.Lattice) > 0 }

// DefaultTolerance is the tolerance of a file that states none, as a share of its
// extent. It passes numbers that are typed to seven or eight digits, and stays
// above the 1e-8 to which floating point can place a taut solution.
const DefaultTolerance = 1e-7
