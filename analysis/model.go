package analysis

import "riglint/internal/model"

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
	PointDistance    = model.PointDistance
	CopyDistance     = model.CopyDistance
	HyperplaneOffset = model.HyperplaneOffset
	LineOffset       = model.LineOffset
	PointOnLine      = model.PointOnLine
	SkewDistance     = model.SkewDistance
	LineGap          = model.LineGap
	HyperplaneGap    = model.HyperplaneGap
	LineOnPlane      = model.LineOnPlane
	AxisAngle        = model.AxisAngle
	AxesAligned      = model.AxesAligned
	CornerAngle      = model.CornerAngle
	PointDirection   = model.PointDirection
	LineDirection    = model.LineDirection
	Fix              = model.Fix
	FixAxes          = model.FixAxes
)

// The shapes of a Geometry.
const (
	Point      = model.Point
	Hyperplane = model.Hyperplane
	SpaceLine  = model.SpaceLine
)
