package linkage

import (
	"cmp"
	"maps"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Task is what the search needs to know beyond first order and beyond its part.
type Task struct {
	// Spare counts the dependent rows of each equation.
	Spare []int
	// Travelled holds the labels of the joints that must keep their travel.
	Travelled map[string]bool
	// IsRegular reports whether some equations, with so many stresses, block no first-order motion.
	IsRegular func(block []int32, stresses int) bool
}

// Relief is what the search made of one set of equations that lie on common loops.
type Relief struct {
	Equations []int32
	Outcome   model.Outcome
	// Joints holds the looser joints by equation, and Released counts the rows that they save.
	Joints   map[int32]*constraint.Joint
	Released int
}

// relaxer searches one part.
type relaxer struct {
	*rigidity.Part
	jacobian  *sparse.Matrix
	incidence [][]int32
	work      *budget.Budget
	travelled map[string]bool
	fixed     []bool
}

// Relax seeks looser joints that leave a part no spare row and the same first-order motions.
//
// To relax a joint is to let its rows change at some rates, its releases. A stress survives
// only if it does no work along any. So where the releases are as many as the stresses, and
// the matrix of that work is regular, no stress is left, and as many rows have gone: the
// rank is the same. Every old motion is still allowed, and hence there is no new one.
func Relax(p *rigidity.Part, task Task, work *budget.Budget) (reliefs []Relief) {
	s := p.System
	r := &relaxer{
		Part: p, jacobian: s.Jacobian(p.Position), incidence: s.Incidence(), work: work,
		travelled: task.Travelled, fixed: fixedBodies(s),
	}
	for _, block := range blocksOf(s, lists.UpTo[int32](len(s.Equations))) {
		stresses := 0
		for _, e := range block {
			stresses += task.Spare[e]
		}
		switch {
		case stresses == 0:
		case task.IsRegular(block, stresses):
			reliefs = append(reliefs, r.relieve(block, stresses))
		default:
			reliefs = append(reliefs, Relief{Equations: block, Outcome: model.MayBeSingular})
		}
	}
	return reliefs
}

// relieve searches a block as a whole, which changes the fewest joints, or else loop by loop.
func (r *relaxer) relieve(block []int32, stresses int) Relief {
	relief := Relief{Equations: block, Outcome: model.GaveUp}
	chosen, decided := r.search(block, nil, nil)
	switch {
	case !decided:
		chosen = r.searchLoops(block, stresses)
	case chosen == nil:
		relief.Outcome = model.NoWay
	}
	if released(chosen) != stresses {
		return relief
	}
	relief.Outcome = model.Relieved
	relief.Released = stresses
	relief.Joints = map[int32]*constraint.Joint{}
	for e, option := range chosen {
		relief.Joints[e] = option.joint
	}
	return relief
}

// searchLoops takes the stresses out of one short loop after another, and then any that are left
// out of the whole. Each step keeps the rank. It spares the joints that loops share as long as
// it can, since a stress that a relaxed one turns away goes round both loops, and is harder to find.
func (r *relaxer) searchLoops(block []int32, stresses int) map[int32]option {
	loops := loopsOf(r.System, block, r.work)
	shares := r.sharesOf(loops)
	chosen := map[int32]option{}
	for _, window := range append(loops, block) {
		if stresses == 0 {
			break
		}
		more, _ := r.search(window, chosen, shares)
		maps.Copy(chosen, more)
		stresses -= released(more)
	}
	return chosen
}

// sharesOf counts the loops through each equation. All that one statement makes get the
// greatest count among them, so that they tend to change alike, and it can be rewritten.
func (r *relaxer) sharesOf(loops [][]int32) map[int32]int {
	shares := map[int32]int{}
	byLine := map[int]int{}
	line := func(e int32) int { return r.System.Constraint(int(e)).Span.Line }
	for _, e := range slices.Concat(loops...) {
		shares[e]++
		byLine[line(e)] = max(byLine[line(e)], shares[e])
	}
	for e := range shares {
		shares[e] = byLine[line(e)]
	}
	return shares
}

func released(chosen map[int32]option) (rows int) {
	for _, option := range chosen {
		rows += len(option.releases)
	}
	return rows
}

// search finds the fewest further joints to relax so that some equations, taken alone, have
// no stress. It gives nil if there is no way, which is decided unless a budget has ended.
func (r *relaxer) search(window []int32, earlier map[int32]option, shares map[int32]int) (chosen map[int32]option, decided bool) {
	firstRow := map[int32]int{}
	rows := 0
	for _, e := range window {
		firstRow[e] = rows
		rows += r.System.Equations[e].Rows
	}
	if rows > budget.RelaxRows || r.work.Err() != nil {
		return nil, false
	}
	// Two orthogonalisations of a square matrix.
	r.work.Spend(4 * rows * rows * rows)
	stresses := complement(sparse.Span(r.rowMotions(window, firstRow, rows, earlier), r.Noise), rows)
	if len(stresses) == 0 {
		return map[int32]option{}, true
	}
	var candidates []candidate
	for _, e := range r.relaxable(window, earlier, shares) {
		candidates = append(candidates, r.candidate(e, firstRow[e], stresses))
	}
	work := budget.New(r.work.Context(), min(budget.RelaxSearch, r.work.Left()))
	chosen = choose(candidates, len(stresses), work)
	r.work.Spend(int(work.Spent()))
	return chosen, chosen != nil || work.Err() == nil
}

// rowMotions spans the rates that the rows of some equations can have: by a motion of their
// geometry, or within a joint that is relaxed already. The stresses are what is square to these.
func (r *relaxer) rowMotions(window []int32, firstRow map[int32]int, rows int, earlier map[int32]option) (motions [][]float64) {
	byColumn := map[int32][]float64{}
	for _, e := range window {
		equation := &r.System.Equations[e]
		for row := range equation.Rows {
			columns, values := r.jacobian.Row(equation.Row + row)
			for k, column := range columns {
				if byColumn[column] == nil {
					byColumn[column] = make([]float64, rows)
					motions = append(motions, byColumn[column])
				}
				byColumn[column][firstRow[e]+row] = values[k]
			}
		}
		for _, release := range earlier[e].releases {
			motion := make([]float64, rows)
			copy(motion[firstRow[e]:], release)
			motions = append(motions, motion)
		}
	}
	return motions
}

// relaxable lists the joints that may still be relaxed, in the order of preference. One
// on a fixed body comes late, since that is where a machine has its bearings and its motor.
func (r *relaxer) relaxable(window []int32, earlier map[int32]option, shares map[int32]int) []int32 {
	s := r.System
	joints := slices.DeleteFunc(slices.Clone(window), func(e int32) bool {
		c := s.Constraint(int(e))
		return !constraint.IsJoint(c) || r.travelled[c.Joint.Label] || earlier[e].joint != nil
	})
	fixedEnds := func(e int32) (count int) {
		for _, g := range s.Equations[e].Named() {
			if r.fixed[g] {
				count++
			}
		}
		return count
	}
	slices.SortStableFunc(joints, func(a, b int32) int { return cmp.Or(shares[a]-shares[b], fixedEnds(a)-fixedEnds(b)) })
	return joints
}

// candidate weighs the options of joint e, whose rows start at first, against a basis of stresses.
func (r *relaxer) candidate(e int32, first int, stresses [][]float64) candidate {
	// optionSteps is about what it costs to make one option.
	const optionSteps = 2000
	c := candidate{equation: e}
	for _, option := range r.optionsOf(e) {
		r.work.Spend(optionSteps)
		loads := make([][]float64, len(option.releases))
		for i, release := range option.releases {
			for _, stress := range stresses {
				loads[i] = append(loads[i], sparse.Dot(release, stress[first:][:len(release)]))
			}
		}
		c.choices = append(c.choices, choice{option, loads})
	}
	return c
}
