package build

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

// heldLengths tells which distances the constraints of a plane model hold, as far as
// that can be read off them without solving. Its keys are the classes of the holds' places.
type heldLengths struct {
	*holds
	// gaps has the offsets along x and along y, and bars the lengths that are stated or equal to one that is held.
	gaps [2]offsets
	bars map[[2]int]float64
}

// origin is the key against which a support holds a point.
const origin = -1

func newHeldLengths(h *holds) *heldLengths {
	l := &heldLengths{holds: h, gaps: [2]offsets{{}, {}}, bars: map[[2]int]float64{}}
	var matches []*model.Constraint
	for c := range h.decided {
		l.noteLength(c)
		if constraint.Of(c).MatchesLengths {
			matches = append(matches, c)
		}
	}
	l.passOn(matches)
	l.layLevelBars()
	return l
}

func (l *heldLengths) noteLength(c *model.Constraint) {
	m, first := l.model, c.Operands[0]
	switch kind := constraint.Of(c); {
	case model.TieOf(m, c) == constraint.Pin:
		l.pin(first, c.Axes)
	case c.Fixes():
		l.pinBases(&m.Geometries[first])
	case model.TieOf(m, c) == constraint.Bar:
		length := c.Value
		if !c.Stated {
			length = l.drawnApart(first, c.Operands[1])
		}
		l.bars[l.pair(first, c.Operands[1])] = length
	case kind.AlongAxis != nil:
		axis, holds := kind.AlongAxis(c)
		if !holds {
			return
		}
		gap := m.Geometries[c.Operands[1]].At[axis] - m.Geometries[first].At[axis]
		if c.Stated {
			gap = math.Copysign(c.Value, gap)
		}
		l.gaps[axis].hold(l.places.Find(first), l.places.Find(c.Operands[1]), gap)
	}
}

// pin holds some coordinates of a point as they are drawn, or both if none is given.
func (l *heldLengths) pin(point int, axes []int) {
	if axes == nil {
		axes = []int{0, 1}
	}
	for _, axis := range axes {
		l.gaps[axis].hold(origin, l.places.Find(point), l.model.Geometries[point].At[axis])
	}
}

// pinBases holds the points of a fixed curve, but for an end that is drawn off its arc and must slide onto it.
func (l *heldLengths) pinBases(curve *model.Geometry) {
	for i, point := range curve.BuiltOn {
		isOnRim := shape.Offers(curve, shape.AsCircle) && i > 0
		if !isOnRim || math.Abs(l.drawnApart(curve.BuiltOn[0], point)-curve.Radius) <= l.model.Tolerance {
			l.pin(point, nil)
		}
	}
}

// passOn gives a length to each pair of points that a chain of equal lengths links to a held one.
func (l *heldLengths) passOn(matches []*model.Constraint) {
	equals := map[[2]int][][2]int{}
	var queue [][2]int
	for _, c := range matches {
		first, second := l.pair(c.Operands[0], c.Operands[1]), l.pair(c.Operands[2], c.Operands[3])
		equals[first] = append(equals[first], second)
		equals[second] = append(equals[second], first)
		queue = append(queue, first, second)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		pair := queue[0]
		length, held := l.between(pair[0], pair[1])
		if !held {
			continue
		}
		for _, other := range equals[pair] {
			l.bars[other] = length
			queue = append(queue, other)
		}
		delete(equals, pair)
	}
}

// layLevelBars makes a gap along one axis of each length between two points that are level along the other,
// as the side of a rectangle is. A length has no sign, so the drawing must show clearly which way it runs.
func (l *heldLengths) layLevelBars() {
	// Where lengths disagree the first counts, so their order must not be left to chance.
	pairs := slices.SortedFunc(maps.Keys(l.bars), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	for _, pair := range pairs {
		drawn := vector.Difference(l.model.Geometries[pair[1]].At, l.model.Geometries[pair[0]].At)
		along, across := 0, 1
		if math.Abs(drawn[along]) < math.Abs(drawn[across]) {
			along, across = across, along
		}
		if gap, held := l.gaps[across].between(pair[0], pair[1]); held && gap == 0 {
			l.gaps[along].hold(pair[0], pair[1], math.Copysign(l.bars[pair], drawn[along]))
		}
	}
}

func (l *heldLengths) between(p, q int) (length float64, held bool) {
	if geometries := l.model.Geometries; p != q && shape.BodyOf(geometries, p) == shape.BodyOf(geometries, q) {
		return l.drawnApart(p, q), true
	}
	pair := l.pair(p, q)
	x, heldInX := l.gaps[0].between(pair[0], pair[1])
	y, heldInY := l.gaps[1].between(pair[0], pair[1])
	if heldInX && heldInY {
		return math.Hypot(x, y), true
	}
	length, held = l.bars[pair]
	return length, held
}

func (l *heldLengths) drawnApart(p, q int) float64 {
	return floats.Distance(l.model.Geometries[p].At, l.model.Geometries[q].At, 2)
}

// offsets joins the keys whose difference in one coordinate is held. It is a forest of
// disjoint sets, in which each key but a root knows how far it lies beyond its parent.
type offsets map[int]offset

type offset struct {
	parent int
	beyond float64
}

// root also hangs the key on its root, which keeps later searches short.
func (o offsets) root(key int) offset {
	up, hasParent := o[key]
	if !hasParent {
		return offset{parent: key}
	}
	top := o.root(up.parent)
	top.beyond += up.beyond
	o[key] = top
	return top
}

// hold puts one key a gap beyond another, unless their gap is already held.
func (o offsets) hold(from, to int, gap float64) {
	first, second := o.root(from), o.root(to)
	if first.parent != second.parent {
		o[second.parent] = offset{first.parent, first.beyond + gap - second.beyond}
	}
}

func (o offsets) between(from, to int) (gap float64, held bool) {
	first, second := o.root(from), o.root(to)
	return second.beyond - first.beyond, first.parent == second.parent
}
