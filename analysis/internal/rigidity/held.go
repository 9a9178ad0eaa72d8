package rigidity

import (
	"context"
	"iter"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

// Prover shows what stays still, or keeps its shape, in every motion of a part.
//
// Zero speed proves neither: at a dead centre the rest of a linkage stands still
// at first, and then follows. But equations that leave some geometry no motion to
// first order leave it none at all, whatever else is attached. So each proof takes
// the equations among the geometry in question, and finds their own kernel.
//
// A Prover is not safe for concurrent use. Once its budget is spent it proves less.
type Prover struct {
	// WithoutLimits keeps cables and struts out of every proof.
	WithoutLimits bool

	part *Part
	ctx  context.Context
	work *budget.Budget
	// growth is nil until KeepShape needs it.
	growth *growth
}

// NewProver returns a prover that may analyse some multiple of the part's size in all.
func (p *Part) NewProver(ctx context.Context, passes int) *Prover {
	steps := budget.HeldRows + passes*(p.System.Rows+p.System.Columns)
	return &Prover{part: p, ctx: ctx, work: budget.New(ctx, int64(steps))}
}

// Err is the context's error, after which a proof may be missing. A spent budget is no error.
func (pr *Prover) Err() error { return pr.ctx.Err() }

// CanDoWithout reports whether the rest of the part is as rigid without some groups of
// a layout as it is with them. It is where each can follow any motion of the rest.
func (p *Part) CanDoWithout(ctx context.Context, l *Layout, groups []Group) bool {
	if p.Blurred || !p.rigidMotionsAreExact() {
		return false
	}
	for _, group := range groups {
		rows := p.Rows(group.Equations)
		ownRank := len(group.Columns) - group.Freedoms
		if ownRank == len(rows) {
			continue
		}
		// A group's stress might help to block a group that stays, and for a large
		// group it is cheaper to analyse the rest.
		if len(groups) < len(l.Groups) || 2*len(rows) > p.System.Rows {
			return false
		}
		// It follows all the same if its neighbours' freedoms add nothing to the rank of its rows.
		matrix := p.Matrix.Select(rows, p.columns(p.System.Touched(group.Equations), nil))
		wider, err := Decompose(ctx, matrix, nil, Threshold(exactZero))
		if err != nil || wider.Rank != ownRank {
			return false
		}
	}
	return true
}

// rigidMotionsAreExact reports whether the allowed rigid motions are all finite. If
// not, a linkage on rollers may set out as one rigid whole, and deform later.
func (p *Part) rigidMotionsAreExact() bool {
	return len(p.Rigid) == 0 || !p.Supported() || p.SupportsAreIndependent()
}

// subset is some equations of a part, analysed by themselves.
type subset struct {
	*Part
	// geometries gives the whole part's index of each of its own.
	geometries []int32
}

// inPart turns a subset's own indices into the whole part's, ascending.
func (s *subset) inPart(own []int32) []int32 {
	geometries := make([]int32, len(own))
	for k, g := range own {
		geometries[k] = s.geometries[g]
	}
	slices.Sort(geometries)
	return geometries
}

// among returns the equations, ascending, whose operands are all in an ascending set.
func (pr *Prover) among(set []int32) (equations []int32) {
	outside := func(g int32) bool {
		_, found := slices.BinarySearch(set, g)
		return !found
	}
	for _, g := range set {
		// Meeting an equation is far cheaper than factoring its row.
		pr.work.Spend(len(pr.part.incidence()[g]) / budget.HeldVisitsPerRow)
		for _, e := range pr.part.incidence()[g] {
			operands := pr.part.System.Equations[e].Operands()
			if pr.WithoutLimits && constraint.IsLimit(pr.part.System.Constraint(int(e))) {
				continue
			}
			if operands[0] == g && !slices.ContainsFunc(operands, outside) {
				equations = append(equations, e)
			}
		}
	}
	slices.Sort(equations)
	return equations
}

// analyse returns some equations as a subset. It is nil if there are none, or if
// they cannot be analysed within the limits.
func (pr *Prover) analyse(equations []int32) *subset {
	if len(equations) == 0 || pr.work.Err() != nil {
		return nil
	}
	p := pr.part
	geometries := p.System.Touched(equations)
	system, position := p.System.Restrict(p.Position, geometries, equations)
	pr.work.Spend(budget.HeldSetupRows + system.Rows + system.Columns)
	own, err := Analyze(pr.ctx, system, position, Options{Tolerance: p.tolerance})
	if err != nil {
		return nil
	}
	return &subset{own, geometries}
}

// Held returns those of some still geometries, ascending, that the supports hold
// through the equations among them. It drops what those equations alone let move,
// and repeats. What is held is never dropped, so the result is the largest such set.
func (pr *Prover) Held(still []int32) []int32 {
	s := pr.part.System
	set := still
	for pr.work.Err() == nil {
		equations := pr.among(set)
		if !slices.ContainsFunc(equations, pr.isFix) {
			return nil
		}
		sub := pr.analyse(equations)
		if sub == nil || sub.Blurred {
			break
		}
		if sub.Nullity == 0 {
			return sub.geometries
		}
		moves := sub.newFlexSpace(Pinning{}, sub.Samples(MotionSamples)).moving(nil)
		set = sub.inPart(slices.DeleteFunc(lists.UpTo[int32](len(moves)), func(g int32) bool { return moves[g] }))
	}
	// A geometry with a fix for each of its freedoms needs no search.
	return slices.DeleteFunc(slices.Clone(still), func(g int32) bool {
		fixes := slices.DeleteFunc(pr.among([]int32{g}), func(e int32) bool { return !pr.isFix(e) })
		own := pr.part.Matrix.Select(pr.part.Rows(fixes), pr.part.columns([]int32{g}, nil))
		return len(fixes) == 0 || rankOf(own) < s.Geometries[g].Freedoms
	})
}

func (pr *Prover) isFix(e int32) bool { return pr.part.System.Constraint(int(e)).Fixes() }

// rankOf is the rank of a small matrix whose entries are exact.
func rankOf(m *sparse.Matrix) int {
	dense := m.Dense()
	rows := make([][]float64, m.Rows)
	for i := range rows {
		rows[i] = dense.RawRowView(i)
	}
	return len(sparse.Span(rows, spanCut))
}

// KeepShape yields the sets that keep their shape, among some geometry that moves as
// one to first order and all else that moves with it. It is RigidWithin on that.
func (pr *Prover) KeepShape(seeds []int32, fewest int) iter.Seq[[]int32] {
	p := pr.part
	if pr.growth == nil {
		fit := p.NewFit(RigidFields(p.System, p.Position), p.Samples(MotionSamples))
		pr.growth = p.newGrowth(fit, lists.UpTo[int32](len(p.System.Equations)))
	}
	if pr.work.Err() != nil {
		return func(func([]int32) bool) {}
	}
	before := pr.growth.offers
	set, _ := pr.growth.from(seeds)
	pr.work.Spend((pr.growth.offers - before) / budget.HeldVisitsPerRow)
	// The fit may be stricter than whatever chose the seeds, and the proof decides anyway.
	set = slices.Concat(set, seeds)
	slices.Sort(set)
	return pr.RigidWithin(slices.Compact(set), fewest)
}

// RigidWithin yields, largest first, the subsets of an ascending set that have at least
// so many geometries and are rigid by their own equations. A set that is not is
// split into the rigid sets of those equations, which are tried in their turn.
func (pr *Prover) RigidWithin(set []int32, fewest int) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		// The candidates are ascending by size, and the last is tried next.
		candidates := [][]int32{set}
		for len(candidates) > 0 && pr.work.Err() == nil {
			tried := candidates[len(candidates)-1]
			candidates = candidates[:len(candidates)-1]
			sub := pr.analyseShape(tried)
			switch {
			case sub == nil || len(sub.geometries) < fewest:
			case sub.Flexes() == 0 && !sub.Blurred:
				if !yield(sub.geometries) {
					return
				}
			default:
				candidates = append(candidates, sub.smallerRigidSets(fewest)...)
				slices.SortFunc(candidates, smallerOrLater)
				candidates = slices.CompactFunc(candidates, slices.Equal)
			}
		}
	}
}

// smallerOrLater orders sets by size, and those of one size from the last in the file to the first.
func smallerOrLater(a, b []int32) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return slices.Compare(b, a)
}

// analyseShape analyses the equations among a set, without the fixes if those would
// leave a rigid motion that may not be finite.
func (pr *Prover) analyseShape(set []int32) *subset {
	equations := pr.among(set)
	sub := pr.analyse(equations)
	if sub != nil && !sub.rigidMotionsAreExact() {
		return pr.analyse(slices.DeleteFunc(equations, pr.isFix))
	}
	return sub
}

// smallerRigidSets returns what moves as one, to first order, under a subset's own equations.
func (s *subset) smallerRigidSets(fewest int) (sets [][]int32) {
	all := lists.UpTo[int32](len(s.System.Equations))
	fit := s.NewFit(RigidFields(s.System, s.Position), s.Samples(MotionSamples))
	for set := range s.newGrowth(fit, all).sets(all) {
		if len(set) >= fewest && len(set) < len(s.geometries) {
			sets = append(sets, s.inPart(set))
		}
	}
	return sets
}
