package analysis

import "riglint/analysis/internal/model"

// The parts of a model. They are read-only.
type (
	// Model is what a file describes once its loops and extrusions are expanded.
	Model = model.Model
	// Geometry is a point, line or hyperplane as it is drawn.
	Geometry = model.Geometry
	// Constraint is one constraint between geometries.
	Constraint = model.Constraint
)
