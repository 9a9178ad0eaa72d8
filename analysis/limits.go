package analysis

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/tension"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// reachRounds bounds how often a move to a singular position may bring further
	// limits within the tolerance. Each move is far shorter than the one before.
	reachRounds = 3
	// openingDamping is the least that an opening must loosen a limit by, for a motion of size one.
	openingDamping = 1e-6
)

// limits is the cables and struts of a part. Once they are sorted, the part's own system
// has the engaged ones as bars and lacks the slack ones, and every later stage works on that.
type limits struct {
	// all is the one-sided system of the whole part, and constraints gives the model's index of each of its equations.
	all         *equations.System
	constraints []int32
	// reached has every limit that is reached as a bar, and slackRows are its rows of those that are not engaged.
	reached   *rigidity.Part
	slackRows []int
	// prestress is a proper self-stress of the part's system that loads every engaged limit, or nil.
	prestress []float64
	// opening gives a flex that loosens every limit of slackRows, or nil.
	opening func() []float64
	// bare is the part without any limit. It is nil where none is engaged, or where that has no stress.
	bare *part
	// bySlack tells for each group of the layout whether it would stand still if every limit were a bar.
	bySlack []bool
}

// rankWithLimits is findRank for a part that may have cables or struts.
func (p *part) rankWithLimits(ctx context.Context, near float64) error {
	if !p.system.HasLimits() {
		return p.findRank(ctx, near)
	}
	l := &limits{all: p.system, constraints: p.constraints}
	p.limits = l
	reached, err := p.rankReached(ctx, near)
	if err != nil {
		return err
	}
	l.reached = p.Part
	engaged, err := tension.Engage(ctx, l.reached, p.rankOptions(near))
	if err != nil {
		return err
	}
	p.Part, p.system = engaged.Part, engaged.System
	p.constraints = among(l.constraints, among(reached, engaged.Equations))
	l.prestress = engaged.Stress
	l.slackRows = l.reached.Rows(without(rigidity.Indices(len(reached)), engaged.Equations))
	l.opening = sync.OnceValue(p.findOpening)
	return nil
}

// rankReached finds the rank with every limit that is reached as a bar, and returns the equations that this takes.
func (p *part) rankReached(ctx context.Context, near float64) (reached []int32, err error) {
	all := p.limits.all
	for range reachRounds {
		gaps := all.Gaps(p.position)
		next := slices.DeleteFunc(rigidity.Indices(len(gaps)), func(e int32) bool { return gaps[e] > all.Tolerance && !has(reached, e) })
		if p.Part != nil && len(next) == len(reached) {
			break
		}
		reached = next
		p.system = all.AsBars()
		if len(reached) < len(gaps) {
			p.system = p.system.Only(reached)
		}
		solved := p.position
		if err := p.findRank(ctx, near); err != nil {
			return nil, err
		}
		// The search for a singular position knows nothing of the other limits, and may have passed one.
		if p.passesLimit(reached) {
			p.position = solved
			p.Part, err = rigidity.Analyze(ctx, p.system, solved, p.rankOptions(near))
			return reached, err
		}
	}
	return reached, nil
}

// passesLimit reports whether the part's position breaks any equation but the given ones.
func (p *part) passesLimit(given []int32) bool {
	all := p.limits.all
	residual := all.Residual(p.position)
	for _, e := range given {
		clear(all.RowsOf(residual, int(e)))
	}
	return all.Worst(residual).Size > all.Tolerance
}

// among returns the entries of a list in some places.
func among(list, places []int32) []int32 {
	chosen := make([]int32, len(places))
	for k, place := range places {
		chosen[k] = list[place]
	}
	return chosen
}

// findOpening takes the motion of the programme in which only the slack limits may be left.
func (p *part) findOpening() []float64 {
	l := p.limits
	plan, err := l.reached.System.Structure()
	if len(l.slackRows) == 0 || err != nil {
		return nil
	}
	senses := make([]float64, l.reached.System.Rows)
	for _, row := range l.slackRows {
		senses[row] = l.reached.System.Senses()[row]
	}
	programme := tension.Programme{Matrix: l.reached.Matrix, Plan: plan, Senses: senses, Damping: max(openingDamping, p.Dropped)}
	// It is found when first wanted, which may be after the analysis's context has ended.
	centre, err := programme.Centre(context.Background())
	if err != nil {
		return nil
	}
	p.ProjectKernel(centre.Motion)
	opening := p.layout.Relative(centre.Motion)
	size := sparse.MaxAbs(opening)
	if !(size > 0) {
		return nil
	}
	floats.Scale(1/size, opening)
	return opening
}

// reachedLimits is what a judgement must respect. A limit that is not reached leaves every small motion free.
func (p *part) reachedLimits() *motion.Limits {
	l := p.limits
	if l == nil || !l.reached.System.HasLimits() {
		return nil
	}
	return &motion.Limits{System: l.reached.System.OneSided(), Slack: l.slackRows, Prestress: l.prestress, Opening: l.opening}
}

// allLimits is what a traced path must respect.
func (p *part) allLimits() *motion.Limits {
	if p.limits == nil {
		return nil
	}
	return &motion.Limits{System: p.limits.all, Opening: p.limits.opening}
}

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
	for g, group := range p.layout.Groups {
		l.bySlack[g] = sparse.MaxAbs(rigidity.Gather([][]float64{v}, group.Columns)[0]) <= still
	}
	return nil
}

// judgeBare analyses the part without its limits, if that has dependencies of its own.
func (p *part) judgeBare(ctx context.Context, options rigidity.Options) (err error) {
	s := p.system
	others := slices.DeleteFunc(rigidity.Indices(len(s.Equations)), func(e int32) bool { return constraint.IsLimit(s.Constraint(int(e))) })
	if !s.HasLimits() || len(others) == 0 {
		return nil
	}
	touched := s.Touched(others)
	bare := &part{geometries: among(p.geometries, touched), constraints: among(p.constraints, others), moved: p.moved}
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

// gatherLimits lists the limits, and takes the rows of the slack ones out of the model's system.
// After a conflict they are all slack.
func (f *Facts) gatherLimits() {
	if !f.system.HasLimits() {
		return
	}
	var slack []equations.Slack
	for _, p := range f.parts {
		all, constraints := p.system, p.constraints
		if p.limits != nil {
			all, constraints = p.limits.all, p.limits.constraints
		}
		for e, gap := range all.Gaps(p.position) {
			if !constraint.IsLimit(all.Constraint(e)) {
				continue
			}
			limit := model.Limit{Constraint: int(constraints[e]), Length: all.Limit(e) * all.Scale}
			limit.Engaged = f.Solved && has(p.constraints, constraints[e])
			if !limit.Engaged {
				slack = append(slack, equations.Slack{Equation: limit.Constraint, Gap: gap})
			}
			if !limit.Engaged && gap > all.Tolerance {
				limit.Gap = gap * all.Scale
			}
			f.Limits = append(f.Limits, limit)
		}
	}
	slices.SortFunc(f.Limits, func(a, b model.Limit) int { return a.Constraint - b.Constraint })
	f.system = f.system.Slackened(slack)
	f.Equations = f.system.Rows
}
