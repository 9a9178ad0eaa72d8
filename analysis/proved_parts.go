package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/rigidity"
)

// ProvedRigidParts lists the sets of points, within the RigidParts, that are proved to
// keep their shape in every motion and not only to first order. Each is ascending, and
// they come in the order of the RigidParts. The search is bounded, so that some may
// be missing. The caller must not change them.
func (f *Facts) ProvedRigidParts(ctx context.Context) ([][]int, error) {
	firstOrder, err := f.RigidParts(ctx)
	if err != nil {
		return nil, err
	}
	return f.generic.provedParts.get(ctx, func(*budget.Budget) (proved [][]int, err error) {
		provers := map[*part]*rigidity.Prover{}
		for _, points := range firstOrder {
			proved = append(proved, f.provedWithin(ctx, points, provers)...)
		}
		return proved, ctx.Err()
	})
}

// provedWithin returns the subsets of one rigid part that keep their shape.
func (f *Facts) provedWithin(ctx context.Context, points []int, provers map[*part]*rigidity.Prover) (proved [][]int) {
	// A rigid part spans several connected parts where the ground joins them.
	var parts []*part
	var held []int
	own := map[*part][]int32{}
	for _, g := range points {
		p := f.parts[f.partOf[g]]
		if own[p] == nil {
			parts = append(parts, p)
		}
		b := int32(p.geometry(g))
		own[p] = append(own[p], b)
		if lists.Has(p.stillness.held, b) {
			held = append(held, g)
		}
	}
	take := func(set []int) {
		if len(set) > 1 && !slices.ContainsFunc(proved, func(earlier []int) bool { return isWithin(set, earlier) }) {
			proved = append(proved, set)
		}
	}
	take(held)
	for _, p := range parts {
		if isWithin(own[p], p.stillness.held) {
			continue
		}
		if isWithin(own[p], p.stillness.rigidSet) {
			take(pick(p.geometries, own[p]))
			continue
		}
		if provers[p] == nil {
			provers[p] = p.newProver(ctx, budget.RigidPartPasses)
		}
		for set := range provers[p].KeepShape(own[p], 2) {
			take(pick(p.geometries, slices.DeleteFunc(slices.Clone(set), func(b int32) bool { return !lists.Has(own[p], b) })))
		}
	}
	return proved
}

// isWithin reports whether an ascending list has every member of another list.
func isWithin[T int | int32](list, ascending []T) bool {
	return !slices.ContainsFunc(list, func(member T) bool { return !lists.Has(ascending, member) })
}
