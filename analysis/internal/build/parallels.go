package build

import (
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// parallels tells which geometries are held parallel. All links come before any question.
type parallels struct {
	// classes joins geometries of like shape. A link from a line to a plane joins
	// nothing, since two lines that are parallel to a plane need not be parallel.
	classes     graph.Sets
	lineToPlane [][2]int
	linked      map[[2]int]bool
}

// note takes in a decided constraint, if it holds its operands parallel.
func (p *parallels) note(m *model.Model, c *model.Constraint) {
	if !constraint.HoldsParallel(c) {
		return
	}
	if p.classes == nil {
		p.classes = graph.NewSets(len(m.Geometries))
	}
	if constraint.AxesAlike(c, m.Geometries) {
		p.classes.Join(c.Operands[0], c.Operands[1])
	} else {
		p.lineToPlane = append(p.lineToPlane, [2]int{c.Operands[0], c.Operands[1]})
	}
}

// held takes a line before a plane.
func (p *parallels) held(x, y int) bool {
	if p.classes == nil {
		return false
	}
	if p.linked == nil {
		p.linked = map[[2]int]bool{}
		for _, link := range p.lineToPlane {
			p.linked[[2]int{p.classes.Find(link[0]), p.classes.Find(link[1])}] = true
		}
	}
	x, y = p.classes.Find(x), p.classes.Find(y)
	return x == y || p.linked[[2]int{x, y}]
}

// isNeededParallel reports whether some distance would not be held parallel without constraint needed.
func isNeededParallel(m *model.Model, needed int) bool {
	if !constraint.HoldsParallel(&m.Constraints[needed]) {
		return false
	}
	var rest parallels
	for i := range m.Constraints {
		if i != needed {
			rest.note(m, &m.Constraints[i])
		}
	}
	return slices.ContainsFunc(m.Constraints, func(c model.Constraint) bool {
		return slices.ContainsFunc(constraint.Gaps(&c), func(gap [2]int) bool { return !rest.held(gap[0], gap[1]) })
	})
}
