// Package general finds what a model's pattern of constraints does in general
// position, and so tells the faults of the pattern from those of the drawing.
//
// The rank comes from the first of these that applies: the solved position, where
// that reaches an upper bound; a pebble game; elimination over a prime field; and,
// with other geometry or relations, a random position that meets the relations. An error of
// budget.ErrSpent leaves the question open.
package general

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

// Part is one connected part in general position.
type Part struct {
	// Rank is that of its equations. Motions counts its own rigid motions, and Flexes the others.
	Rank, Motions, Flexes int

	solved *rigidity.Part
	// placed is the part drawn in general position, if that is how its rank was found.
	placed *model.Model
}

// Analyze finds the rank of a part in general position.
func Analyze(solved *rigidity.Part, work *budget.Budget) (*Part, error) {
	s := solved.System
	p := &Part{Rank: solved.Rank, solved: solved}
	motions, err := p.findRank(work)
	p.Motions = motions
	p.Flexes = s.Columns - p.Rank - motions
	return p, err
}

// findRank sets the rank and returns the rigid motions. No position has a higher
// rank than the general one, so a solved rank that cannot be bettered is the answer.
func (p *Part) findRank(work *budget.Budget) (motions int, err error) {
	solved := p.solved
	s := solved.System
	geometries, constraints := members(s)
	if solved.Nullity == 0 {
		return 0, nil
	}
	if isExact(s.Model, geometries, constraints) {
		motions = exactMotions(s.Model, countPoints(s.Model, geometries), constraints)
		if solved.Rank < min(s.Rows, s.Columns-motions) {
			p.Rank, err = rankByCore(restrict(s.Model, constraints), solved.Stresses(), work)
		}
		return motions, err
	}
	if len(solved.Rigid) == s.Twists() && (solved.Stresses() == 0 || solved.Flexes() == 0) {
		return s.Twists(), nil
	}
	// A fixed body leaves no rigid motion at any position, so independent rows settle it.
	if solved.Stresses() == 0 && s.Has(func(c *model.Constraint) bool { return holdsBody(s.Model, c) }) {
		return 0, nil
	}
	placed, err := placedRank(solved, work)
	if err != nil {
		return 0, err
	}
	p.Rank = placed.Rank
	p.placed = placed.System.Model
	return len(placed.Rigid), nil
}

func holdsBody(m *model.Model, c *model.Constraint) bool {
	return c.Fixes() && isBody(m.Geometries[c.Operands[0]])
}

// rankByCore spares the work where only loose ends kept a model, which has so
// many stresses at some position, from being rigid.
func rankByCore(m *model.Model, stresses int, work *budget.Budget) (int, error) {
	inner := core(m)
	points := len(operands(m, inner))
	rows := countEquations(m, inner)
	outer := len(m.Constraints) - len(inner)
	// The core has no more stresses than the whole, so its rank is at least rows - stresses.
	if most := m.Dim*points - exactMotions(m, points, inner); rows-stresses >= most {
		return outer + most, nil
	}
	rank, err := exactRank(restrict(m, inner), work)
	return outer + rank, err
}

// Motions is the dimension of the rigid motions that a whole model allows in
// general position. At x it allows so many.
func Motions(s *equations.System, x equations.Position, allowed int, work *budget.Budget) (int, error) {
	geometries, constraints := members(s)
	switch {
	case isExact(s.Model, geometries, constraints):
		return exactMotions(s.Model, countPoints(s.Model, geometries), constraints), nil
	case allowed == s.Twists():
		return allowed, nil
	default:
		return placedMotions(work.Context(), s, x)
	}
}

// Components lists the maximal sets of two or more points that move as one
// in general position. It reports false unless a pebble game finds them.
func Components(m *model.Model, work *budget.Budget) ([][]int, bool, error) {
	if !model.OnlyPoints(m) {
		return nil, false, nil
	}
	g := newGame(m, work)
	if g == nil {
		return nil, false, nil
	}
	if _, err := g.play(m.Constraints, work); err != nil {
		return nil, false, err
	}
	components := slices.DeleteFunc(g.components(), func(points []int) bool { return len(points) < 2 })
	return components, work.Err() == nil, work.Err()
}
