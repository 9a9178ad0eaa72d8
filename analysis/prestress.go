package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/tension"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Prestress returns forces that load every engaged cable and strut. Where one stress
// blocks all the flexes of a part, they are such a one. It does not apply where none is engaged.
func (f *Facts) Prestress(ctx context.Context) (model.Prestress, error) {
	if !slices.ContainsFunc(f.Limits, func(l model.Limit) bool { return l.Engaged }) {
		return model.Prestress{}, ErrNotApplicable
	}
	return f.prestress.get(func() (model.Prestress, error) {
		moves := func(m Mechanism) bool { return m.Scope != WholeBody && m.Verdict != Shaky }
		found := model.Prestress{Forces: make([]float64, len(f.Model.Constraints)), SuperStable: !slices.ContainsFunc(f.Mechanisms, moves)}
		for _, p := range f.parts {
			stress := p.prestress()
			if found.SuperStable && p.Flexes()+p.Rank > 0 {
				proof, err := tension.SuperStable(p.Part, stress, budget.New(ctx, budget.SuperStable))
				if err != nil && !errors.Is(err, budget.ErrSpent) {
					return found, err
				}
				// Parts that are super stable alone are so together only if the ground holds each.
				found.SuperStable = proof != nil && (len(f.parts) == 1 || p.layout.Grounded)
				if proof != nil {
					stress = proof
				}
			}
			p.writeForces(found.Forces, stress)
		}
		return found, nil
	})
}

// prestress is the best that is known for the part, and all zero where no limit is engaged.
func (p *part) prestress() []float64 {
	switch {
	case !p.system.HasLimits():
		return make([]float64, p.system.Rows)
	case p.judgement.Prestress != nil:
		return p.judgement.Prestress
	}
	return p.limits.prestress
}

// writeForces gives each of the part's lengths its share of a stress, against the largest.
func (p *part) writeForces(forces, stress []float64) {
	s := p.system
	own := make([]float64, len(s.Equations))
	for e := range own {
		equation := &s.Equations[e]
		if equation.Rows == 1 && equation.Kind().Quantity == constraint.Length {
			own[e] = stress[equation.Row] * s.Side(e)
		}
	}
	largest := sparse.MaxAbs(own)
	for e, force := range own {
		if math.Abs(force) > p.Noise*largest || constraint.IsLimit(s.Constraint(e)) {
			forces[p.constraints[e]] = force / largest
		}
	}
}
