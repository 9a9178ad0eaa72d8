package analysis

import (
	"context"
	"errors"

	"riglint/analysis/internal/generic/bounded"
	"riglint/analysis/internal/generic/construct"
	"riglint/analysis/internal/generic/unique"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

type (
	// Boundedness says which points stay a bounded distance apart, however the model is placed.
	Boundedness = model.Boundedness
	// Escape is points that can go arbitrarily far from the others.
	Escape = model.Escape
	// Uniqueness says whether a model has only one placement in general position, up to congruence, and why.
	Uniqueness = model.Uniqueness
)

// The reasons of a Uniqueness.
const (
	OneShape      = model.OneShape
	Flexible      = model.Flexible
	Flips         = model.Flips
	EssentialBars = model.EssentialBars
	StressRank    = model.StressRank
	NecessaryOnly = model.NecessaryOnly
	NoTheory      = model.NoTheory
	TooCostly     = model.TooCostly
)

// Boundedness finds the bounded parts of a model without a lattice or cone. The caller must not change them.
func (f *Facts) Boundedness(ctx context.Context) (*Boundedness, error) {
	if !f.Solved || f.Model.Periodic() {
		return nil, ErrNotApplicable
	}
	return f.generic.boundedness.get(ctx, func(*budget.Budget) (*Boundedness, error) {
		return bounded.Analyze(bounded.Solved{
			Model: f.Model,
			At:    func(g int) []float64 { return f.Pose(g).At },
			Along: func(c int) []float64 { return f.Value(c).Required },
		}, budget.New(ctx, budget.SearchSteps))
	})
}

// Uniqueness decides global rigidity in general position.
func (f *Facts) Uniqueness(ctx context.Context) (Uniqueness, error) {
	if f.Solved && f.Limits != nil {
		return Uniqueness{Reason: NoTheory}, nil
	}
	answer, err := f.generic.uniqueness.get(ctx, func(work *budget.Budget) (Uniqueness, error) {
		if flexes, _, err := f.GenericCounts(ctx); err != nil || flexes > 0 {
			return Uniqueness{Reason: Flexible}, err
		}
		return unique.Decide(f.Model, work)
	})
	if errors.Is(err, ErrUndecided) {
		return Uniqueness{Reason: TooCostly}, nil
	}
	return answer, err
}

// Constructible reports whether ruler and compasses can draw a rigid plane model
// of points and distances as triangles of triangles.
func (f *Facts) Constructible(ctx context.Context) (bool, error) {
	m := f.Model
	if !f.Solved || f.Flexes > 0 || m.Dim != 2 || m.Periodic() || !model.OnlyTies(m, constraint.Bar) {
		return false, ErrNotApplicable
	}
	m = model.Restrict(m, model.Points(m), m.Constraints)
	bars := make([]graph.Edge, len(m.Constraints))
	for i := range bars {
		ends := m.Constraints[i].Operands
		bars[i] = graph.Edge{U: ends[0], V: ends[1]}
	}
	simple, _ := graph.New(len(m.Geometries), bars).Simple()
	work := budget.New(ctx, budget.SearchSteps)
	return construct.Possible(simple, work), work.Err()
}
