package unique

import (
	"slices"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// pattern is the constraints of a model of points, by what the theory can use.
type pattern struct {
	lengths, directions []graph.Edge
	// constraints holds the constraint of each length.
	constraints []int
	fixed       []int
	others      bool
}

func patternOf(m *model.Model) (p pattern) {
	for i := range m.Constraints {
		switch c := &m.Constraints[i]; {
		case m.Equations(c) == 0:
		case model.TieOf(m, c) == constraint.Bar:
			p.lengths = append(p.lengths, graph.Edge{U: c.Operands[0], V: c.Operands[1]})
			p.constraints = append(p.constraints, i)
		case model.TieOf(m, c) == constraint.Slide:
			p.directions = append(p.directions, graph.Edge{U: c.Operands[0], V: c.Operands[1]})
		case model.IsPinned(m, c):
			p.fixed = append(p.fixed, c.Operands[0])
		default:
			p.others = true
		}
	}
	slices.Sort(p.fixed)
	p.fixed = slices.Compact(p.fixed)
	return p
}

// Decide answers for a model that has no flex in general position. Fixed points
// know their distances from each other.
func Decide(m *model.Model, work *budget.Budget) (model.Uniqueness, error) {
	// The theorems are about points in general position, which a coincidence or a midpoint rules out.
	related := func(c model.Constraint) bool { return c.Relation && constraint.Of(&c).Tie == constraint.NoTie }
	if m.Periodic() || !model.OnlyPoints(m) || slices.ContainsFunc(m.Constraints, related) {
		return model.Uniqueness{Reason: model.NoTheory}, nil
	}
	points := model.Points(m)
	answer, err := decideForPoints(model.Restrict(m, points, m.Constraints), work)
	inModel := func(list []int) (geometries []int) {
		for _, k := range list {
			geometries = append(geometries, points[k])
		}
		return geometries
	}
	answer.Across, answer.Side = inModel(answer.Across), inModel(answer.Side)
	return answer, err
}

// decideForPoints is Decide for a model without segments.
func decideForPoints(m *model.Model, work *budget.Budget) (model.Uniqueness, error) {
	p := patternOf(m)
	ground := Brace(p.fixed, m.Dim)
	g, kept := graph.New(len(m.Geometries), slices.Concat(ground, p.lengths)).Simple()
	var answer model.Uniqueness
	var err error
	switch {
	case p.directions == nil && !p.others:
		answer, err = Bars(g, m.Dim, work)
		if answer.Reason == model.Flips {
			isFixed, _ := ends(g.Order(), ground)
			answer = flips(g, answer.Across, isFixed)
		}
	case p.directions == nil:
		return byBarsAlone(g, m.Dim, work)
	case len(p.fixed) < 2 && !p.others:
		answer, err = Mixed(g, p.directions, m.Dim, work)
	default:
		answer.Reason = model.NoTheory
	}
	// The bars that brace the ground are not in the file, so they cannot be blamed.
	var written []int
	for _, bar := range answer.Bars {
		if kept[bar] >= len(ground) {
			written = append(written, p.constraints[kept[bar]-len(ground)])
		}
	}
	answer.Bars = written
	if answer.Reason == model.EssentialBars && written == nil {
		answer.Reason = model.StressRank
	}
	return answer, err
}

// byBarsAlone leaves out angles and rollers, which can only take placements away.
func byBarsAlone(g *graph.Graph, dim int, work *budget.Budget) (model.Uniqueness, error) {
	rigid, err := general.IsRigid(Framework(g.Order(), dim, g.Edges, nil), work)
	if !rigid {
		return model.Uniqueness{Reason: model.NoTheory}, err
	}
	answer, err := Bars(g, dim, work)
	if answer.Reason != model.OneShape {
		answer = model.Uniqueness{Reason: model.NoTheory}
	}
	return answer, err
}
