package scene

import (
	"math"
	"slices"

	"riglint/internal/shape"
)

// The corners of the polygon that stands for a circle. The most keep one that fills the picture
// within a fifth of a pixel of round, and the fewest let a small one be zoomed in on.
const fewestCorners, mostCorners = 32, 96

// rim is a circle or an arc as it is drawn.
type rim struct {
	g, centre int
	// ends are an arc's, and nil for a circle.
	ends []int
}

// isCurve reports whether a geometry is drawn as a piece of the part's outline.
func (b *builder) isCurve(g int) bool {
	return shape.Offers(&b.model.Geometries[g], shape.AsSegment|shape.AsCircle)
}

// withCurves takes the place and axis of each curve from its points, so that whatever
// follows the curve follows those, and cannot part from them in a motion.
func (b *builder) withCurves(p poser) poser {
	return func(g int) pose {
		geometry := &b.model.Geometries[g]
		switch {
		case geometry.BuiltOn == nil || !b.isCurve(g):
			return p(g)
		case shape.Offers(geometry, shape.AsCircle):
			circle := p(g)
			circle.at = p(geometry.BuiltOn[0]).at
			return circle
		}
		ends := shape.Ends(geometry)
		derived := shape.SegmentPose(p(ends[0]).at, p(ends[1]).at)
		return pose{at: derived.At, axis: b.vector(derived.Axis)}
	}
}

// addCurve draws a segment, a circle or an arc, with its name.
func (b *builder) addCurve(g int) {
	geometry := &b.model.Geometries[g]
	for _, point := range geometry.BuiltOn {
		b.sketched[point] = append(b.sketched[point], g)
	}
	label := Label{Text: geometry.Name, Colour: sheet, Name: true}
	if shape.Offers(geometry, shape.AsCircle) {
		b.addRim(g)
		label.Nodes = []int{b.nodeOf[g]}
	} else {
		label.Nodes = b.addSegment(g)
	}
	b.Labels = append(b.Labels, label)
}

// addSegment returns the nodes of its ends. Where it stands for a line, it is also a flat that reaches just so far.
func (b *builder) addSegment(g int) []int {
	ends := shape.Ends(&b.model.Geometries[g])
	from, to := ends[0], ends[1]
	nodes := []int{b.nodeOf[from], b.nodeOf[to]}
	b.mark(outlineStyle, g, nodes...)
	b.curves[g] = nodes
	b.nodeOf[g] = b.node(pointAt(g))
	b.segments[[2]int{from, to}] = true
	b.segments[[2]int{to, from}] = true

	chord := b.rest[to].at.minus(b.rest[from].at)
	b.leaving[from] = append(b.leaving[from], chord.unit())
	b.leaving[to] = append(b.leaving[to], chord.unit().times(-1))
	if f := b.flats[g]; f != nil {
		f.u = chord.unit()
		f.v = make(vector, b.dim)
		f.low[0], f.high[0] = -chord.length()/2, chord.length()/2
		f.outline = nodes
	}
	return nodes
}

func (b *builder) addRim(g int) {
	geometry := &b.model.Geometries[g]
	r := &rim{g: g, centre: geometry.BuiltOn[0], ends: shape.Ends(geometry)}
	b.rims[g] = r
	// A polygon misses its circle by the radius over the square of its corners. Their number
	// is a multiple of four, so that a circle has a node at each of its extremes.
	const quarters = 4
	wanted := mostCorners * math.Sqrt(min(2*b.rest[g].radius/b.size, 1))
	corners := max(quarters*int(math.Ceil(wanted/quarters)), fewestCorners)
	nodes := make([]int, corners+1)
	for i := range nodes {
		nodes[i] = b.node(r.at(float64(i) / float64(corners)))
	}
	b.mark(outlineStyle, g, nodes...)
	b.curves[g] = nodes

	if r.ends != nil {
		b.nodeOf[g] = nodes[corners/2]
		for i, turn := range []float64{math.Pi / 2, -math.Pi / 2} {
			out := b.rest[r.ends[i]].at.minus(b.rest[g].at)
			b.leaving[r.ends[i]] = append(b.leaving[r.ends[i]], out.unit().turned(turn))
		}
		return
	}
	// The name stands at the upper left, where a dimension is least likely to. Those of
	// further circles around the same point stand further round, so as not to be confused.
	const firstName, nextName = 0.375, 0.2
	fraction := math.Mod(firstName+nextName*float64(b.circlesAround[r.centre]), 1)
	b.circlesAround[r.centre]++
	b.nodeOf[g] = nodes[int(fraction*float64(corners))]
	for i := 0; i < corners; i += corners / quarters {
		b.bearsArrow[nodes[i]] = true
		b.centreOf[nodes[i]] = b.nodeOf[r.centre]
	}
}

// at is the spot that lies a fraction of the way along. An arc meets both its ends, even
// in a drawing that has not been solved, where they are not equally far from its centre.
func (r *rim) at(fraction float64) spot {
	return func(p poser) vector {
		centre := p(r.centre).at
		if r.ends == nil {
			return centre.plus(p(r.g).radius, vector{1, 0}.turned(2*math.Pi*fraction))
		}
		from, to := p(r.ends[0]).at.minus(centre), p(r.ends[1]).at.minus(centre)
		radius := from.length() + fraction*(to.length()-from.length())
		return centre.plus(radius, from.unit().turned(fraction*r.sweep(p)))
	}
}

func (r *rim) sweep(p poser) float64 {
	if r.ends == nil {
		return 2 * math.Pi
	}
	return shape.Sweep(p(r.centre).at, p(r.ends[0]).at, p(r.ends[1]).at)
}

// off is the spot that lies some way outside the rim, or inside for less than zero.
func (r *rim) off(fraction, way float64) spot {
	return func(p poser) vector {
		at := r.at(fraction)(p)
		return at.plus(way, at.minus(p(r.centre).at).unit())
	}
}

// The fractions of the way along at which a mark is tried, the best first. Those of a circle start with its diagonals.
var (
	arcStations    = []float64{0.5, 0.35, 0.65, 0.22, 0.78, 0.1, 0.9}
	circleStations = []float64{0.125, 0.875, 0.625, 0.07, 0.18, 0.93, 0.82, 0.57, 0.68, 0.3, 0.45}
)

func (r *rim) stations() []float64 {
	if r.ends == nil {
		return circleStations
	}
	return arcStations
}

// extend continues an arc round its circle to a spot that lies beyond its ends.
func (b *builder) extend(r *rim, to spot) {
	if r.ends == nil {
		return
	}
	turnFrom := func(p poser, end int) float64 { return shape.Sweep(p(r.centre).at, p(r.ends[end]).at, to(p)) }
	onwards, back := turnFrom(b.atRest, 1), 2*math.Pi-turnFrom(b.atRest, 0)
	isWithin := turnFrom(b.atRest, 0) <= r.sweep(b.atRest)
	if isWithin || min(onwards, back)*b.rest[r.g].radius < b.pixel {
		return
	}
	end, turn := 1, onwards
	if back < onwards {
		end, turn = 0, -back
	}
	nodes := make([]int, fewestCorners+1)
	for i := range nodes {
		nodes[i] = b.node(func(p poser) vector {
			// Of the turns that reach the spot, this is the nearest to the one at rest.
			whole := turn + math.Remainder(turnFrom(p, end)-turn, 2*math.Pi)
			centre := p(r.centre).at
			return centre.plus(1, p(r.ends[end]).at.minus(centre).turned(whole*float64(i)/fewestCorners))
		})
	}
	b.mark(leaderStyle, -1, nodes...)
}

// keepsItsRadius reports whether a node on a circle moves just as the centre does, whose arrow then says it all.
func (b *builder) keepsItsRadius(node int, motion field) bool {
	centre, onCircle := b.centreOf[node]
	return onCircle && motion[node].plus(-1, motion[centre]).length() <= slowestArrow*motion[node].length()
}

// tintCurves follows the segments and arcs whose points all lie in a rigid set. A circle may still change its radius.
func (b *builder) tintCurves(set []int, style *Style) {
	isOutside := func(point int) bool {
		_, found := slices.BinarySearch(set, point)
		return !found
	}
	for _, point := range set {
		for _, g := range b.sketched[point] {
			curve := &b.model.Geometries[g]
			if curve.BuiltOn[0] != point || shape.Ends(curve) == nil || slices.ContainsFunc(curve.BuiltOn, isOutside) {
				continue
			}
			// A tint is filled, so it goes there and back to enclose nothing.
			back := slices.Clone(b.curves[g])
			slices.Reverse(back)
			b.mark(style, -1, slices.Concat(b.curves[g], back)...)
		}
	}
}

// isSketched reports whether curves are built on all of some points.
func (b *builder) isSketched(points []int) bool {
	return !slices.ContainsFunc(points, func(g int) bool { return b.sketched[g] == nil })
}
