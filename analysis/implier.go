package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// implier seeks a short list of a part's equations that, taken alone, imply the
// dependent rows of a target equation at every position nearby. Lists are
// ascending, and never hold the target.
type implier struct {
	ctx    context.Context
	part   *part
	target int32
	// stresses has a circuit for each dependent row of the target, and circuit
	// the other equations that they load.
	stresses []sparse.Vector
	circuit  []int32
	// left is the work that may still be done.
	left int
	// circuitIsEnough is set once the circuit's independent rows are shown to imply the target.
	circuitIsEnough bool
}

func (p *part) newImplier(ctx context.Context, d Dependency, work int) *implier {
	target := p.equation(d.Constraint)
	m := &implier{ctx: ctx, part: p, target: int32(target), stresses: p.stressesThrough(target), left: work}
	var rows []int32
	for _, stress := range m.stresses {
		rows = append(rows, stress.Index...)
	}
	m.circuit = m.equationsOf(p.system, rows, nil)
	return m
}

// find tries the circuit, and then wider and wider sets around it.
func (m *implier) find() (from []int32, proved bool) {
	if m.circuitImplies() {
		return m.circuit, true
	}
	// Judging is dear, so it comes first only for a short circuit, and where it leaves work for widening.
	var sets [][]int32
	judging := budget.ImplicationJudging * (len(m.circuit) + budget.ImplicationSetup)
	if len(m.circuit) > budget.ImplicationShortCircuit || judging > m.left/4 {
		sets = append(sets, m.circuit)
	} else if m.judged(m.circuit) {
		return m.circuit, true
	}
	if m.left <= 0 {
		return nil, false
	}
	// Where the target is dependent at every position, one rank shows what it takes.
	for set := m.widened(m.circuit); set != nil && len(sets) < budget.ImplicationWidenings; set = m.widened(set) {
		if from, spans := m.spanning(m.cut(set), m.isIndependent); spans {
			return from, true
		}
		if m.left <= 0 {
			break
		}
		sets = append(sets, set)
	}
	for _, set := range sets {
		if m.judged(set) {
			return m.thinned(set), true
		}
	}
	return nil, false
}

// circuitImplies tries the two proofs that need no judging of motions.
func (m *implier) circuitImplies() bool {
	cut := m.cut(m.circuit)
	choices := []func(int32) bool{m.isIndependent}
	if len(m.stresses) == 1 && !m.part.dependence.InFileOrder() {
		// A circuit that was found nearby has independent rows of its own.
		choices = slices.Insert(choices, 0, func(row int32) bool {
			_, loaded := slices.BinarySearch(m.stresses[0].Index, row)
			return loaded
		})
	}
	for _, independent := range choices {
		given, _ := m.rows(cut, independent)
		m.circuitIsEnough = rigidity.HeldRigid(cut.system, cut.position, len(given))
		if !m.circuitIsEnough {
			_, m.circuitIsEnough = m.spanning(cut, independent)
		}
		if m.circuitIsEnough {
			return true
		}
	}
	return false
}

// isExchangeable reports whether the target, which must be Local, holds wherever the
// independent rows of its circuit or of its part do. Any other row of the circuit may then go in its place.
func (m *implier) isExchangeable() bool {
	p := m.part
	if m.circuitIsEnough {
		return true
	}
	for k, row := range p.dependence.Rows {
		// A circuit that was found nearby may run through any dependent row.
		matters := !p.dependence.InFileOrder() || p.system.EquationAt(row) == m.target
		if matters && !p.judgement.OnManifold(k) {
			return false
		}
	}
	return true
}

func (m *implier) isIndependent(row int32) bool {
	_, dependent := slices.BinarySearch(m.part.dependence.Rows, row)
	return !dependent
}

// cutOut is some equations of a part, with the target last, as a system of their own.
type cutOut struct {
	system    *equations.System
	position  equations.Position
	equations []int32
}

func (m *implier) cut(from []int32) cutOut {
	s := m.part.system
	c := cutOut{equations: append(slices.Clone(from), m.target)}
	c.system, c.position = s.Restrict(m.part.position, s.Touched(c.equations), c.equations)
	return c
}

// rows picks, of a cut-out's rows, the independent ones and the target's dependent ones.
func (m *implier) rows(c cutOut, independent func(row int32) bool) (given, implied []int32) {
	for k, e := range c.equations {
		for i := range c.system.Equations[k].Rows {
			inPart := int32(m.part.system.Equations[e].Row + i)
			inCut := int32(c.system.Equations[k].Row + i)
			switch {
			case e == m.target && !m.isIndependent(inPart):
				implied = append(implied, inCut)
			case independent(inPart):
				given = append(given, inCut)
			}
		}
	}
	return given, implied
}

// equationsOf lists the part's equations that own some rows of s. If s is a cut-out,
// inPart gives the part's index of each of its equations.
func (m *implier) equationsOf(s *equations.System, rows, inPart []int32) (owners []int32) {
	for _, row := range rows {
		e := s.EquationAt(row)
		if inPart != nil {
			e = inPart[e]
		}
		if e != m.target {
			owners = append(owners, e)
		}
	}
	slices.Sort(owners)
	return slices.Compact(owners)
}

// afford charges some passes over a system, and reports whether there was work enough left.
func (m *implier) afford(s *equations.System, passes int) bool {
	cost := passes * (s.Rows + budget.ImplicationSetup)
	if cost > m.left || m.ctx.Err() != nil {
		return false
	}
	m.left -= cost
	return true
}

// spanning returns the equations of a cut-out that span the target at every position, if any do.
func (m *implier) spanning(c cutOut, independent func(row int32) bool) (from []int32, spans bool) {
	if !m.afford(c.system, 1) {
		m.left = 0
		return nil, false
	}
	given, implied := m.rows(c, independent)
	rows, err := rigidity.SpanningRows(m.ctx, c.system, c.position, given, implied)
	return m.equationsOf(c.system, rows, c.equations), err == nil && rows != nil
}

// judged analyses a list and the target as a model of their own, and reports whether
// that proves the target redundant.
func (m *implier) judged(from []int32) bool {
	c := m.cut(from)
	if !m.afford(c.system, budget.ImplicationJudging) {
		return false
	}
	options := rigidity.Options{Tolerance: c.system.Tolerance}
	if m.part.system.HasGeneral() && !m.part.moved {
		options.Tolerance = 0
	}
	dependence, judgement, err := c.judgeRows(m.ctx, options)
	if err != nil || !dependence.InFileOrder() {
		return false
	}
	proved := 0
	last := c.system.Equations[len(from)]
	for k, row := range dependence.Rows {
		if int(row) >= last.Row && judgement.Local[k] {
			proved++
		}
	}
	return proved >= len(m.stresses)
}

// judgeRows finds the dependent rows of a cut-out, and judges them.
func (c cutOut) judgeRows(ctx context.Context, options rigidity.Options) (*rigidity.Dependence, *motion.Judgement, error) {
	ranked, err := rigidity.Analyze(ctx, c.system, c.position, options)
	if err != nil {
		return nil, nil, err
	}
	layout, err := ranked.Layout(ctx)
	if err != nil {
		return nil, nil, err
	}
	dependence, err := ranked.Dependence(ctx)
	if err != nil {
		return nil, nil, err
	}
	judgement, err := motion.Judge(ctx, ranked, layout, dependence)
	return dependence, judgement, err
}

// widened adds the equations among the geometry that a list touches or, if there
// are none, those that touch any of it. It is nil if the list cannot grow.
func (m *implier) widened(from []int32) []int32 {
	s := m.part.system
	touched := s.Touched(append(slices.Clone(from), m.target))
	isOutside := func(g int32) bool {
		_, inside := slices.BinarySearch(touched, g)
		return !inside
	}
	var among, around []int32
	for _, g := range touched {
		for _, e := range m.part.EquationsOn(g) {
			_, listed := slices.BinarySearch(from, e)
			switch {
			case listed || e == m.target || m.addsNothing(e):
			case slices.ContainsFunc(s.Equations[e].Operands(), isOutside):
				around = append(around, e)
			default:
				among = append(among, e)
			}
		}
	}
	if among == nil {
		among = around
	}
	if among == nil {
		return nil
	}
	wider := append(among, from...)
	slices.Sort(wider)
	return slices.Compact(wider)
}

// addsNothing reports whether all of an equation's rows are proved redundant. A list
// that held it would be no reason once it is deleted.
func (m *implier) addsNothing(e int32) bool {
	p := m.part
	equation := &p.system.Equations[e]
	for i := range equation.Rows {
		k, dependent := slices.BinarySearch(p.dependence.Rows, int32(equation.Row+i))
		if !dependent || !p.judgement.Local[k] {
			return false
		}
	}
	return true
}

// thinned leaves out, from the last back, each equation without which the rest of
// a list is still proved to imply the target. The circuit is needed even to first order.
func (m *implier) thinned(from []int32) []int32 {
	for _, e := range slices.Backward(slices.Clone(from)) {
		at, listed := slices.BinarySearch(from, e)
		if _, needed := slices.BinarySearch(m.circuit, e); needed || !listed {
			continue
		}
		fewer := m.connected(slices.Delete(slices.Clone(from), at, at+1))
		if m.judged(fewer) {
			from = fewer
		}
	}
	return from
}

// connected keeps the equations of a list that some chain of them ties to the target.
func (m *implier) connected(from []int32) (kept []int32) {
	c := m.cut(from)
	_, components := c.system.Components(nil)
	for _, component := range components {
		if last := len(component) - 1; last >= 0 && int(component[last]) == len(from) {
			for _, k := range component[:last] {
				kept = append(kept, from[k])
			}
		}
	}
	return kept
}
