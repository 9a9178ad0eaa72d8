package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// Solution is the solved position of one connected part.
type Solution struct {
	// Position is that of least misfit where there are Conflicts.
	Position  equations.Position
	Conflicts []model.Conflict
	// Moved is false where the drawing already met every value.
	Moved bool
}

// smallSystem is the number of equations up to which many descents are cheap.
const smallSystem = 400

// Solve moves the drawing as little as it can until every value is met. It
// leaves s settled at the position that it returns.
func Solve(ctx context.Context, s *equations.System, drawn equations.Position) (Solution, error) {
	misfit := s.Worst(s.Residual(drawn)).Size
	if misfit <= 1e-14 {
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
	solution := Solution{Position: out.Position, Moved: misfit > s.Tolerance}
	if !out.Met {
		solution.Conflicts, err = findConflicts(ctx, s, start, out)
		return solution, err
	}
	if solution.Moved && !out.avoidsCollapse {
		if solution.Position, err = d.approach(ctx, out.Position, start); err != nil {
			return Solution{}, err
		}
	}
	if solution.Moved {
		s.Settle(solution.Position)
	}
	return solution, nil
}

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
			setWeight(d, e, 1)
		}
	}
	out, err := d.search(ctx, drawn, s.Rows > smallSystem)
	if err != nil || !out.Met {
		return drawn, err
	}
	s.Aim(out.Position, holdsDrawing)
	return out.Position, nil
}

func setWeight(d *Descent, e int, weight float64) {
	rows := d.System.RowsOf(d.Weights, e)
	for k := range rows {
		rows[k] = weight
	}
}

// search descends from start and, failing that, from further and further around
// it: a symmetric drawing can sit on a saddle, and a rough one in a false valley.
// An outcome that is met only by a collapse counts as not met.
func (d *Descent) search(ctx context.Context, start equations.Position, briefly bool) (Outcome, error) {
	s := d.System
	spreads := []float64{0, 0.01}
	switch {
	case briefly:
		d.Iterations = 100
	case s.HasGeneral():
		spreads = append(spreads, slices.Repeat([]float64{1}, 38)...)
	default:
		spreads = append(spreads, 0.1, 0.3, 0.3, 0.6, 0.6, 1, 1, 1, 1, 1, 1, 1)
	}
	rng := sparse.Seeded(1)
	var best Outcome
	collapses := false
	for try, spread := range spreads {
		if collapses {
			// A slight shake would leave the collapse all but complete.
			spread = 1
		}
		out, err := d.Run(ctx, s.Move(start, spread, s.Jitter(rng)))
		if err != nil {
			return out, err
		}
		if out.Met {
			collapsed := s.Collapsed(out.Position)
			if collapsed < 0 {
				out.avoidsCollapse = collapses
				return out, nil
			}
			collapses = true
			out.Met, out.Settled, out.Misfit = false, true, equations.Misfit{Equation: collapsed}
		}
		if try == 0 || sparse.Norm(out.Residual) < 0.99*sparse.Norm(best.Residual) {
			best = out
		}
	}
	return best, nil
}

// approach slides a solution along the constraints towards the drawing, until
// no motion brings it nearer.
func (d *Descent) approach(ctx context.Context, x, drawn equations.Position) (equations.Position, error) {
	s := d.System
	rounds := 60
	if s.Rows > smallSystem {
		rounds = 6
	}
	const damping = 1e-6
	way, stride := s.Towards(x, drawn), 1.0
	// A taut cable would sag by the square root of any misfit that it is allowed.
	allowed := max(3*d.outcome(x).Misfit.Size, 10*s.Rounding)
	for range rounds {
		if err := d.linearise(ctx, x, damping); err != nil {
			return nil, err
		}
		slide := slices.Clone(way)
		d.factor.Solve(slide)
		floats.Scale(damping*damping, slide)
		if stride*sparse.MaxAbs(slide) < math.Min(s.Tolerance, 1e-7)/10 {
			break
		}
		out, err := d.Run(ctx, s.Move(x, stride, slide))
		if err != nil {
			return nil, err
		}
		nearer := s.Towards(out.Position, drawn)
		if out.Met && out.Misfit.Size <= allowed && s.Collapsed(out.Position) < 0 &&
			sparse.Dot(nearer, nearer) < sparse.Dot(way, way)-stride*sparse.Dot(slide, slide)/4 {
			x, way = out.Position, nearer
		} else if stride /= 3; stride < 0.02 {
			break
		}
	}
	return x, nil
}
