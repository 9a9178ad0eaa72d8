package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

const (
	// braceReach is how many points around each end of a slack limit may take its counter-brace.
	braceReach = 8
	// leastGrowth is the share of the fastest speed from which a length counts as changing.
	// A brace on a slower one would be nearly singular.
	leastGrowth = 1e-3
	// rateLevels rounds a rate, so that rounding does not choose among symmetric braces.
	rateLevels = 1e6
)

// Give returns a way to start moving that loosens constraint c, a slack cable or strut that
// is at its limit, and passes no other limit.
func (f *Facts) Give(c int) (model.Give, bool) {
	limit := model.FindLimit(f.Limits, c)
	if !f.Solved || limit == nil || limit.Engaged || limit.Gap > 0 {
		return model.Give{}, false
	}
	p := f.partOfConstraint(c)
	opening := p.limits.opening()
	if opening == nil {
		return model.Give{}, false
	}
	var give model.Give
	fastest := 0.0
	for _, g := range f.Model.Constraints[c].Operands {
		velocity := p.velocity(g, opening)
		if speed := vector.Normalise(velocity); speed > fastest {
			give = model.Give{End: g, Along: velocity, Mechanism: f.mechanismOf(g)}
			fastest = speed
		}
	}
	return give, fastest > p.Noise
}

// velocity is that of the model's point g under a motion of the part.
func (p *part) velocity(g int, v []float64) []float64 {
	return slices.Clone(p.system.Rate(p.position, p.geometry(g), v).At)
}

// CounterBraces lists cables and struts that may engage constraint c, a slack one at its
// limit, the likeliest first. Each would be passed by a motion that loosens c. Value and
// Stated are as for Brace. Only an analysis with one of them shows whether it is enough.
func (f *Facts) CounterBraces(ctx context.Context, c int) []Constraint {
	if _, gives := f.Give(c); !gives {
		return nil
	}
	p := f.partOfConstraint(c)
	reached := p.limits.reached
	loosening, err := p.loosening(ctx, c)
	if err != nil {
		return nil
	}
	// A length that changes while every limit stays reached can bear no stress.
	free := reached.Motions(1, velocitySeed)[0]
	var candidates []counterBrace
	points := f.pointsAround(p, c)
	for k, g := range points {
		for _, h := range points[:k] {
			along := vector.Difference(f.system.At(f.position, g), f.system.At(f.position, h))
			length := vector.Normalise(along)
			growth := func(v []float64) float64 {
				return floats.Dot(along, vector.Difference(p.velocity(g, v), p.velocity(h, v)))
			}
			rate := growth(loosening) / sparse.MaxAbs(loosening)
			if length < leastGrowth*p.system.Shortest() || math.Abs(rate) < leastGrowth || math.Abs(growth(free)) > noiseMargin*reached.Noise {
				continue
			}
			brace := constraint.LimitBetween(h, g, constraint.Sense(math.Copysign(1, rate)))
			brace.Value, brace.Stated = length*f.system.Scale, p.needsValue()
			candidates = append(candidates, counterBrace{brace, tierOf(&brace, &f.Model.Constraints[c]), math.Round(rateLevels * math.Abs(rate))})
		}
	}
	slices.SortStableFunc(candidates, func(a, b counterBrace) int { return cmp.Or(a.tier-b.tier, cmp.Compare(b.rate, a.rate)) })
	braces := make([]Constraint, len(candidates))
	for k := range candidates {
		braces[k] = candidates[k].Constraint
	}
	return braces
}

// counterBrace is a candidate. A lower tier comes first, and within it a faster rate.
type counterBrace struct {
	Constraint
	tier int
	rate float64
}

// tierOf puts cables before struts, as the cheaper to build. One beside the slack limit only makes that a bar, and comes last.
func tierOf(brace, slack *Constraint) int {
	const cable, strut, beside = 0, 1, 2
	switch {
	case slices.Contains(slack.Operands, brace.Operands[0]) && slices.Contains(slack.Operands, brace.Operands[1]):
		return beside
	case constraint.Of(brace).Sense == constraint.AtLeast:
		return strut
	}
	return cable
}

// loosening is the least motion that loosens limit c, and strains all else that is reached as little as it can.
func (p *part) loosening(ctx context.Context, c int) ([]float64, error) {
	reached := p.limits.reached
	s := reached.System
	plan, err := s.Structure()
	if err != nil {
		return nil, err
	}
	factor, err := plan.Factor(ctx, reached.Matrix, leastGrowth*reached.Kept)
	if err != nil {
		return nil, err
	}
	strain := make([]float64, s.Rows)
	for e := range s.Equations {
		if row := s.Equations[e].Row; s.Equations[e].Constraint == c {
			strain[row] = -s.Senses()[row]
		}
	}
	v := reached.Matrix.MulTransposed(strain)
	factor.Solve(v)
	return v, nil
}

// pointsAround lists, ascending, the part's points that are nearest to the ends of constraint c.
func (f *Facts) pointsAround(p *part, c int) (points []int) {
	all := slices.DeleteFunc(pick(p.geometries, lists.UpTo[int32](len(p.geometries))), func(g int) bool {
		return !shape.Offers(&f.Model.Geometries[g], shape.AsPoint)
	})
	for _, end := range f.Model.Constraints[c].Operands {
		points = append(points, f.nearest(end, all, braceReach)...)
	}
	slices.Sort(points)
	return slices.Compact(points)
}

// turnWithinLimits changes a motion of a mechanism so that it passes no slack limit that
// the mechanism can loosen by itself. It adds as little of the opening as does that.
func (f *Facts) turnWithinLimits(mechanism int, v []float64) {
	from := f.sources[mechanism]
	l := from.part.limits
	if l == nil || from.group < 0 || l.opening() == nil {
		return
	}
	own := make([]float64, len(v))
	for _, column := range from.part.layout.Groups[from.group].Columns {
		own[column] = l.opening()[column]
	}
	if sparse.Dot(v, own) < 0 {
		floats.Scale(-1, v)
	}
	// Adding to a blocked motion would make it another.
	if from.block != nil {
		return
	}
	strain, relief := l.reached.Matrix.Mul(v), l.reached.Matrix.Mul(own)
	share := 0.0
	for _, row := range l.slackRows {
		if l.reached.System.Senses()[row]*relief[row] < -from.part.Noise {
			share = max(share, -strain[row]/relief[row])
		}
	}
	sparse.AddScaled(v, share, own)
}
