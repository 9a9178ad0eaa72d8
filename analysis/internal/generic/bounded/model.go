package bounded

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Solved is a model and where the solver left it.
type Solved struct {
	*model.Model
	// At gives a point's position, and Along the unit vector that a direction must keep.
	At, Along func(index int) []float64
}

// Analyze finds the bounded parts among a model's points. The model has no lattice or cone.
func Analyze(s Solved, work *budget.Budget) (*model.Boundedness, error) {
	f := s.framework()
	drawn, err := f.Drawn(work.Context())
	if err != nil {
		return nil, err
	}
	b := &model.Boundedness{Parts: s.parts(drawn.Labels, drawn.Count)}
	b.Exact = model.OnlyTies(s.Model, constraint.Bar, constraint.Slide, constraint.Pin, constraint.Limit)
	if len(b.Parts) == 0 {
		return b, nil
	}
	b.Home = home(b.Parts, drawn.Labels)
	b.Escapes = s.escapes(f, drawn, b.Parts[b.Home][0])
	if len(f.Rollers) > 0 {
		return b, nil
	}
	labels, count := drawn.Labels, drawn.Count
	// A bounded drawing has the greatest rank there is, and without directions there is no rank.
	if len(b.Parts) > 1 && len(f.Directions) > 0 {
		labels, count, err = f.Generic(work)
	}
	if errors.Is(err, budget.ErrSpent) {
		return b, nil
	} else if err != nil {
		return nil, err
	}
	b.GenericParts = s.parts(labels, count)
	for i := range b.Escapes {
		points := b.Escapes[i].Points
		away := slices.DeleteFunc(slices.Clone(points), func(p int) bool { return labels[p] == labels[b.Parts[b.Home][0]] })
		b.Escapes[i].Persistence = model.PersistenceOf(len(away), len(points))
	}
	return b, nil
}

// framework keeps the geometries' numbers, and puts the ground after them.
func (s Solved) framework() *Framework {
	ground := len(s.Geometries)
	f := &Framework{Dim: s.Dim, Points: ground + 1}
	for i := range s.Constraints {
		c := &s.Constraints[i]
		p := c.Operands[0]
		switch tie := model.TieOf(s.Model, c); {
		// A cable bounds as a length does, and a strut bounds nothing (Jackson and Keevash).
		case tie == constraint.Bar, tie == constraint.Limit && constraint.Of(c).Sense == constraint.AtMost:
			f.Lengths = append(f.Lengths, graph.Edge{U: p, V: c.Operands[1]})
		case tie == constraint.Slide && s.Dim > 1:
			f.Directions = append(f.Directions, Direction{graph.Edge{U: p, V: c.Operands[1]}, s.Along(i), s.slack(c)})
		case model.IsPinned(s.Model, c):
			f.Lengths = append(f.Lengths, graph.Edge{U: p, V: ground})
		case tie == constraint.Pin:
			for _, axis := range c.Axes {
				f.Rollers = append(f.Rollers, Roller{graph.Edge{U: p, V: ground}, axis})
			}
		}
	}
	return f
}

// slack is the angle by which the tolerance lets a direction turn. One between
// points without coordinates has none: it is in general position by definition.
func (s Solved) slack(c *model.Constraint) float64 {
	p, q := c.Operands[0], c.Operands[1]
	if !c.Stated && (s.Geometries[p].General || s.Geometries[q].General) {
		return 0
	}
	return s.Tolerance / max(floats.Distance(s.At(p), s.At(q), 2), s.Tolerance)
}

func (s Solved) isPoint(g int) bool { return g < len(s.Geometries) && s.Geometries[g].IsPoint() }

func (s Solved) parts(labels []int, count int) (parts [][]int) {
	for _, part := range graph.Groups(labels, count) {
		part = slices.DeleteFunc(part, func(g int) bool { return !s.isPoint(g) })
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// home is the part that holds the ground, whose label is the last, or else the largest.
func home(parts [][]int, labels []int) (largest int) {
	for i, part := range parts {
		if labels[part[0]] == labels[len(labels)-1] {
			return i
		}
		if len(part) > len(parts[largest]) {
			largest = i
		}
	}
	return largest
}

// escapes gathers the points that are not in the part of the given one.
// Those that directions join make one escape, with the constraints along which they slide.
func (s Solved) escapes(f *Framework, drawn *Drawn, home int) (escapes []model.Escape) {
	labels := drawn.Labels
	away := func(p int) bool { return s.isPoint(p) && labels[p] != labels[home] }
	joined := graph.NewSets(drawn.Count)
	for _, d := range f.Directions {
		if away(d.U) && away(d.V) {
			joined.Join(labels[d.U], labels[d.V])
		}
	}
	index := map[int]int{}
	for p := range s.Geometries {
		if !away(p) {
			continue
		}
		group := joined.Find(labels[p])
		if _, known := index[group]; !known {
			index[group] = len(escapes)
			escapes = append(escapes, model.Escape{})
		}
		escapes[index[group]].Points = append(escapes[index[group]].Points, p)
	}
	for i := range s.Constraints {
		c := &s.Constraints[i]
		tie := model.TieOf(s.Model, c)
		slides := tie == constraint.Pin && c.Axes != nil || tie == constraint.Slide && labels[c.Operands[0]] != labels[c.Operands[1]]
		if at := slices.IndexFunc(c.Operands, away); slides && at >= 0 {
			escape := &escapes[index[joined.Find(labels[c.Operands[at]])]]
			escape.Ties = append(escape.Ties, i)
		}
	}
	// Where nothing has a size, growing is one way to part; it may be the only one.
	if len(escapes) == 1 && drawn.Freedoms[escapes[0].Points[0]] == 1 && len(escapes[0].Points) == len(model.Points(s.Model))-1 {
		escapes[0].Scales = len(f.Directions) > 0 && s.canGrow(home, drawn)
	}
	return escapes
}

// canGrow reports whether enlarging the model about one point keeps every constraint.
func (s Solved) canGrow(centre int, drawn *Drawn) bool {
	return drawn.Freedoms[centre] > 0 && !slices.ContainsFunc(s.Constraints, func(c model.Constraint) bool {
		offAxis := func(a int) bool {
			at := s.At(c.Operands[0])[a] - s.At(centre)[a]
			return at > s.Tolerance || at < -s.Tolerance
		}
		switch model.TieOf(s.Model, &c) {
		case constraint.Slide, constraint.Corner:
			return false
		case constraint.Limit:
			return constraint.Of(&c).Sense == constraint.AtMost
		case constraint.Pin:
			return c.Axes == nil && c.Operands[0] != centre || slices.ContainsFunc(c.Axes, offAxis)
		}
		return true
	})
}
