package build

import (
	"slices"

	"riglint/analysis/internal/numeric/graph"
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

func (p *parallels) link(x, y int, alike bool, geometries int) {
	if p.classes == nil {
		p.classes = graph.NewSets(geometries)
	}
	if alike {
		p.classes.Join(x, y)
	} else {
		p.lineToPlane = append(p.lineToPlane, [2]int{x, y})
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

// linkOf tells whether a decided constraint holds its operands parallel, and whether those have one shape.
func linkOf(m *model.Model, c *model.Constraint) (links, alike bool) {
	if c.Kind != model.AxesAligned && c.Kind != model.AxisAngle {
		return false, false
	}
	alike = m.Geometries[c.Operands[0]].Shape == m.Geometries[c.Operands[1]].Shape
	return c.Relation && alike == (c.Kind == model.AxesAligned), alike
}

// isNeededParallel reports whether some distance would not be held parallel without constraint needed.
func isNeededParallel(m *model.Model, needed int) bool {
	if links, _ := linkOf(m, &m.Constraints[needed]); !links {
		return false
	}
	var rest parallels
	for i := range m.Constraints {
		c := &m.Constraints[i]
		if links, alike := linkOf(m, c); links && i != needed {
			rest.link(c.Operands[0], c.Operands[1], alike, len(m.Geometries))
		}
	}
	return slices.ContainsFunc(m.Constraints, func(c model.Constraint) bool {
		return (c.Kind == model.LineGap || c.Kind == model.HyperplaneGap) && !rest.held(c.Operands[0], c.Operands[1])
	})
}
