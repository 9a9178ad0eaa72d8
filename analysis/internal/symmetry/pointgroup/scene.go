package pointgroup

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

const (
	// placingSpan is how many tolerances the points on a flat must span to decide
	// it. It is empirical: any nearer, and their errors could turn it far.
	placingSpan = 10
	// allAxes has the bits of x, y and z.
	allAxes = 0b111
)

// A scene is a solved system as the search sees it: centred, and with
// coincident geometries merged into one site.
type scene struct {
	system  *equations.System
	x       equations.Position
	bundles *action.Bundles
	centre  r3.Vec
	tol     float64
	sites   cloud
	// siteOf is -1 for a flat that the points on it place. Such a flat follows
	// them, and would only magnify their rounding if it were matched by position.
	// It is -1 too for a geometry without a mark.
	siteOf []int32
	// colours tell sites apart by the kinds of constraint on them.
	colours []uint64
	crowds  crowds
	// rows compares the rows of formulas. It is made when first needed.
	rows *action.Rows
	// labelled gives the equation of each joint that has a label.
	labelled func() map[string]int
}

func newScene(system *equations.System, x equations.Position, tol float64) *scene {
	s := &scene{system: system, x: x, bundles: action.NewBundles(system, x), tol: tol, labelled: sync.OnceValue(system.LabelledJoints)}
	s.centre = s.findCentre()
	seatings := s.seatings(s.centre)
	if seatings != nil {
		// Nearly parallel axes meet far away, and an error in their angle there is larger by that distance here.
		s.tol /= max(1, r3.Norm(s.centre))
	}
	placed := s.placedFlats()
	hasSite := func(g int) bool { return s.hasMark(g) && !placed[g] }
	var marks []mark
	for g := range system.Geometries {
		if hasSite(g) {
			marks = append(marks, s.markOf(g, s.centre))
		}
	}
	var into []int32
	s.sites, into = merged(slices.Concat(marks, endMarks(seatings), s.heldAxes()), 2*s.tol)
	s.siteOf = make([]int32, len(system.Geometries))
	for g := range system.Geometries {
		s.siteOf[g] = -1
		if hasSite(g) {
			s.siteOf[g] = into[0]
			into = into[1:]
		}
	}
	if system.HasBodies() {
		s.bundles = action.NewSeatedBundles(system, x, s.seats(seatings, into))
	}
	s.colourSites()
	s.crowds = newCrowds(s)
	return s
}

func (s *scene) plane() bool { return s.system.Dim == 2 }

// hasMark reports whether geometry g is matched by where it lies. Any other is matched
// only through what it is built on, or what is built on it. Its ends say all of a segment.
func (s *scene) hasMark(g int) bool {
	return s.system.Offers(g, shape.AsPoint|shape.AsAxis|shape.AsCircle) && !s.system.Offers(g, shape.AsSegment)
}

// sortOf is the sort of mark that stands for geometry g.
func (s *scene) sortOf(g int) markSort {
	switch {
	case s.system.Offers(g, shape.AsHyperplane):
		return planeMark
	case s.system.Offers(g, shape.AsSpaceLine):
		return lineMark
	}
	return pointMark
}

func (s *scene) at(g int) r3.Vec { return vec(s.system.At(s.x, g)) }

func (s *scene) axis(g int) r3.Vec {
	if s.sortOf(g) == pointMark {
		return r3.Vec{}
	}
	return vec(s.system.Frame(s.x, g, 0))
}

func (s *scene) markOf(g int, centre r3.Vec) mark {
	m := newMark(s.sortOf(g), r3.Sub(s.at(g), centre), s.axis(g))
	if s.system.Offers(g, shape.AsCircle) {
		m.radius = s.system.Radius(s.x, g)
	}
	return m
}

// findCentre is a point that every symmetry keeps: the centroid of the points, or
// without any a point as near as can be to all the flats. A joint counts as its marks do.
// That one is by least squares, and does not move in a direction that no flat resists.
func (s *scene) findCentre() r3.Vec {
	var sum, pull r3.Vec
	var stiffness matrix
	points := 0
	add := func(m mark) {
		axis := r3.Scale(1/flatWeight, m.axis)
		switch m.sort {
		case pointMark:
			sum = r3.Add(sum, m.foot)
			points++
			return
		case planeMark:
			addMoments(&stiffness, axis)
		case lineMark:
			across := schoenflies.Frame(axis, r3.Vec{X: 1})
			addMoments(&stiffness, across[0])
			addMoments(&stiffness, across[1])
		default:
			return
		}
		pull = r3.Add(pull, r3.Scale(1/flatWeight, m.foot))
	}
	for g := range s.system.Geometries {
		if s.hasMark(g) && !s.system.Offers(g, shape.AsCircle) {
			add(s.markOf(g, r3.Vec{}))
		}
	}
	for _, m := range endMarks(s.seatings(r3.Vec{})) {
		add(m)
	}
	if points > 0 {
		return r3.Scale(1/float64(points), sum)
	}
	values, axes := principal(stiffness)
	for i, axis := range axes {
		// Flats that are parallel to within two tolerances resist nothing along them.
		if values[i] > max(4*s.tol*s.tol, momentRounding)*stiffness.Trace() {
			sum = r3.Add(sum, r3.Scale(r3.Dot(pull, axis)/values[i], axis))
		}
	}
	return sum
}

// placedFlats finds the flats that carry enough points to be decided by them.
func (s *scene) placedFlats() []bool {
	carried := map[int][]r3.Vec{}
	for b, key := range s.bundles.Keys {
		if key.Touches {
			operands := s.system.Equations[s.bundles.First(b)].Named()
			flat := int(operands[1])
			carried[flat] = append(carried[flat], s.at(int(operands[0])))
		}
	}
	placed := make([]bool, len(s.system.Geometries))
	for g, points := range carried {
		if !s.system.Offers(g, shape.AsAxis) {
			continue
		}
		for i := len(points) - 1; i >= 0; i-- {
			points[i] = r3.Sub(points[i], points[0])
		}
		along, span := longest(points, r3.Vec{})
		if s.sortOf(g) == planeMark && !s.plane() && span > 0 {
			_, span = longest(points, r3.Unit(along))
		}
		placed[g] = span > placingSpan*s.tol
	}
	return placed
}

// across is the part of v that is square to a unit or zero axis.
func across(v, axis r3.Vec) r3.Vec { return r3.Sub(v, r3.Scale(r3.Dot(v, axis), axis)) }

// longest is the vector that reaches farthest from a unit or zero axis, and how far.
func longest(vectors []r3.Vec, axis r3.Vec) (best r3.Vec, reach float64) {
	for _, v := range vectors {
		if r := r3.Norm2(across(v, axis)); r > reach {
			best = v
			reach = r
		}
	}
	return best, math.Sqrt(reach)
}

// heldAxes marks the one axis that each sort of roller holds, or leaves free.
func (s *scene) heldAxes() []mark {
	var used [allAxes + 1]bool
	for _, key := range s.bundles.Keys {
		used[key.Axes] = true
	}
	// A formula that reads a coordinate marks its axis as a roller does.
	for e := range s.system.Equations {
		read := constraint.CoordinatesRead(s.system.Constraint(e))
		for i := 0; read>>i != 0; i++ {
			used[read&(1<<i)] = true
		}
	}
	var marks []mark
	for i, axis := range schoenflies.Identity() {
		if used[1<<i] {
			marks = append(marks, newMark(heldAxis, r3.Vec{}, axis))
		}
		if used[allAxes^1<<i] {
			marks = append(marks, newMark(freeAxis, r3.Vec{}, axis))
		}
	}
	return marks
}

// axesUnder is the set of coordinate axes nearest to where op takes the given ones.
func axesUnder(op matrix, axes uint16) (images uint16) {
	if axes == 0 {
		return 0
	}
	for i, row := range op {
		share := 0.0
		for j, entry := range [3]float64{row.X, row.Y, row.Z} {
			share += entry * entry * float64(axes>>j&1)
		}
		if share > 0.5 {
			images |= 1 << i
		}
	}
	return images
}

// colourSites hashes what no operation changes: how many geometries a site has,
// what is built on them, and their constraints. Held axes may be exchanged, so only their number counts.
func (s *scene) colourSites() {
	s.colours = make([]uint64, len(s.sites.marks))
	for _, site := range s.siteOf {
		if site >= 0 {
			s.colours[site]++
		}
	}
	for _, entry := range s.system.Geometries {
		for _, base := range entry.BuiltOn {
			if site := s.siteOf[base]; site >= 0 {
				s.colours[site] += mix(0, uint64(entry.Shape))
			}
		}
	}
	for b, key := range s.bundles.Keys {
		key.Axes = uint16(bits.OnesCount16(key.Axes))
		colour := mix(uint64(key.Sort()), uint64(len(s.bundles.Members(b))))
		for _, g := range key.Operands {
			if site := s.siteOf[g]; site >= 0 {
				s.colours[site] += colour
			}
		}
	}
	if s.system.HasBodies() {
		s.colourByBodies()
	}
}

// mix hashes an ordered pair, with the finaliser of SplitMix64.
func mix(a, b uint64) uint64 {
	const (
		golden, pairing                    = 0x9e3779b97f4a7c15, 0xd1342543de82ef95
		first, second                      = 0xbf58476d1ce4e5b9, 0x94d049bb133111eb
		firstShift, secondShift, lastShift = 30, 27, 31
	)
	x := (a+golden)*pairing + b
	x = (x ^ x>>firstShift) * first
	x = (x ^ x>>secondShift) * second
	return x ^ x>>lastShift
}

// bundlesUnder says where an operation takes each bundle, given where it takes the
// sites and geometries. Where some have no image it lists up to most of those instead.
func (s *scene) bundlesUnder(op matrix, sites, geometries []int32, most int) (images []int32, lost []int) {
	images = make([]int32, len(s.bundles.Keys))
	move := func(g int32) int32 { return geometries[g] }
	land := func(site int32) int32 { return sites[site] }
	for b, key := range s.bundles.Keys {
		images[b] = int32(s.imageOf(b, op, land, move))
		if key.Signature != "" && images[b] >= 0 && !s.keepsRow(op, geometries, b, int(images[b])) {
			images[b] = -1
		}
		if images[b] < 0 {
			lost = append(lost, b)
			if len(lost) == most {
				break
			}
		}
	}
	if lost != nil {
		return nil, lost
	}
	return images, nil
}
