package solver

import (
	"context"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// samePlace is the share of its Reach within which a geometry has not left its assembly.
	// A failed descent leaves its misfit on everything, so this is well above the tolerance.
	samePlace = 0.01
	// mostUndone bounds the pieces that are tried, each of which costs a descent.
	mostUndone = 20
)

// undoNeedlessShakes takes each piece of a solution back to where the first, failed
// descent had it, if the values can be met from there and nearer to the drawing.
//
// A shake moves everything for the sake of one place. Elsewhere it may fold a joint
// over into another assembly, from which no slide leads back.
func (d *Descent) undoNeedlessShakes(ctx context.Context, x, firstTry, drawn equations.Position) (equations.Position, error) {
	s := d.System
	way := s.Towards(x, firstTry)
	pieces, _ := s.Components(func(g int32) bool {
		return sparse.MaxAbs(s.Of(way, int(g))) > samePlace*s.Geometries[g].Reach
	})
	// A sole piece is the one that the shake was for.
	if len(pieces) < 2 {
		return x, nil
	}
	for _, piece := range pieces[:min(len(pieces), mostUndone)] {
		way = s.Towards(x, firstTry)
		back := make([]float64, s.Columns)
		for _, g := range piece {
			copy(s.Of(back, int(g)), s.Of(way, int(g)))
		}
		out, err := d.runApart(ctx, s.Move(x, 1, back))
		if err != nil {
			return nil, err
		}
		if out.Met && sparse.Norm(s.Towards(out.Position, drawn)) < clearlyLess*sparse.Norm(s.Towards(x, drawn)) {
			x = out.Position
		}
	}
	return x, nil
}
