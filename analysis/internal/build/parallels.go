package build

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

// parallels tells which geometries are held parallel. All links come before any question.
type parallels struct {
	model *model.Model
	// classes joins geometries of like shape. A link from a line to a plane joins
	// nothing, since two lines that are parallel to a plane need not be parallel.
	classes     graph.Sets
	lineToPlane [][2]int
	linked      map[[2]int]bool
}

// note takes in a decided constraint, if it holds its operands parallel.
func (p *parallels) note(c *model.Constraint) {
	m := p.model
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
	if p.linked == nil {
		if p.classes == nil {
			p.classes = graph.NewSets(len(p.model.Geometries))
		}
		p.linkWithinBodies()
		p.linked = map[[2]int]bool{}
		for _, link := range p.lineToPlane {
			p.linked[[2]int{p.classes.Find(link[0]), p.classes.Find(link[1])}] = true
		}
	}
	x, y = p.classes.Find(x), p.classes.Find(y)
	return x == y || p.linked[[2]int{x, y}]
}

// linkWithinBodies links what is drawn parallel in one body, among the geometry that constraints name.
func (p *parallels) linkWithinBodies() {
	m := p.model
	// directions holds for each body one geometry of each shape and direction so far.
	directions := map[int][]int{}
	comparisons := 0
	for _, g := range carriedAxes(m) {
		body, isNew := shape.BodyOf(m.Geometries, g), true
		for _, other := range directions[body] {
			isNew = !p.linkIfParallel(g, other) && isNew
		}
		comparisons += len(directions[body])
		if isNew && comparisons < maxWork {
			directions[body] = append(directions[body], g)
		}
	}
}

// carriedAxes lists the lines and planes of bodies that a constraint names, ascending.
func carriedAxes(m *model.Model) (carried []int) {
	for i := range m.Constraints {
		for _, g := range m.Constraints[i].Operands {
			if m.Geometries[g].Carried && shape.Offers(&m.Geometries[g], shape.AsAxis) {
				carried = append(carried, g)
			}
		}
	}
	slices.Sort(carried)
	return slices.Compact(carried)
}

// linkIfParallel reports whether it has put two geometries in one class.
func (p *parallels) linkIfParallel(g, h int) bool {
	first, second := &p.model.Geometries[g], &p.model.Geometries[h]
	tolerance := p.model.Tolerance / p.model.Extent
	angle := vector.AcuteAngle(first.Axis, second.Axis)
	switch firstIsLine := shape.Offers(first, shape.AsSpaceLine); {
	case firstIsLine == shape.Offers(second, shape.AsSpaceLine):
		if angle <= tolerance {
			p.classes.Join(g, h)
			return true
		}
	case math.Pi/2-angle > tolerance:
	case firstIsLine:
		p.lineToPlane = append(p.lineToPlane, [2]int{g, h})
	default:
		p.lineToPlane = append(p.lineToPlane, [2]int{h, g})
	}
	return false
}

// isNeededParallel reports whether some distance would not be held parallel without constraint needed.
func isNeededParallel(m *model.Model, needed int) bool {
	if !constraint.HoldsParallel(&m.Constraints[needed]) {
		return false
	}
	rest := parallels{model: m}
	for i := range m.Constraints {
		if i != needed {
			rest.note(&m.Constraints[i])
		}
	}
	return slices.ContainsFunc(m.Constraints, func(c model.Constraint) bool {
		return slices.ContainsFunc(constraint.Gaps(&c), func(gap [2]int) bool { return !rest.held(gap[0], gap[1]) })
	})
}
