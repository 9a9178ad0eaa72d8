package analysis

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
	"riglint/analysis/internal/tension"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// reachRounds bounds how often a move to a singular position may bring further
	// limits within the tolerance. Each move is far shorter than the one before.
	reachRounds = 3
	// sharedPlay is the gap, in tolerances, that one limit may gather from the errors of a
	// whole stress. It is empirical, and only chooses what is tried.
	sharedPlay = 100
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
	// bySlack tells for each group of the layout what Mechanism.BySlack does.
	bySlack []bool
}

// rankWithLimits is findRank for a part that may have cables or struts.
func (p *part) rankWithLimits(ctx context.Context, near float64) error {
	if !p.system.HasLimits() {
		return p.findRank(ctx, near)
	}
	solved := *p
	if err := p.engage(ctx, near, nil); err != nil {
		return err
	}
	if p.moved {
		if err := p.tryNearlyReached(ctx, near, &solved); err != nil {
			return err
		}
	}
	p.limits.opening = sync.OnceValue(p.findOpening)
	return nil
}

// engage sorts the limits of a part as the solver left it. Some equations, ascending, may be known to be reached.
func (p *part) engage(ctx context.Context, near float64, known []int32) error {
	l := &limits{all: p.system, constraints: p.constraints}
	p.limits = l
	reached, err := p.rankReached(ctx, near, known)
	if err != nil {
		return err
	}
	l.reached = p.Part
	engaged, err := tension.Engage(ctx, l.reached, p.rankOptions(near))
	if err != nil {
		return err
	}
	p.Part, p.system = engaged.Part, engaged.System
	p.constraints = lists.Pick(l.constraints, lists.Pick(reached, engaged.Equations))
	l.prestress = engaged.Stress
	l.slackRows = l.reached.Rows(without(lists.UpTo[int32](len(reached)), engaged.Equations))
	return nil
}

// tryNearlyReached takes another solution, if that engages more limits. Rounded lengths leave
// a stressed form some play, and the solver may have put all of that into a few of its limits.
// The trial is the part as the solver left it.
func (p *part) tryNearlyReached(ctx context.Context, near float64, trial *part) error {
	all := trial.system
	gaps := all.Gaps(trial.position)
	nearly := slices.DeleteFunc(lists.UpTo[int32](len(gaps)), func(e int32) bool { return gaps[e] > sharedPlay*all.Tolerance })
	if len(nearly) <= len(p.limits.reached.System.Equations) {
		return nil
	}
	out, err := solver.NewDescent(all.AsBars().Only(nearly), trial.position).Run(ctx, trial.position)
	if err != nil || !out.Met {
		return err
	}
	trial.position, trial.snapped = out.Position, true
	if err := trial.engage(ctx, near, nearly); err != nil {
		return err
	}
	if len(trial.constraints) > len(p.constraints) && !trial.passesLimit(nearly) {
		*p = *trial
	}
	return nil
}

// rankReached finds the rank with every limit that is reached as a bar, and returns the equations that this takes.
func (p *part) rankReached(ctx context.Context, near float64, known []int32) (reached []int32, err error) {
	all := p.limits.all
	reached = known
	for range reachRounds {
		gaps := all.Gaps(p.position)
		next := slices.DeleteFunc(lists.UpTo[int32](len(gaps)), func(e int32) bool { return gaps[e] > all.Tolerance && !lists.Has(reached, e) })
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
			limit.Engaged = f.Solved && lists.Has(p.constraints, constraints[e])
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
