package scene

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// A body has no outline of its own. It is drawn as a link: a bar or a plate through its
// anchors, which are the places of its joints and of the geometry that it carries.

// The sizes of what shows a turn that moves no anchor, as shares of the spacing. They are chosen by eye.
const armLength, finHeight = 0.5, 0.15

// linkage is what the builder knows of the bodies and joints.
type linkage struct {
	links map[int]*link
	// seats is keyed by constraint, and labelled by the joint's label.
	seats    map[int]*seat
	labelled map[string]*seat
	// edges holds the nodes at the ends of each bar, and of each side of a plate.
	edges   [][2]int
	symbols map[*constraint.Symbol]*Style
}

// link is a body as it is drawn.
type link struct {
	g      int
	ground bool
	// anchors has those of its joints first, one for each of its seats.
	anchors []anchor
	seats   []*seat
	// colour is its index in linkStyles, or -1 before it has one.
	colour int
	// name is the index of its label.
	name int
	// moves is true where some mechanism moves it.
	moves bool
}

// anchor is a place of the drawing that moves with a body, and its node.
type anchor struct {
	drawn vector
	node  int
}

func (b *builder) isBody(g int) bool { return shape.Offers(&b.model.Geometries[g], shape.AsBody) }

func (b *builder) placement(p poser, body int) shape.Placement {
	pose := p(body)
	return shape.PlacementOf(&b.model.Geometries[body], shape.Pose{At: pose.at, Frame: pose.frame})
}

// onBody is the spot to which a body takes a place of the drawing.
func (b *builder) onBody(body int, drawn vector) spot {
	return func(p poser) vector {
		placement := b.placement(p, body)
		return shape.Coordinates(placement.Place(shape.InSpace(drawn)), b.dim)
	}
}

// turnedWith is where a body takes a direction that it has at rest.
func (b *builder) turnedWith(p poser, body int, atRest vector) vector {
	drawn := b.placement(b.atRest, body).Rotation.Undo(shape.InSpace(atRest))
	return shape.Coordinates(b.placement(p, body).Rotation.Of(drawn), b.dim)
}

// jointPlaces gives where the joints that have a place are at rest, and about how long their links are.
func (b *builder) jointPlaces() (places []pose, lengths []float64) {
	for i := range b.model.Constraints {
		c := &b.model.Constraints[i]
		if !constraint.IsJoint(c) || c.Joint.At == nil {
			continue
		}
		for _, body := range c.Operands {
			at := b.onBody(body, c.Joint.At)(b.atRest)
			places = append(places, pose{at: at})
			// The origin of a bar is at its middle.
			if length := 2 * at.minus(b.rest[body].at).length(); length > b.model.Tolerance {
				lengths = append(lengths, length)
			}
		}
	}
	return places, lengths
}

// addLinkage places the joints, whose nodes count among the points, and draws the bodies.
func (b *builder) addLinkage() {
	b.linkage = linkage{links: map[int]*link{}, seats: map[int]*seat{}, labelled: map[string]*seat{}, symbols: map[*constraint.Symbol]*Style{}}
	for g := range b.model.Geometries {
		if b.isBody(g) {
			b.links[g] = &link{g: g, colour: -1}
		}
	}
	if len(b.links) == 0 {
		return
	}
	for i := range b.model.Constraints {
		if c := &b.model.Constraints[i]; c.Fixes() && b.links[c.Operands[0]] != nil {
			b.links[c.Operands[0]].ground = true
		}
	}
	if b.solved() {
		b.findMovingLinks()
	}
	b.addSeats()
	for g := range b.model.Geometries {
		if s := &b.model.Geometries[g]; s.Carried && !b.isCurve(g) {
			b.anchorGeometry(g)
		}
	}
	for g := range b.model.Geometries {
		if l := b.links[g]; l != nil {
			b.addLink(l)
		}
	}
}

func (b *builder) findMovingLinks() {
	for _, mechanism := range b.facts.Mechanisms {
		for _, g := range mechanism.Moving {
			if l := b.links[g]; l != nil {
				l.moves = true
			}
		}
	}
}

func (b *builder) anchorGeometry(g int) {
	l := b.links[shape.BodyOf(b.model.Geometries, g)]
	drawn := b.vector(b.model.Geometries[g].At)
	if b.isPoint(g) {
		l.anchors = append(l.anchors, anchor{drawn, b.nodeOf[g]})
		return
	}
	l.anchors = append(l.anchors, b.newAnchor(l, drawn))
}

func (b *builder) newAnchor(l *link, drawn vector) anchor {
	return anchor{drawn, b.node(b.onBody(l.g, drawn))}
}

func (b *builder) addLink(l *link) {
	geometry := &b.model.Geometries[l.g]
	if len(l.anchors) == 0 {
		l.anchors = []anchor{b.newAnchor(l, geometry.At)}
	}
	corners, isFlat := b.cornersOf(l.anchors)
	if !l.ground {
		for _, corner := range corners {
			b.bearsArrow[corner.node] = true
		}
		b.chooseColour(l)
		corners = b.showSpin(l, corners)
	}
	middle := make(vector, b.dim)
	nodes := make([]int, len(corners))
	for i, corner := range corners {
		middle = middle.plus(1/float64(len(corners)), corner.drawn)
		nodes[i] = corner.node
	}
	hub := b.newAnchor(l, middle).node
	b.nodeOf[l.g] = hub
	label := Label{Text: geometry.Name, Nodes: []int{hub}, Colour: Ink, Name: true}
	if len(nodes) == 2 {
		label.Nodes = nodes
	}
	l.name = len(b.Labels)
	b.Labels = append(b.Labels, label)

	switch {
	case !isFlat:
		for _, node := range nodes {
			b.addBars(l, hub, node)
		}
	case len(nodes) > 2:
		if !l.ground {
			b.mark(linkStyles[l.colour].plate, l.g, nodes...)
		}
		b.addBars(l, append(nodes, nodes[0])...)
	default:
		b.addBars(l, nodes[0], nodes[len(nodes)-1])
	}
	if !l.ground {
		b.mark(linkIcon, l.g, hub)
	}
}

// addBars joins some nodes of a link, each to the next.
func (b *builder) addBars(l *link, nodes ...int) {
	for i, node := range nodes[1:] {
		b.edges = append(b.edges, [2]int{nodes[i], node})
	}
	if l.ground {
		b.mark(groundLine, l.g, nodes...)
		return
	}
	b.mark(linkStyles[l.colour].rim, l.g, nodes...)
	b.mark(linkStyles[l.colour].core, l.g, nodes...)
	b.mark(linkSpine, l.g, nodes...)
}

// chooseColour takes the next colour that no link joined to this one has, if there is such a colour.
func (b *builder) chooseColour(l *link) {
	l.colour = l.g % len(linkStyles)
	isTaken := func(s *seat) bool { return s.holder.colour == s.rider.colour }
	for range linkStyles {
		if slices.ContainsFunc(l.seats, isTaken) {
			l.colour = (l.colour + 1) % len(linkStyles)
		}
	}
}

// cornersOf gives the convex hull of some anchors, in order: one for a place, and two for a bar.
// If they lie in no one plane, it gives them all.
func (b *builder) cornersOf(anchors []anchor) (corners []anchor, isFlat bool) {
	slack := leastCorner * b.Spacing
	start := anchors[0].drawn
	// Each axis leads to the anchor that is farthest from the span of the axes before it.
	var axes []vector
	for range b.dim {
		farthest := make(vector, b.dim)
		for _, a := range anchors {
			away := a.drawn.minus(start)
			for _, axis := range axes {
				away = away.without(axis)
			}
			if away.length() > farthest.length()+slack {
				farthest = away
			}
		}
		if farthest.length() > 0 {
			axes = append(axes, farthest.unit())
		}
	}
	switch {
	case len(axes) == 0:
		return anchors[:1], true
	case len(axes) > 2:
		return anchors, false
	}
	flat := make([][2]float64, len(anchors))
	for i, a := range anchors {
		for k, axis := range axes {
			flat[i][k] = a.drawn.minus(start).dot(axis)
		}
	}
	for _, i := range hull(flat, slack) {
		corners = append(corners, anchors[i])
	}
	return corners, true
}

// showSpin makes a turn visible that would move none of a link's corners, unless a joint of the link
// forbids it. A link that is one place gets an arm, which is a further corner, and a bar that moves in space gets a fin.
func (b *builder) showSpin(l *link, corners []anchor) []anchor {
	from, to := corners[0].drawn, corners[len(corners)-1].drawn
	axis := r3.Vec{Z: 1}
	switch {
	case len(corners) > 2, len(corners) == 2 && (!b.Spatial || !l.moves):
		return corners
	case len(corners) == 2:
		axis = shape.InSpace(to.minus(from).unit())
	case b.Spatial && len(l.seats) > 0 && l.seats[0].Axis != nil:
		axis = shape.InSpace(l.seats[0].Axis)
	}
	if slices.ContainsFunc(l.seats, func(s *seat) bool { return !s.turnsAbout(axis) }) {
		return corners
	}
	out := axisVector(b.dim, 0)
	if b.Spatial {
		out, _ = tangents(shape.Coordinates(axis, b.dim), axisVector(b.dim, 2))
	}
	if len(corners) == 1 {
		tip := b.newAnchor(l, from.plus(armLength*b.Spacing, out))
		b.bearsArrow[tip.node] = true
		return []anchor{corners[0], tip}
	}
	// The fin stands on the middle of the bar, clear of the joints at its ends.
	const finStart, finEnd = 0.36, 0.64
	corner := func(station, height float64) int {
		return b.newAnchor(l, from.plus(station, to.minus(from)).plus(height*b.Spacing, out)).node
	}
	fin := []int{corner(finStart, 0), corner(finStart, finHeight), corner(finEnd, finHeight), corner(finEnd, 0)}
	b.bearsArrow[fin[1]] = true
	b.bearsArrow[fin[2]] = true
	b.mark(linkStyles[l.colour].plate, l.g, fin...)
	return corners
}

// standOnGround puts a foot under each joint of a fixed body, or if it has none, under its first few anchors.
func (f *figure) standOnGround(l *link) {
	const mostBareFeet = 3
	feet := l.anchors[:min(len(l.anchors), mostBareFeet)]
	if len(l.seats) > 0 {
		feet = l.anchors[:len(l.seats)]
	}
	taken := map[Vec]bool{}
	for i, foot := range feet {
		if taken[f.Nodes[foot.node]] {
			continue
		}
		taken[f.Nodes[foot.node]] = true
		var busy []vector
		if i < len(l.seats) {
			busy = f.leavingSeat(l.seats[i])
		}
		side := f.offPaper(footSide(busy))
		sole := f.node(func(p poser) vector { return f.spots[foot.node](p).plus(groundStyle.Offset+groundStyle.Reach, side) })
		f.add(groundStyle, foot.node, sole)
		if i == 0 {
			// Between its feet, the name of the ground would be taken for that of a link.
			f.Labels[l.name].Nodes = []int{sole}
		}
	}
}

// footSide is the first way on the paper, from down and up to left and right, that is clear of some unit vectors.
func footSide(busy []vector) vector {
	// A foot is about 25 degrees wide each way, and a link needs some more: about 40 in all.
	const blockingCosine = 0.76
	sides := []vector{{0, -1}, {0, 1}, {-1, 0}, {1, 0}}
	for _, side := range sides {
		if !slices.ContainsFunc(busy, func(way vector) bool { return way.dot(side) > blockingCosine }) {
			return side
		}
	}
	return sides[0]
}

// isOnOneBody reports whether one body carries all of some geometry.
func (b *builder) isOnOneBody(geometries []int) bool {
	body := shape.BodyOf(b.model.Geometries, geometries[0])
	return b.isBody(body) && !slices.ContainsFunc(geometries, func(g int) bool { return shape.BodyOf(b.model.Geometries, g) != body })
}
