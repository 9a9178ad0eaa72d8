package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/solver"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// TautForm shortens the cables of each connected part by one factor, as far as they go. Where
// nothing stops them, it lengthens the struts. A part stays as it is if nothing stops
// either, or if some of its limits are engaged already. It does not apply where every part stays.
func (f *Facts) TautForm(ctx context.Context) (model.TautForm, error) {
	if !f.Solved {
		return model.TautForm{}, ErrNotApplicable
	}
	form := model.TautForm{Factors: slices.Repeat([]float64{1}, len(f.Model.Constraints))}
	for g := range f.Model.Geometries {
		form.Poses = append(form.Poses, f.Pose(g))
	}
	changed := false
	for _, p := range f.parts {
		if p.limits == nil || p.system.HasLimits() {
			continue
		}
		tightened, err := p.tighten(ctx, &form)
		if err != nil {
			return form, err
		}
		changed = changed || tightened
	}
	if !changed {
		return form, ErrNotApplicable
	}
	return form, nil
}

// tighten writes the part's taut form, and reports whether it has one.
func (p *part) tighten(ctx context.Context, form *model.TautForm) (bool, error) {
	s := p.limits.all
	for _, sense := range []constraint.Sense{constraint.AtMost, constraint.AtLeast} {
		hasSense := func(c *Constraint) bool { return constraint.Of(c).Sense == sense }
		if !s.Has(hasSense) {
			continue
		}
		factor, x, err := solver.Tighten(ctx, s, p.position, sense)
		if err != nil {
			return false, err
		}
		if x == nil {
			continue
		}
		for b, g := range p.geometries {
			form.Poses[g] = s.Pose(x, b)
		}
		for e, c := range p.limits.constraints {
			if hasSense(s.Constraint(e)) {
				form.Factors[c] = factor
			}
		}
		return true, nil
	}
	return false, nil
}
