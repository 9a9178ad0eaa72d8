package fix

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
)

const (
	// mostRedrawnAlone is how many geometries are tried as the only one to move. Each costs an analysis.
	mostRedrawnAlone = 4
	// roughPlace is the share of the extent to which such a one is placed: as well as anyone draws.
	roughPlace = 1e-3
)

// redraw moves the drawing on to the sides where a conflict's values can be met: one
// geometry if that will do, and else all. It gives nothing unless that removes a
// conflict, and leaves every value that is taken from the drawing as it is.
func (f *Fixer) redraw(ctx context.Context, r *model.Redrawing) []Fix {
	if r == nil || !f.IsSmall() {
		return nil
	}
	type move struct {
		geometry int
		distance float64
		edits    []Edit
	}
	var alone []move
	var moved []int
	var together []Edit
	for k, g := range r.Geometries {
		if edits := f.placement(g, r.Poses[k], roughPlace*f.model.Extent); len(edits) > 0 {
			alone = append(alone, move{g, f.wayTo(g, r.Poses[k]), edits})
		}
		if edits := f.placement(g, r.Poses[k], f.model.Tolerance/coordinateMargin); len(edits) > 0 {
			moved = append(moved, g)
			together = append(together, edits...)
		}
	}
	slices.SortStableFunc(alone, func(a, b move) int { return cmp.Compare(b.distance, a.distance) })
	for _, m := range alone[:min(len(alone), mostRedrawnAlone)] {
		if fixes := f.redrawing(ctx, []int{m.geometry}, m.edits); fixes != nil {
			return fixes
		}
	}
	return f.redrawing(ctx, moved, together)
}

// wayTo is how far geometry g is drawn from a pose, with a turn of its axis measured across the model.
func (f *Fixer) wayTo(g int, pose analysis.Pose) float64 {
	drawn := &f.model.Geometries[g]
	way := floats.Distance(drawn.At, shape.Near(drawn, pose).At, 2)
	if drawn.Axis != nil {
		way += f.model.Extent * floats.Distance(drawn.Axis, facing(drawn.Axis, pose.Axis), 2)
	}
	return way
}

// redrawing is the fix that moves some geometries by some edits, if it works.
func (f *Fixer) redrawing(ctx context.Context, moved []int, edits []Edit) []Fix {
	if len(edits) == 0 {
		return nil
	}
	// To explain a conflict that remains would cost far more than to see that it does.
	if len(f.facts.Conflicts) == 1 && !f.solves(ctx, f.edited(ctx, inOrder(edits))) {
		return nil
	}
	after, err := f.tried(ctx, inOrder(edits))
	if err != nil || f.changedConstraints(after) != "" || len(after.facts.Conflicts) >= len(f.facts.Conflicts) {
		return nil
	}
	return []Fix{{Title: "Redraw " + f.describe.Geometries(moved, words.MostNamed) + " where the values can be met", Edits: inOrder(edits)}}
}
