package singular

import (
	"cmp"
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// Which modes are worth pursuing. The margins are empirical: wider ones cost
// searches that fail, and narrower ones miss singular positions.
const (
	// foldSlope times the root of the leeway over the shortest length bounds the
	// singular value of a fold that is within the leeway.
	foldSlope = 5
	// farthest is the share of a typical length beyond which a linear estimate of
	// the way to a singular position means little.
	farthest = 0.25
	// hopeful is the estimated share of the leeway up to which a mode is pursued.
	hopeful = 2
	// leastOpenShare is the part of a unit stress that must be in values in question.
	leastOpenShare = 0.01
	// nearby times the leeway is a move so short that it needs no reason.
	nearby = 3
)

const (
	// resolution is the share of the leeway within which a position counts as singular.
	resolution = 0.01
	// The weight of the conditions, over a typical length, grows from firstWeight
	// by a factor of weightGrowth a round, up to lastWeight. What they leave unmet
	// falls with its square, and the condition number of a step rises so.
	firstWeight, weightGrowth, lastWeight = 10, 2, 300
	// mostReweighting bounds the factor by which one round changes a row's weight.
	mostReweighting = 3
	// leastStrainingShare is the part of a move that must lie outside the motions.
	leastStrainingShare = 0.1
)

// Seek returns the part at the most singular position that it finds within the
// leeway, or nil if none has more motions than the solved one. Of the starts, an
// earlier one wins a tie.
func (l *Leeway) Seek(ctx context.Context, solved *rigidity.Part, starts ...equations.Position) (*rigidity.Part, error) {
	var best *rigidity.Part
	nullity := solved.Nullity
	work := budget.New(ctx, budget.SingularFlops)
	for _, x := range starts {
		start, err := l.look(ctx, x)
		if err != nil {
			return nil, err
		}
		for _, goal := range goals(nullity, start.Nullity+len(l.candidates(start))) {
			found, err := l.pursue(work, start, goal)
			if err != nil {
				return nil, err
			}
			if found != nil {
				best, nullity = found, found.Nullity
				break
			}
		}
	}
	return best, nil
}

// goals lists the nullities to try for, above the one in hand. The most comes
// first, since the modes of a symmetric position vanish together and confuse a
// search for only some of them. The least comes last, however many are skipped.
func goals(inHand, most int) (nullities []int) {
	for goal := most; goal > inHand+1 && len(nullities) < budget.SingularGoals-1; goal-- {
		nullities = append(nullities, goal)
	}
	if most > inHand {
		nullities = append(nullities, inHand+1)
	}
	return nullities
}

// WeakLimit bounds the singular values that can become zero within the leeway.
func (l *Leeway) WeakLimit() float64 { return foldSlope * math.Sqrt(l.widest/l.system.Shortest()) }

// Promising reports whether any weak mode that the part already has is worth a search.
func (l *Leeway) Promising(p *rigidity.Part) bool { return len(l.candidates(p)) > 0 }

// PromisingAt decomposes the system at x again, with all the modes up to WeakLimit, and
// reports whether one is worth a search. A part has only those that are near by distance.
func (l *Leeway) PromisingAt(ctx context.Context, x equations.Position) (bool, error) {
	p, err := l.look(ctx, x)
	return err == nil && l.Promising(p), err
}

func (l *Leeway) look(ctx context.Context, x equations.Position) (*rigidity.Part, error) {
	return rigidity.Analyze(ctx, l.system, x, rigidity.Options{Tolerance: resolution * l.widest, WeakLimit: l.WeakLimit()})
}

// candidates returns the weak modes that may vanish within the leeway, the likeliest first.
//
// On the way to a fold the singular value falls steadily from σ to zero, so the
// residual along its stress changes by half of σ times the distance. That is set
// against the most that the rows together can take up along that stress.
func (l *Leeway) candidates(p *rigidity.Part) []rigidity.Mode {
	type candidate struct {
		mode  rigidity.Mode
		share float64
	}
	var found []candidate
	residual := l.system.Residual(p.Position)
	for _, mode := range p.Weak {
		if !(mode.Distance <= farthest*l.system.Typical) {
			continue
		}
		stress := p.Left(&mode)
		capacity := math.Abs(sparse.Dot(stress, residual))
		open := 0.0
		for i, force := range stress {
			capacity += math.Abs(force) * l.allowed[i]
			if l.open[i] {
				open = math.Hypot(open, force)
			}
		}
		// Where every value is read from the drawing, the drawing says where the points are.
		asDrawn := open < leastOpenShare && mode.Distance > nearby*l.widest
		share := mode.Sigma * mode.Distance / 2 / capacity
		if share <= hopeful && !asDrawn {
			found = append(found, candidate{mode, share})
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(a.share, b.share) })
	modes := make([]rigidity.Mode, len(found))
	for k := range found {
		modes[k] = found[k].mode
	}
	return modes
}

// pursue seeks a position of the goal's nullity within the leeway, or returns nil.
//
// It is the Gauss-Newton method on the residuals together with the conditions for
// that nullity. Least squares may leave one row outside its leeway while others
// have room, so once the position is singular the weights follow Lawson's rule,
// which leads to the least largest share.
func (l *Leeway) pursue(work *budget.Budget, start *rigidity.Part, goal int) (*rigidity.Part, error) {
	ctx := work.Context()
	s := l.system
	p := start
	weights := l.weights()
	// At this damping a move across a fold costs about as much as the leeway.
	damping := math.Sqrt(l.widest / s.Typical)
	weight := float64(firstWeight)
	wasSingular := false
	for range budget.SingularRounds {
		residual := s.Residual(p.Position)
		singular := p.Nullity >= goal
		if singular && l.used(residual) <= 1 {
			if l.slid(start, p.Position) {
				return nil, nil
			}
			return p, nil
		}
		if singular && wasSingular {
			if l.leastUsed(residual, weights) > hopeful {
				return nil, nil
			}
			l.reweight(weights, residual)
		}
		wasSingular = singular
		targets := l.candidates(p)
		if p.Nullity+len(targets) < goal || work.Err() != nil {
			return nil, ctx.Err()
		}
		fit, err := l.linearise(ctx, p.Position, weights, max(damping, leastDamping))
		if err != nil {
			return nil, err
		}
		wanted := conditionsFor(p, targets[:max(0, goal-p.Nullity)])
		work.SpendFlops(fit.flops(wanted))
		step := fit.stepMeeting(residual, wanted, weight*s.Typical)
		if step == nil || !(sparse.MaxAbs(step) <= s.Typical) {
			return nil, nil
		}
		p, err = l.look(ctx, s.Move(p.Position, 1, step))
		if err != nil {
			return nil, err
		}
		damping /= easing
		weight = min(weight*weightGrowth, lastWeight)
	}
	return nil, nil
}

// leastUsed bounds from below the share of the leeway that any choice of weights
// would need, if the residual is that of least squares. The weighted residual is
// then a stress, whose work against the residual no step can change.
func (l *Leeway) leastUsed(residual, weights []float64) float64 {
	work, capacity := 0.0, 0.0
	for i, r := range residual {
		force := weights[i] * weights[i] * math.Abs(r)
		work += force * math.Abs(r)
		capacity += force * l.allowed[i]
	}
	return work / capacity
}

// reweight multiplies the square of each weight by the share of its leeway that the row takes.
func (l *Leeway) reweight(weights, residual []float64) {
	for i, r := range residual {
		factor := math.Sqrt(math.Abs(r) / l.allowed[i])
		weights[i] *= min(max(factor, 1.0/mostReweighting), mostReweighting)
	}
}

// slid reports whether x is only further along a motion that the start has. A
// linkage that passes through a singular position is not singular on its way there.
func (l *Leeway) slid(start *rigidity.Part, x equations.Position) bool {
	way := l.system.Towards(start.Position, x)
	if sparse.MaxAbs(way) <= nearby*l.widest {
		return false
	}
	straining := slices.Clone(way)
	start.ProjectKernel(straining)
	sparse.AddScaled(straining, -1, way)
	return sparse.Norm(straining) < leastStrainingShare*sparse.Norm(way)
}
