package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/singular"
)

const (
	// strainedPart is the part of the largest strain from which a value is named as taking part.
	strainedPart = 0.1
	// longWay times a drawing's misfit is more movement than its roughness explains. It is empirical.
	longWay = 5
)

// roundedFlex is a flex that a part has at a position within the rounding of its values.
type roundedFlex struct {
	rigidity.Weakness
	// strained lists the equations whose values that position misses.
	strained []int32
}

// seekSingular returns the part at a position within the leeway at which it has
// more motions, or nil. If it has looked near the drawing, it also returns the
// position there that it started from.
func (p *part) seekSingular(ctx context.Context, leeway *singular.Leeway) (found *rigidity.Part, nearDrawing equations.Position, err error) {
	s := p.system
	drawn := !s.HasGeneral()
	strayed := drawn && sparse.MaxAbs(s.Towards(p.drawn, p.position)) > rigidity.NearFraction*s.Shortest()
	weak := p.Kept <= leeway.WeakLimit()
	if p.Blurred || !weak && !strayed {
		return nil, nil, nil
	}
	worthwhile, err := p.isWorthASearch(ctx, leeway)
	if err != nil {
		return nil, nil, err
	}
	if !worthwhile {
		// Only a stated tolerance is worth a second look at an accurate drawing.
		if strayed && s.Model.ToleranceStated && leeway.NearlyMeets(p.drawn) {
			nearDrawing, err = leeway.Approach(ctx, p.drawn)
		}
		return nil, nearDrawing, err
	}
	if drawn && !slices.Equal(p.drawn, p.position) {
		nearDrawing, err = leeway.Approach(ctx, p.drawn)
		if err != nil {
			return nil, nil, err
		}
	}
	var starts []equations.Position
	if nearDrawing != nil {
		starts = append(starts, nearDrawing)
	}
	if weak && (strayed || nearDrawing == nil || !leeway.Meets(nearDrawing)) {
		starts = append(starts, p.position)
	}
	found, err = leeway.Seek(ctx, p.Part, starts...)
	return found, nearDrawing, err
}

// isWorthASearch spares a large part, which always has weak modes, unless one of them promises.
func (p *part) isWorthASearch(ctx context.Context, leeway *singular.Leeway) (bool, error) {
	rows := p.system.Rows
	if rows <= budget.SingularRows || leeway.Promising(p.Part) {
		return true, nil
	}
	// Only the solver can have taken a joint far from its fold, by the root of the rounding.
	if !p.moved || rows > budget.SingularLookRows {
		return false, nil
	}
	// After a long way round, the solution says nothing of what lies near the drawing.
	way := sparse.MaxAbs(p.system.Towards(p.drawn, p.position))
	if !p.system.HasGeneral() && way > longWay*sparse.MaxAbs(p.system.Residual(p.drawn)) {
		return true, nil
	}
	return leeway.PromisingAt(ctx, p.position)
}

// snapToFold takes a solved position on to the singular one that its values describe, if they do.
func (p *part) snapToFold(ctx context.Context, options rigidity.Options) error {
	folded, err := singular.Fold(ctx, p.Part, options)
	if err == nil && folded != p.Part {
		p.snapTo(folded)
	}
	return err
}

func (p *part) snapTo(better *rigidity.Part) {
	p.Part = better
	p.position = better.Position
	p.snapped = true
}

// snapWithinTolerance takes the part to a more singular position that meets the
// values within a stated tolerance, if there is one near the drawing or the solution.
func (p *part) snapWithinTolerance(ctx context.Context, options rigidity.Options) error {
	if !p.system.Model.ToleranceStated || !p.moved && p.system.HasGeneral() {
		return nil
	}
	if slices.Equal(p.drawn, p.position) && !p.system.Has(func(c *Constraint) bool { return c.Rounding > 0 }) {
		return nil
	}
	leeway := singular.OfTolerance(p.system, p.position, p.moved)
	found, nearDrawing, err := p.seekSingular(ctx, leeway)
	if err != nil {
		return err
	}
	var positions []equations.Position
	if found != nil {
		positions = append(positions, found.Position)
	}
	// The drawing may be within the tolerance of more than the search could reach.
	if nearDrawing != nil && leeway.Meets(nearDrawing) {
		positions = append(positions, nearDrawing)
	}
	for _, x := range positions {
		trial, err := rigidity.Analyze(ctx, p.system, x, options)
		if err != nil {
			return err
		}
		if trial.Nullity > p.Nullity {
			p.snapTo(trial)
		}
	}
	return nil
}

// findRoundedFlex looks for a flex that the rounding of the values hides, unless
// the weaknesses already name it.
func (p *part) findRoundedFlex(ctx context.Context) error {
	leeway := singular.OfDigits(p.system, p.position, p.moved)
	if leeway == nil {
		return nil
	}
	found, _, err := p.seekSingular(ctx, leeway)
	if err != nil || found == nil {
		return err
	}
	flex := found.Gained(p.Part)
	for _, known := range p.weaknesses {
		if slices.Contains(known.Moving, flex.Lead) || slices.Contains(flex.Moving, known.Lead) {
			return nil
		}
	}
	flex.Distance = sparse.Norm(p.system.Towards(p.position, found.Position))
	p.roundedFlex = &roundedFlex{flex, leeway.Strained(found.Position, strainedPart)}
	return nil
}

func (f *Facts) gatherWeaknesses() {
	for _, p := range f.parts {
		if len(p.weaknesses) == 0 && p.roundedFlex == nil {
			continue
		}
		allowances := p.system.Allowances(p.position)
		for _, w := range p.weaknesses {
			f.Weaknesses = append(f.Weaknesses, f.weaknessOf(p, w, allowances))
		}
		if flex := p.roundedFlex; flex != nil {
			w := f.weaknessOf(p, flex.Weakness, allowances)
			w.WithinRounding = true
			w.Rounded = pick(p.constraints, flex.strained)
			w.Tolerance = max(w.Tolerance, p.toleranceFor(flex.strained, allowances))
			f.Weaknesses = append(f.Weaknesses, w)
		}
	}
	slices.SortStableFunc(f.Weaknesses, func(a, b Weakness) int { return a.Lead - b.Lead })
}

func (f *Facts) weaknessOf(p *part, w rigidity.Weakness, allowances []equations.Allowance) Weakness {
	_, touching := p.system.Components(func(b int32) bool {
		_, moves := slices.BinarySearch(w.Moving, b)
		return moves
	})
	return Weakness{
		Moving: pick(p.geometries, w.Moving), Lead: int(p.geometries[w.Lead]),
		Distance: w.Distance * f.system.Scale, Fraction: w.Distance / f.median, Unresolved: w.Unresolved,
		Tolerance: p.toleranceFor(slices.Concat(touching...), allowances),
	}
}

// toleranceFor is the tolerance, in the file's units, that allows some equations their rounding.
func (p *part) toleranceFor(some []int32, allowances []equations.Allowance) float64 {
	most := 0.0
	for _, row := range p.Rows(some) {
		most = max(most, allowances[row].Rounding/allowances[row].Tolerance)
	}
	return most * p.system.Tolerance * p.system.Scale
}

// drawnWithinTolerance returns a position near the drawing that meets the values
// within a stated tolerance, where the solver has gone on to another. It is nil for
// a rough drawing.
func (f *Facts) drawnWithinTolerance(ctx context.Context) (equations.Position, error) {
	s := f.system
	if !f.Model.ToleranceStated || s.HasGeneral() || slices.Equal(f.drawn, f.position) {
		return nil, nil
	}
	leeway := singular.OfTolerance(s, f.drawn, false)
	if !leeway.NearlyMeets(f.drawn) {
		return nil, nil
	}
	x, err := leeway.Approach(ctx, f.drawn)
	if err != nil || !leeway.Meets(x) {
		return nil, err
	}
	return x, nil
}
