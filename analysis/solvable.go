package analysis

import (
	"context"
	"sync/atomic"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/solver"
)

// Solvable reports whether the solver meets every constraint of a model from its
// drawing. If so, Analyze finds no conflict. It costs far less than that, since it
// neither judges a solution nor explains a failure.
func Solvable(ctx context.Context, m *Model) (bool, error) {
	f := &Facts{Model: m}
	f.system, f.drawn = equations.New(m)
	f.split()
	var failed atomic.Bool
	err := f.eachPart(ctx, func(p *part) error {
		met, err := solver.Solvable(ctx, p.system, p.position)
		if !met {
			failed.Store(true)
		}
		return err
	})
	return err == nil && !failed.Load(), err
}
