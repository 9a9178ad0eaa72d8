package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
)

// judgeLimits finds what moves only for want of tension, and the dependencies that need no limit.
func (p *part) judgeLimits(ctx context.Context, near float64) error {
	if p.limits == nil {
		return nil
	}
	if err := p.blameSlack(ctx, p.rankOptions(near)); err != nil {
		return err
	}
	return p.judgeBare(ctx, p.rankOptions(near))
}

func (p *part) blameSlack(ctx context.Context, options rigidity.Options) (err error) {
	l := p.limits
	l.bySlack = make([]bool, len(p.layout.Groups))
	if len(p.constraints) == len(l.constraints) || len(p.layout.Groups) == 0 {
		return nil
	}
	bars := l.reached
	if bars.System.Rows < l.all.Rows {
		bars, err = rigidity.Analyze(ctx, l.all.AsBars(), p.position, options)
		if err != nil {
			return err
		}
	}
	// What any flex moves, a random one almost surely does.
	v := bars.Motions(1, velocitySeed)[0]
	still := noiseMargin * bars.Noise * p.layout.Lever() * sparse.MaxAbs(v)
	v = p.layout.Relative(v)
	slack := slices.DeleteFunc(lists.UpTo[int32](len(l.constraints)), func(e int32) bool { return lists.Has(p.constraints, l.constraints[e]) })
	ends := l.all.Touched(slack)
	for g, group := range p.layout.Groups {
		hangs := l.prestress == nil && isWithin(group.Geometries, ends)
		l.bySlack[g] = hangs || sparse.MaxAbs(rigidity.Gather([][]float64{v}, group.Columns)[0]) <= still
	}
	return nil
}

// judgeBare analyses the part without its limits, if that has dependencies of its own.
func (p *part) judgeBare(ctx context.Context, options rigidity.Options) (err error) {
	s := p.system
	others := slices.DeleteFunc(lists.UpTo[int32](len(s.Equations)), func(e int32) bool { return constraint.IsLimit(s.Constraint(int(e))) })
	if !s.HasLimits() || len(others) == 0 {
		return nil
	}
	touched := s.Touched(others)
	bare := &part{geometries: lists.Pick(p.geometries, touched), constraints: lists.Pick(p.constraints, others), moved: p.moved}
	bare.system, bare.position = s.Restrict(p.position, touched, others)
	bare.Part, err = rigidity.Analyze(ctx, bare.system, bare.position, options)
	if err != nil || bare.Stresses() == 0 {
		return err
	}
	cut := cutOut{system: bare.system, position: bare.position}
	bare.dependence, bare.judgement, err = cut.judgeRows(ctx, options)
	p.limits.bare = bare
	return err
}

// dependent returns the part whose dependencies are reported: those that no limit has a share in. It may be nil.
func (p *part) dependent() *part {
	if p.limits != nil && p.system.HasLimits() {
		return p.limits.bare
	}
	return p
}

// staysTaut reports whether every engaged limit stays at its limit in every motion nearby. That
// is so where all that can move has no engaged limit, and bears none of the prestress.
func (p *part) staysTaut(ctx context.Context) bool {
	isLimit := func(e int32) bool { return constraint.IsLimit(p.system.Constraint(int(e))) }
	var open []rigidity.Group
	for _, g := range p.openGroups() {
		if slices.ContainsFunc(p.layout.Groups[g].Equations, isLimit) {
			return false
		}
		open = append(open, p.layout.Groups[g])
	}
	return p.CanDoWithout(ctx, p.layout, open)
}

// newProver returns a prover that takes an engaged limit for a bar only where it is sure to act as one.
func (p *part) newProver(ctx context.Context, passes int) *rigidity.Prover {
	prover := p.NewProver(ctx, passes)
	prover.WithoutLimits = p.system.HasLimits() && !p.staysTaut(ctx)
	return prover
}
