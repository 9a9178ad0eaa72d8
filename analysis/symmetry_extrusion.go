package analysis

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/symmetry/extrusion"
)

// ExtrusionSymmetry is the swaps of each geometry with its extruded copy that take
// a solved model to itself. An irrep is a number whose bit i is set if its motions
// reverse along direction i. It is read-only, and safe for concurrent use.
type ExtrusionSymmetry struct {
	// Directions survive the constraints and the pinning. There may be none.
	Directions []*extrusion.Direction
	// Breaks says why each other declared direction does not.
	Breaks []extrusion.Break
	// Pinned is the hyperplane that the count holds still, or -1. Steadied lists the
	// other lines and hyperplanes that it keeps from tilting.
	Pinned   int
	Steadied []int
	// Count is nil without Directions.
	Count *extrusion.Count

	facts    *Facts
	symmetry *extrusion.Symmetry
}

// ExtrusionSymmetry finds the declared directions that survive. In a file that
// declares none it recognises an extrusion of points and distances. It is nil for a
// model in conflict.
func (f *Facts) ExtrusionSymmetry(ctx context.Context) (*ExtrusionSymmetry, error) {
	if !f.Solved {
		return nil, nil
	}
	return f.symmetry.extrusion.get(func() (*ExtrusionSymmetry, error) {
		s, err := extrusion.Find(ctx, f.system, f.position)
		if err != nil {
			return nil, err
		}
		e := &ExtrusionSymmetry{Directions: s.Directions, Breaks: s.Breaks, Pinned: s.Pinned, Steadied: s.Steadied, facts: f, symmetry: s}
		if len(s.Directions) > 0 {
			e.Count = s.Count(f.RigidMotions)
		}
		return e, nil
	})
}

// Vector is direction i at the solved position, in the file's units.
func (e *ExtrusionSymmetry) Vector(i int) []float64 {
	return floats.ScaleTo(make([]float64, e.facts.Model.Dim), e.facts.system.Scale, e.Directions[i].Vector)
}

// ProvenFlexes is the number of flexes that the count shows.
func (e *ExtrusionSymmetry) ProvenFlexes() int {
	if e.Count == nil {
		return 0
	}
	return min(e.Count.Flexes, e.facts.Flexes)
}

// Orbit gives the constraints that the swaps take constraint c to, and the number of
// their equations in each irrep. There must be a direction.
func (e *ExtrusionSymmetry) Orbit(c int) (constraints, spans []int) { return e.symmetry.Orbit(c) }

const (
	// blockZero is the singular value up to which a block's mode is zero in an exact model.
	blockZero = 1e-10
	// blockMargin allows for a block's rows and columns being scaled unlike the whole's. It is empirical.
	blockMargin = 4
)

// Ranks gives the rank of each irrep's block of the pinned rigidity matrix. It is nil
// without a direction, and where the blocks do not bear out the rank of the whole.
func (e *ExtrusionSymmetry) Ranks(ctx context.Context) ([]int, error) {
	if e.Count == nil {
		return nil, nil
	}
	// What the tolerance made zero in the whole is zero in a block.
	zero := blockZero
	for _, p := range e.facts.parts {
		zero = max(zero, blockMargin*p.Dropped)
	}
	ranks := make([]int, len(e.Count.Net))
	sum := 0
	for irrep, block := range e.symmetry.Blocks() {
		if block.Rows == 0 || block.Cols == 0 {
			continue
		}
		spectrum, err := rigidity.Decompose(ctx, block, nil, rigidity.Threshold(zero))
		if errors.Is(err, ErrTooLarge) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		ranks[irrep] = spectrum.Rank
		sum += spectrum.Rank
		if spectrum.Rank > e.Count.Equations[irrep] {
			return nil, nil
		}
	}
	// Pinning takes columns away, and so may lower the rank.
	pinned := e.Pinned >= 0 || len(e.Steadied) > 0
	if sum > e.facts.Rank || !pinned && sum < e.facts.Rank {
		return nil, nil
	}
	return ranks, nil
}
