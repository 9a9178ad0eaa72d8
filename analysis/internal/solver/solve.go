// Package solver moves a drawing onto its values, and finds the conflicts where it cannot.
//
// A descent goes downhill from one start, a search tries several starts, and an
// approach slides what they found towards the drawing. Where the search fails, an
// inquiry tries sets of the equations to learn which are at fault. All of it is
// local: that a set fails means that no solution was found around the drawing.
package solver

import (
	"context"

	"riglint/analysis/internal/equations"
	"riglint/internal/model"
)

const (
	// smallSystem is the number of rows up to which many descents are cheap.
	smallSystem = 400
	// exactMisfit is some dozens of rounding errors, on which no step could improve.
	exactMisfit = 1e-14
)

// Solution is the solved position of one connected part.
type Solution struct {
	// Position is that of least misfit where there are Conflicts.
	Position  equations.Position
	Conflicts []model.Conflict
	// Moved is false where the drawing already met every value.
	Moved bool
}

// Solve moves the drawing as little as it can until every value is met. It
// leaves s settled at the position that it returns.
func Solve(ctx context.Context, s *equations.System, drawn equations.Position) (Solution, error) {
	misfit := s.Worst(s.Residual(drawn)).Size
	if misfit <= exactMisfit {
		return Solution{Position: drawn}, nil
	}
	start, err := placeGeneralPoints(ctx, s, drawn)
	if err != nil {
		return Solution{}, err
	}
	d := NewDescent(s, start)
	out, err := d.search(ctx, start, s.Rows > smallSystem)
	if err != nil {
		return Solution{}, err
	}
	solution := Solution{Moved: misfit > s.Tolerance}
	if !out.Met {
		out, solution.Conflicts, err = inquire(ctx, s, start, out)
	}
	solution.Position = out.Position
	if err != nil || !out.Met || !solution.Moved {
		return solution, err
	}
	if out.firstTry != nil && !out.avoidsCollapse {
		out.Position, err = d.undoNeedlessShakes(ctx, out.Position, out.firstTry, start)
		if err != nil {
			return Solution{}, err
		}
	}
	// An approach would slide straight back towards the collapse that the search avoided.
	if !out.avoidsCollapse {
		solution.Position, err = d.approach(ctx, out.Position, start)
		if err != nil {
			return Solution{}, err
		}
	}
	s.Settle(solution.Position)
	return solution, nil
}

// Solvable makes the same search as Solve, and reports only whether it succeeds.
func Solvable(ctx context.Context, s *equations.System, drawn equations.Position) (bool, error) {
	if s.Worst(s.Residual(drawn)).Size <= exactMisfit {
		return true, nil
	}
	start, err := placeGeneralPoints(ctx, s, drawn)
	if err != nil {
		return false, err
	}
	out, err := NewDescent(s, start).search(ctx, start, s.Rows > smallSystem)
	return out.Met, err
}

// holdsDrawing reports whether a constraint takes its value from the drawing.
func holdsDrawing(c *model.Constraint) bool { return !c.Stated && !c.Fixes() }

// placeGeneralPoints meets the stated constraints first, and only then measures
// the others: a length between points without coordinates means nothing before.
func placeGeneralPoints(ctx context.Context, s *equations.System, drawn equations.Position) (equations.Position, error) {
	if !s.HasGeneral() || !s.Has(holdsDrawing) {
		return drawn, nil
	}
	d := NewDescent(s, drawn)
	d.Weights = make([]float64, s.Rows)
	for e := range s.Equations {
		if !holdsDrawing(s.Constraint(e)) {
			d.setWeight(e, 1)
		}
	}
	out, err := d.search(ctx, drawn, s.Rows > smallSystem)
	if err != nil || !out.Met {
		return drawn, err
	}
	s.Aim(out.Position, holdsDrawing)
	return out.Position, nil
}
