package analysis

import (
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// The parts of a model. They are read-only.
type (
	// Model is what a file describes once its loops and extrusions are expanded.
	Model = model.Model
	// Geometry is a point, line or hyperplane as it is drawn.
	Geometry = model.Geometry
	// Constraint is one constraint between geometries.
	Constraint = model.Constraint
	// Expectation is one expect statement.
	Expectation = model.Expectation
)

// The kinds of Constraint.
const (
	PointDistance    = constraint.PointDistance
	CopyDistance     = constraint.CopyDistance
	HyperplaneOffset = constraint.HyperplaneOffset
	LineOffset       = constraint.LineOffset
	PointOnLine      = constraint.PointOnLine
	SkewDistance     = constraint.SkewDistance
	LineGap          = constraint.LineGap
	HyperplaneGap    = constraint.HyperplaneGap
	LineOnPlane      = constraint.LineOnPlane
	AxisAngle        = constraint.AxisAngle
	AxesAligned      = constraint.AxesAligned
	CornerAngle      = constraint.CornerAngle
	PointDirection   = constraint.PointDirection
	LineDirection    = constraint.LineDirection
	Fix              = constraint.Fix
	FixAxes          = constraint.FixAxes
)

// The shapes of a Geometry.
const (
	Point      = shape.Point
	Hyperplane = shape.Hyperplane
	SpaceLine  = shape.SpaceLine
)
