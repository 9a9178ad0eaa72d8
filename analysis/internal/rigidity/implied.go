package rigidity

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

// Rows that are independent at a solution define a manifold through it. This file
// holds two proofs that a further row holds on all of that manifold. Neither takes
// anything within the tolerance for zero.

const (
	// elsewhereShare is a random step's share of each geometry's reach: far above
	// rounding, and too small to turn a constraint round.
	elsewhereShare = 0.15
	// spannedRate is the rate of change, under a motion whose entries are of order one,
	// up to which a row is still. Rounding leaves 1e-15 times the condition number.
	spannedRate = 1e-10
	// elsewhereSeed is that of the random position and of the random motions there.
	elsewhereSeed = 9
)

// HeldRigid reports whether so many independent rows leave a connected system
// nothing but rigid motions that keep all its equations. Its other rows then hold too.
func HeldRigid(s *equations.System, x equations.Position, independent int) bool {
	if independent == s.Columns {
		return true
	}
	if independent < s.Columns-s.Twists() {
		return false
	}
	p := &Part{System: s, Position: x, Rigid: AllowedMotions(s, x)}
	// Supports that depend on one another may allow a motion only to first order.
	return independent == s.Columns-len(p.Rigid) && (!p.Supported() || p.SupportsAreIndependent())
}

// jacobianElsewhere is the Jacobian at a random position near x, where every set of
// rows almost surely has its greatest rank.
func jacobianElsewhere(s *equations.System, x equations.Position) *sparse.Matrix {
	return s.Jacobian(s.Move(x, elsewhereShare, s.Jitter(sparse.Seeded(elsewhereSeed))))
}

// Spanned tells, for each of the dependent rows, whether the others span it at a
// random position. If so they span it everywhere near x, where they are independent,
// so it is constant on their manifold (the constant rank theorem).
func Spanned(ctx context.Context, s *equations.System, x equations.Position, dependent []int32) ([]bool, error) {
	jacobian := jacobianElsewhere(s, x)
	// Rows are cleared and not removed, so that the system's plan of factorisation serves.
	others := *jacobian
	others.Value = slices.Clone(jacobian.Value)
	for _, row := range dependent {
		_, values := others.Row(int(row))
		clear(values)
	}
	spectrum, err := Decompose(ctx, &others, s.Structure, Threshold(exactZero))
	if err != nil {
		return nil, err
	}
	spanned := make([]bool, len(dependent))
	if spectrum.Blurred || spectrum.Rank != s.Rows-len(dependent) {
		return spanned, nil
	}
	// A row is spanned just when no motion of the others changes it. Two random
	// motions keep a chance near-zero from passing for that.
	motions := spectrum.Motions(2, elsewhereSeed)
	first, second := jacobian.Mul(motions[0]), jacobian.Mul(motions[1])
	for k, row := range dependent {
		spanned[k] = math.Hypot(first[row], second[row]) <= spannedRate
	}
	return spanned, nil
}

// SpanningRows returns those of the independent rows that it takes to span all the
// targets at a random position, with the targets, or nil if they do not span them.
// As for Spanned, the targets then hold wherever those rows do.
func SpanningRows(ctx context.Context, s *equations.System, x equations.Position, independent, targets []int32) ([]int32, error) {
	rows := slices.Concat(independent, targets)
	chosen := make([]int, len(rows))
	for k, row := range rows {
		chosen[k] = int(row)
	}
	columns := make([]int, s.Columns)
	for j := range columns {
		columns[j] = j
	}
	spectrum, err := Decompose(ctx, jacobianElsewhere(s, x).Select(chosen, columns), nil, Threshold(exactZero))
	if err != nil || spectrum.Blurred || spectrum.Rank != len(independent) {
		return nil, err
	}
	// A random stress loads every row that any stress does.
	stress := sparse.Random(sparse.Seeded(elsewhereSeed), 1, len(rows))[0]
	spectrum.ProjectStresses(stress)
	least := spannedRate * sparse.MaxAbs(stress)
	var loaded []int32
	for k, row := range rows {
		if math.Abs(stress[k]) > least {
			loaded = append(loaded, row)
		}
	}
	return loaded, nil
}
