// Package model holds what a file describes once its names, loops and
// extrusions are expanded. A Model is not changed after it is built.
package model

import (
	"slices"

	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/parser"
)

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

// What a model is made of.
type (
	// Geometry is a point, line or other shape as it is drawn.
	Geometry = shape.Geometry
	// Constraint is one constraint between geometries.
	Constraint = constraint.Constraint
	// Pose is the position of one geometry, or the rate at which it changes.
	Pose = shape.Pose
)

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

// Equations is the number of equations that constraint c stands for.
func (m *Model) Equations(c *Constraint) int { return constraint.Rows(c, m.Geometries, m.Dim) }

// Describe gives constraint c as source, with its names expanded and without
// its label or value: "distance A A.up", "fix P[2] in x z".
func (m *Model) Describe(c int) string { return m.Source(&m.Constraints[c]) }

// Source is Describe for a constraint that need not be one of the model's own.
func (m *Model) Source(c *Constraint) string { return constraint.Source(c, m.Geometries) }

// PeriodOf is how a model repeats.
func PeriodOf(m *Model) constraint.Period { return constraint.Period{Lattice: m.Lattice, Cone: m.Cone} }

// IsOfPoints reports whether a geometry is a point, or a segment, which is no more than its two.
func IsOfPoints(g *Geometry) bool { return g.IsPoint() || shape.Offers(g, shape.AsSegment) }

// Points lists the points of a model, ascending.
func Points(m *Model) (points []int) {
	for g := range m.Geometries {
		if m.Geometries[g].IsPoint() {
			points = append(points, g)
		}
	}
	return points
}

// OnlyPoints reports whether a model has no geometry but points, and segments that are no constraint's
// operands. The length or direction of a segment is a constraint on its ends.
func OnlyPoints(m *Model) bool {
	for g := range m.Geometries {
		if !IsOfPoints(&m.Geometries[g]) {
			return false
		}
	}
	for i := range m.Constraints {
		if slices.ContainsFunc(m.Constraints[i].Operands, func(g int) bool { return !m.Geometries[g].IsPoint() }) {
			return false
		}
	}
	return true
}

// TieOf is what a constraint is to the theories of point frameworks. It is NoTie
// unless all its operands are points that no body carries.
func TieOf(m *Model, c *Constraint) constraint.Tie {
	for _, g := range c.Operands {
		if !m.Geometries[g].IsPoint() || m.Geometries[g].Carried {
			return constraint.NoTie
		}
	}
	return constraint.Of(c).Tie
}

// OnlyTies reports whether a model has OnlyPoints, and only these ties between them.
func OnlyTies(m *Model, ties ...constraint.Tie) bool {
	for i := range m.Constraints {
		if !slices.Contains(ties, constraint.Of(&m.Constraints[i]).Tie) {
			return false
		}
	}
	return OnlyPoints(m)
}

// IsPinned reports whether a constraint holds every coordinate of a point.
func IsPinned(m *Model, c *Constraint) bool {
	return TieOf(m, c) == constraint.Pin && m.Equations(c) == m.Dim
}
