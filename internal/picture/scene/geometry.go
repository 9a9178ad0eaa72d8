package scene

import (
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/shape"
)

// The size of the drawn piece of a flat, chosen by eye. Shares are of the model's size.
const (
	// It reaches at least this far from its origin: less where tied points give it a length.
	leastReachTied, leastReachLoose = 0.3, 0.35
	// It overhangs its tied points by a share, but at most a share of the spacing.
	overhangOfSize, overhangOfSpacing = 0.12, 0.4
)

// flat is the piece of a line or hyperplane that is drawn. It spans the feet of
// the points that are tied to it, and travels with them.
type flat struct {
	*builder
	g int
	// tied are the points on it or at a distance from it. offset is true if there are any of the second kind.
	tied   []int
	offset bool
	// u runs along a line. u and v span a plane. They and the ranges along them are those at rest.
	u, v      vector
	low, high [2]float64
	// outline holds the nodes that are drawn, and slots counts the places that have been tried for badges.
	outline []int
	slots   int
}

func (b *builder) addGeometries() {
	for g, geometry := range b.model.Geometries {
		b.Elements = append(b.Elements, Element{shape.Noun(&geometry) + " " + geometry.Name, geometry.Span.Line})
		if shape.Offers(&geometry, shape.AsAxis) {
			b.flats[g] = &flat{builder: b, g: g}
			continue
		}
		if b.isCurve(g) || b.isBody(g) {
			continue
		}
		b.nodeOf[g] = b.node(pointAt(g))
		b.bearsArrow[b.nodeOf[g]] = true
		b.mark(pointStyle, g, b.nodeOf[g])
		b.Labels = append(b.Labels, Label{Text: geometry.Name, Nodes: []int{b.nodeOf[g]}, Colour: Ink, Name: true})
	}
	b.points = len(b.Nodes)
	b.addLinkage()
	for i := range b.model.Constraints {
		if c := &b.model.Constraints[i]; len(c.Operands) == 2 && b.isPoint(c.Operands[0]) && b.flats[c.Operands[1]] != nil {
			f := b.flats[c.Operands[1]]
			f.tied = append(f.tied, c.Operands[0])
			f.offset = f.offset || !b.touches(c)
		}
	}
	for g := range b.model.Geometries {
		if b.isCurve(g) {
			b.addCurve(g)
		} else if f := b.flats[g]; f != nil {
			f.draw()
		}
	}
}

func pointAt(g int) spot { return func(p poser) vector { return p(g).at } }

func (b *builder) flatIsLine(g int) bool {
	return b.dim == 2 || shape.Offers(&b.model.Geometries[g], shape.AsLine)
}

// touches reports whether a constraint from a point holds it on a line or hyperplane.
func (b *builder) touches(c *analysis.Constraint) bool {
	point, f := c.Operands[0], b.flats[c.Operands[1]]
	if c.Stated {
		return c.Value <= b.model.Tolerance
	}
	return f.foot(b.atRest, b.rest[point].at).minus(b.rest[point].at).length() <= b.model.Tolerance
}

// foot is the point of the flat that is nearest to x.
func (f *flat) foot(p poser, x vector) vector {
	pose := p(f.g)
	away := x.minus(pose.at)
	if shape.Offers(&f.model.Geometries[f.g], shape.AsSpaceLine) {
		return pose.at.plus(away.dot(pose.axis), pose.axis)
	}
	return x.plus(-away.dot(pose.axis), pose.axis)
}

// origin is the foot of the middle of the first few tied points, or else of the model. On a body it is where the flat is declared.
func (f *flat) origin(p poser) vector {
	if f.isCurve(f.g) {
		return p(f.g).at
	}
	if geometry := &f.model.Geometries[f.g]; geometry.Carried {
		return f.onBody(shape.BodyOf(f.model.Geometries, f.g), geometry.At)(p)
	}
	if len(f.tied) == 0 {
		return f.foot(p, f.foot(f.atRest, f.centre))
	}
	// Every node of the flat follows these points, so their number bounds the work of a frame.
	const mostFollowed = 16
	tied := f.tied[:min(len(f.tied), mostFollowed)]
	middle := make(vector, f.dim)
	for _, g := range tied {
		middle = middle.plus(1/float64(len(tied)), p(g).at)
	}
	return f.foot(p, middle)
}

// along is a line's direction.
func (f *flat) along(p poser) vector { return f.follow(p, f.u) }

// follow turns a direction at rest as the flat turns: with its body, or else as little as its axis needs.
func (f *flat) follow(p poser, direction vector) vector {
	if f.model.Geometries[f.g].Carried {
		return f.turnedWith(p, shape.BodyOf(f.model.Geometries, f.g), direction)
	}
	return direction.carried(f.rest[f.g].axis, p(f.g).axis)
}

// at is the spot that lies the fractions s and t of the way across the drawn piece.
func (f *flat) at(s, t float64) spot {
	return func(p poser) vector {
		x := f.origin(p).plus(f.low[0]+s*(f.high[0]-f.low[0]), f.along(p))
		return x.plus(f.low[1]+t*(f.high[1]-f.low[1]), f.follow(p, f.v))
	}
}

// slotPlaces are fractions of the way across the drawn piece: the middle first, and then scattered about it.
var slotPlaces = [][2]float64{{0.5, 0.5}, {0.36, 0.36}, {0.64, 0.64}, {0.26, 0.6}, {0.74, 0.4}, {0.43, 0.7}, {0.57, 0.3}}

// slot is a place for one more badge or dimension, clear of the tied points and of the latest badges.
func (f *flat) slot() (s spot) {
	const mostAvoided = 64
	avoided := slices.Clone(f.badges[max(len(f.badges)-mostAvoided, 0):])
	for _, g := range f.tied[:min(len(f.tied), mostAvoided)] {
		avoided = append(avoided, f.rest[g].at)
	}
	var at vector
	for range slotPlaces {
		place := slotPlaces[f.slots%len(slotPlaces)]
		f.slots++
		s = f.at(place[0], place[1])
		at = s(f.atRest)
		if !slices.ContainsFunc(avoided, func(other vector) bool { return at.minus(other).length() < f.overhang()/3 }) {
			break
		}
	}
	f.badges = append(f.badges, at)
	return s
}

func (f *flat) draw() {
	f.chooseAxes()
	feet := f.span()
	label := Label{Text: f.model.Geometries[f.g].Name, Colour: sheet, Name: true}
	ring := hull(feet, leastCorner*f.size)
	switch {
	case f.flatIsLine(f.g):
		f.outline = []int{f.node(f.end(-1)), f.node(f.end(1))}
		f.mark(lineStyle, f.g, f.outline...)
		label.Nodes = f.outline[1:]
	case f.dim == 3 && !f.offset && len(ring) >= 3:
		// An outline under bars would fill the gaps of their dashes.
		style := faceStyle
		for k, i := range ring {
			f.outline = append(f.outline, f.nodeOf[f.tied[i]])
			if !slices.Contains(f.neighbours[f.tied[i]], f.tied[ring[(k+1)%len(ring)]]) {
				style = planeStyle
			}
		}
		f.mark(style, f.g, f.outline...)
		f.shrinkTo(feet)
		label.Nodes = f.outline
	default:
		f.outline = []int{f.node(f.at(0, 0)), f.node(f.at(1, 0)), f.node(f.at(1, 1)), f.node(f.at(0, 1))}
		f.mark(map[bool]*Style{true: planeStyle, false: hyperStyle}[f.dim == 3], f.g, f.outline...)
		label.Nodes = f.outline[2:3]
	}
	f.Labels = append(f.Labels, label)
	if pinned := len(ring) >= 3 || len(ring) == 2 && f.flatIsLine(f.g); !pinned {
		for _, node := range f.outline {
			f.bearsArrow[node] = true
		}
	}
}

func (f *flat) chooseAxes() {
	axis := f.rest[f.g].axis
	f.v = make(vector, f.dim)
	switch {
	case f.dim == 2:
		f.u = vector{axis[1], -axis[0]}
	case f.flatIsLine(f.g):
		f.u = axis
	default:
		f.u, f.v = tangents(axis)
		return
	}
	// A fitted line's sign is arbitrary, and decides at which end its name stands.
	// A unit vector of up to 16 coordinates has one of at least 1/4.
	const clearCoordinate = 0.1
	if leading := slices.IndexFunc(f.u, func(x float64) bool { return math.Abs(x) > clearCoordinate }); f.u[leading] < 0 {
		f.u = f.u.times(-1)
	}
}

// span sets the ranges, and returns the feet of the tied points along u and v.
func (f *flat) span() [][2]float64 {
	origin := f.origin(f.atRest)
	feet := make([][2]float64, len(f.tied))
	for i, g := range f.tied {
		away := f.rest[g].at.minus(origin)
		feet[i] = [2]float64{away.dot(f.u), away.dot(f.v)}
	}
	least := min(leastReachTied*f.size, f.Spacing/2)
	if len(f.tied) < 2 {
		least = leastReachLoose * f.size
	}
	for k := range 2 {
		f.low[k], f.high[k] = -least, least
		for _, foot := range feet {
			f.low[k], f.high[k] = min(f.low[k], foot[k]-f.overhang()), max(f.high[k], foot[k]+f.overhang())
		}
	}
	return feet
}

func (f *flat) overhang() float64 { return min(overhangOfSize*f.size, overhangOfSpacing*f.Spacing) }

// shrinkTo keeps the slots of a face within its corners.
func (f *flat) shrinkTo(feet [][2]float64) {
	radius := 0.0
	for _, foot := range feet {
		radius += math.Hypot(foot[0], foot[1]) / float64(len(feet))
	}
	// That is about the square inscribed in the circle of their mean radius.
	const inscribed = 0.7
	half := inscribed * radius
	f.low, f.high = [2]float64{-half, -half}, [2]float64{half, half}
}

// end is one end of a line. It grows to keep under a point that slides along it.
func (f *flat) end(side float64) spot {
	return func(p poser) vector {
		origin, along := f.origin(p), f.along(p).times(side)
		reach := max(side*f.low[0], side*f.high[0])
		for _, g := range f.tied {
			reach = max(reach, p(g).at.minus(origin).dot(along)+f.overhang())
		}
		return origin.plus(reach, along)
	}
}
