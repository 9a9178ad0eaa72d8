package diagnostics

import (
	"context"

	"riglint/analysis"
	"riglint/internal/model"
)

// common is what several answers say together. One that is open leaves it open.
func common[T any](items []T, answer func(T) analysis.Persistence) (all analysis.Persistence) {
	for i, item := range items {
		one := answer(item)
		if one == model.PersistenceUnknown {
			return one
		}
		if i == 0 {
			all = one
		} else if one != all {
			all = analysis.Partly
		}
	}
	return all
}

// whenItMoves ends a message on some mechanisms with what general position makes of them.
func whenItMoves(ctx context.Context, p *pass, group []int) string {
	return map[analysis.Persistence]string{
		analysis.Always:  "; a constraint is missing whatever the dimensions",
		analysis.Special: "; it moves only in this special position",
		analysis.Partly:  "; a constraint is missing whatever the dimensions, and some of the freedom is there only in this special position",
	}[common(group, func(i int) analysis.Persistence { return p.facts.MechanismPersistence(ctx, i) })]
}

// whenItFollows ends a message on some dependencies with what general position makes of them.
func whenItFollows(ctx context.Context, p *pass, group []analysis.Dependency, countsCircuit bool) string {
	always := ", whatever the dimensions"
	// In general position it may take more constraints than the message has counted.
	if countsCircuit {
		always = "; it depends on others whatever the dimensions"
	}
	return map[analysis.Persistence]string{
		analysis.Always:  always,
		analysis.Special: ", but only in this special position",
		analysis.Partly:  ", in part whatever the dimensions and in part only in this special position",
	}[common(group, func(d analysis.Dependency) analysis.Persistence {
		return p.facts.DependencyPersistence(ctx, d.Constraint)
	})]
}

// whereItCloses says if the circuit of a dependent bar is one that needs no lattice or cone.
func whereItCloses(p *pass, c int, others []int) string {
	switch {
	case !p.facts.StaysInCell(append([]int{c}, others...)):
		return ""
	case p.model.Cone > 0:
		return "; the circuit closes within one sector"
	}
	return "; the circuit closes within one cell"
}
