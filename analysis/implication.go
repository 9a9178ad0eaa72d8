package analysis

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

// firmMargin is how many times the noise of a stress an entry must be to count as firm.
const firmMargin = 10

// Implication says what one of the Dependencies follows from. A circuit shows that
// only to first order, so the list is proved apart from the rest of the model, and
// made longer where the circuit alone is too little.
func (f *Facts) Implication(ctx context.Context, d Dependency) model.Implication {
	if twin, repeats := f.twins[d.Constraint]; repeats {
		return f.repetition(d, twin)
	}
	p := f.partOfConstraint(d.Constraint).dependent()
	shares := min(len(f.Dependencies), budget.ImplicationShares)
	search := p.newImplier(ctx, d, budget.ImplicationRows/max(shares, 1))
	implication := model.Implication{From: pick(p.constraints, search.circuit)}
	if d.Local {
		if from, proved := search.find(); proved {
			implication.From = pick(p.constraints, from)
			implication.Proved = true
		}
	}
	implication.Reliefs = p.reliefs(search.stresses, d.Local && search.isExchangeable())
	return implication
}

// repetition is the Implication of a constraint that repeats an earlier one.
func (f *Facts) repetition(d Dependency, twin int) model.Implication {
	implication := model.Implication{From: []int{twin}, Proved: d.Local}
	for _, c := range []int{twin, d.Constraint} {
		for row := range f.system.Equations[c].Rows {
			implication.Reliefs = append(implication.Reliefs, model.Relief{Constraint: c, Equation: row, Proved: d.Local})
		}
	}
	return implication
}

// reliefs lists the rows that some stresses load. Without any one of them the rank
// is the same. If the circuit is exchangeable, so are the solutions nearby: the
// other rows define a manifold of the same dimension, which holds the old one.
func (p *part) reliefs(stresses []sparse.Vector, exchangeable bool) []model.Relief {
	// To let go of a row that is barely loaded would leave the rest nearly singular.
	firm := max(rigidity.NearFraction, firmMargin*p.Noise, firmMargin*p.system.Tolerance/p.system.Shortest())
	loads := map[int32]float64{}
	var rows []int32
	for _, stress := range stresses {
		largest := sparse.MaxAbs(stress.Value)
		for k, row := range stress.Index {
			loads[row] = max(loads[row], math.Abs(stress.Value[k])/largest)
		}
		rows = append(rows, stress.Index...)
	}
	slices.Sort(rows)
	var reliefs []model.Relief
	for _, row := range slices.Compact(rows) {
		e := p.system.EquationAt(row)
		reliefs = append(reliefs, model.Relief{
			Constraint: int(p.constraints[e]),
			Equation:   int(row) - p.system.Equations[e].Row,
			Proved:     exchangeable && loads[row] >= firm,
		})
	}
	return reliefs
}

// proveByCircuits makes a dependency Local if its circuit, cut out of the model,
// implies it. A symmetry may prove that of a circuit where its whole part has none.
func (f *Facts) proveByCircuits(ctx context.Context) {
	left := budget.CircuitProofRows
	for k := range f.Dependencies {
		d := &f.Dependencies[k]
		p := f.partOfConstraint(d.Constraint).dependent()
		// Out of file order, two constraints could each be proved from the other.
		if d.Local || d.Blocks >= 0 || !p.dependence.InFileOrder() || p.Blurred || left <= 0 {
			continue
		}
		search := p.newImplier(ctx, *d, left-budget.ImplicationSetup)
		// The whole part has been judged already.
		d.Local = len(search.circuit)+1 < len(p.constraints) && search.judged(search.circuit)
		left = search.left
	}
}
