package build

import (
	"cmp"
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
	// headed holds the constraints of a plane model that may hold a line's direction in space.
	headed []*model.Constraint
}

// note takes in a decided constraint, if it holds its operands parallel.
func (p *parallels) note(c *model.Constraint) {
	m := p.model
	if !constraint.HoldsParallel(c) {
		if m.Dim == 2 && constraint.MayHoldParallel(c) {
			p.headed = append(p.headed, c)
		}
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
		p.linkByHeading()
		p.linked = map[[2]int]bool{}
		for _, link := range p.lineToPlane {
			p.linked[[2]int{p.classes.Find(link[0]), p.classes.Find(link[1])}] = true
		}
	}
	x, y = p.classes.Find(x), p.classes.Find(y)
	return x == y || p.linked[[2]int{x, y}]
}

// A heading is the direction in which a line of the plane is held, from 0 to π.
type heading struct {
	line  int
	angle float64
}

// linkByHeading links the lines of the plane that are held in one direction, as two that are horizontal are.
func (p *parallels) linkByHeading() {
	headings := p.headings()
	if len(headings) == 0 {
		return
	}
	slices.SortFunc(headings, func(a, b heading) int { return cmp.Compare(a.angle, b.angle) })
	// The first comes round again after the last.
	headings = append(headings, heading{headings[0].line, headings[0].angle + math.Pi})
	for i, next := range headings[1:] {
		if next.angle-headings[i].angle <= p.model.Tolerance/p.model.Extent {
			p.classes.Join(headings[i].line, next.line)
		}
	}
}

func (p *parallels) headings() (headings []heading) {
	geometries := p.model.Geometries
	unordered := func(ends []int) [2]int { return [2]int{slices.Min(ends), slices.Max(ends)} }
	segments := map[[2]int][]int{}
	for g := range geometries {
		if shape.Offers(&geometries[g], shape.AsSegment) {
			ends := unordered(geometries[g].BuiltOn)
			segments[ends] = append(segments[ends], g)
		}
	}
	for _, c := range p.headed {
		lines := c.Operands
		// The direction between two points is that of any segment on them.
		if len(c.Operands) == 2 {
			lines = segments[unordered(c.Operands)]
		}
		for _, line := range lines {
			if !shape.Offers(&geometries[line], shape.AsLine) {
				continue
			}
			along := c.Vector
			if !c.Stated {
				along = shape.LineAxis(geometries[line].Axis)
			}
			headings = append(headings, heading{line, math.Mod(math.Atan2(along[1], along[0])+math.Pi, math.Pi)})
		}
	}
	return headings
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
	if !constraint.MayHoldParallel(&m.Constraints[needed]) {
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
