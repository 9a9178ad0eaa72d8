package scene

import (
	"math"

	"riglint/internal/constraint"
)

// This file draws the dimensions of a sketch as a draughtsman does: thin lines with arrowheads, off the outline.

// Sizes in pixels, chosen by eye.
const (
	// A dimension line stands a whole number of steps off what it measures, up to mostSteps.
	dimensionStep, mostSteps = 17, 16
	// An extension line overshoots the dimension line.
	overshoot = 5
	// clearance is kept on each side of a dimension line, and valueReach around its value.
	clearance, valueReach = 9, 14
	// Arrowheads stand outside a dimension that is shorter than shortestInside.
	shortestInside = 26
	// A radius below leastInside has no room for its value, which goes at the end of a leader outside.
	leastInside, leaderLength = 52, 30
)

// The prices of a dimension's place, in squares of line covered. They are empirical: higher
// ones keep it near what it measures, and lower ones let it go further to dodge other marks.
const (
	pricePerStep, priceOfInward    = 1.2, 6
	priceOfWithin                  = 8
	pricePerStation, priceOfLeader = 0.5, 2
)

// span draws a dimension line with an arrowhead at each end, and keeps room for its value.
func (f *figure) span(style *Style, from, to spot) {
	start, end := f.node(from), f.node(to)
	f.add(style, start, end)
	head := dimensionHead
	if f.seen(from).minus(f.seen(to)).length() < shortestInside {
		head = outerHead
	}
	f.add(head, start, end)
	f.add(head, end, start)
	f.cover(f.valueSquares(from, to), overGlyph)
}

func (f *figure) valueSquares(from, to spot) [][2]int {
	return squaresAround(f.seen(from).plus(1, f.seen(to)).times(0.5), valueReach)
}

// costOfLine is what a line would cover or run close beside.
func (f *figure) costOfLine(from, to spot) (cost float64) {
	start, end := f.seen(from), f.seen(to)
	across := end.minus(start).unit().turned(math.Pi / 2)
	for _, aside := range []float64{-clearance, -clearance / 2.0, 0, clearance / 2.0, clearance} {
		cost += f.costOf(squaresAlong(start.plus(aside, across), end.plus(aside, across)))
	}
	return cost / 2
}

// across is a unit vector that is square to a changing direction, and at rest is seen to be so.
func (b *builder) across(along spot) spot {
	atRest := along(b.atRest)
	seen := b.usual.Apply(atRest.inSpace())
	aside := b.offPaper(vector{seen[1], seen[0]}).without(atRest).unit()
	if b.dim == 2 {
		return func(p poser) vector { return along(p).turned(math.Pi / 2) }
	}
	return func(p poser) vector { return aside.carried(atRest, along(p)) }
}

func directionOf(from, to spot) spot {
	return func(p poser) vector { return to(p).minus(from(p)).unit() }
}

// dimensionBeside measures between the first two operands along a direction. Its line
// stands to one side of both, and an extension line runs out to it from each.
func (f *figure) dimensionBeside(style *Style, along spot) {
	f.value = shortNumber(f.Value)
	across := f.across(along)
	first, second := pointAt(f.Operands[0]), pointAt(f.Operands[1])
	// end is where an operand's extension line is, some pixels to one side of both operands.
	end := func(operand spot, pixels float64) spot {
		return func(p poser) vector {
			out := across(p).times(math.Copysign(1, pixels))
			chord := second(p).minus(first(p))
			start := first(p).plus(max(chord.dot(out), 0)+math.Abs(pixels)*f.pixel, out)
			return start.plus(operand(p).minus(first(p)).dot(along(p)), along(p))
		}
	}
	middle := first(f.atRest).plus(1, second(f.atRest)).times(0.5)
	outward := 1.0
	if middle.minus(f.centre).dot(across(f.atRest)) < -f.pixel {
		outward = -1
	}
	// The choices go out and in by turns. The first step is left to the badges.
	offset := func(i int) float64 { return outward * float64(1-i%2*2) * float64(2+i/2) * dimensionStep }
	best := offset(f.cheapest(2*mostSteps, func(i int) float64 {
		from, to := end(first, offset(i)), end(second, offset(i))
		price := pricePerStep*float64(i/2) + priceOfInward*float64(i%2)
		if f.isAmongGeometry(f.seen(from).plus(1, f.seen(to)).times(0.5)) {
			price += priceOfWithin
		}
		return price + f.costOfLine(from, to) + f.costOf(f.valueSquares(from, to))
	}))
	f.span(style, end(first, best), end(second, best))
	for i, operand := range []spot{first, second} {
		f.mark(extensionStyle, -1, f.point(i), f.node(end(operand, best+math.Copysign(overshoot, best))))
	}
}

func (f *figure) AxisGap() {
	axis := axisVector(f.dim, f.Axes[0])
	f.dimensionBeside(dimensionStyle, func(poser) vector { return axis })
}

func (f *figure) rim(operand int) *rim { return f.rims[f.Operands[operand]] }

// Radius runs from the centre, or right across, where there is room. Otherwise it points at the rim from outside.
func (f *figure) Radius(across bool) {
	r := f.rim(0)
	f.sign = "R"
	if across {
		f.sign = "Ø"
	}
	f.value = f.sign + shortNumber(f.Value)
	stations, centre := r.stations(), pointAt(r.centre)
	lacksRoom := f.rest[r.g].radius < leastInside*f.pixel || constraint.HasFormula(&f.model.Constraints[f.index])
	opposite := func(s spot) spot {
		return func(p poser) vector { return centre(p).times(2).minus(s(p)) }
	}
	// The choices are inside at each station, and then outside at each. Every line
	// meets the rim and every inner one the centre, so those parts are left out of the cost.
	best := f.cheapest(2*len(stations), func(i int) float64 {
		station := stations[i%len(stations)]
		price := pricePerStation * float64(i%len(stations))
		if i >= len(stations) {
			value := squaresAround(f.seen(r.off(station, (leaderLength+valueReach)*f.pixel)), valueReach)
			return price + priceOfLeader + f.costOf(value) + f.costOfLine(r.off(station, clearance*f.pixel), r.off(station, leaderLength*f.pixel))
		}
		if lacksRoom {
			return math.Inf(1)
		}
		from, to := r.off(station, 2*clearance*f.pixel-f.rest[r.g].radius), r.off(station, -clearance*f.pixel)
		if across {
			price += f.costOfLine(opposite(from), opposite(to))
		}
		return price + f.costOfLine(from, to) + f.costOf(f.valueSquares(from, to))
	})
	station := stations[best%len(stations)]
	tip, tail := f.node(r.at(station)), f.nodeOf[r.centre]
	if best >= len(stations) {
		tail = f.node(r.off(station, leaderLength*f.pixel))
		f.anchor = []int{tail}
		f.cover(squaresAround(f.seen(r.off(station, (leaderLength+valueReach)*f.pixel)), valueReach), overGlyph)
	} else {
		f.anchor = []int{tail, tip}
		f.cover(f.valueSquares(centre, r.at(station)), overGlyph)
		if across {
			tail = f.node(opposite(r.at(station)))
			f.add(dimensionStyle, tail, tip)
			f.add(dimensionHead, tail, tip)
			f.add(dimensionHead, tip, tail)
			f.extend(r, opposite(r.at(station)))
			return
		}
	}
	f.add(dimensionStyle, tail, tip)
	f.add(dimensionHead, tip, tail)
}

// AlongArc is a second arc outside the first.
func (f *figure) AlongArc() {
	f.value = shortNumber(f.Value)
	r := f.rim(0)
	line := func(choice int) (spots []spot) {
		for i := range fewestCorners + 1 {
			spots = append(spots, r.off(float64(i)/fewestCorners, float64(2+choice)*dimensionStep*f.pixel))
		}
		return spots
	}
	best := f.cheapest(mostSteps, func(choice int) float64 {
		cost := pricePerStep * float64(choice)
		for _, s := range line(choice) {
			cost += f.costOf(squaresAround(f.seen(s), clearance/2.0))
		}
		return cost
	})
	var nodes []int
	for _, s := range line(best) {
		nodes = append(nodes, f.node(s))
	}
	const middle, last = fewestCorners / 2, fewestCorners
	f.anchor = []int{nodes[middle-1], nodes[middle+1]}
	f.add(dimensionStyle, nodes...)
	f.add(dimensionHead, nodes[0], nodes[1])
	f.add(dimensionHead, nodes[last], nodes[last-1])
	f.cover(squaresAround(f.onPaper(f.Nodes[nodes[middle]]), valueReach), overGlyph)
	for i, end := range r.ends {
		f.mark(extensionStyle, -1, f.nodeOf[end], f.node(r.off(float64(i), float64((2+best)*dimensionStep+overshoot)*f.pixel)))
	}
}

func (f *figure) RimGap(glyph *constraint.Glyph) {
	from, to := f.nearestPlaces()
	switch {
	case glyph != nil:
		f.add(f.stylesOf(glyph).badge, f.waitingNode(f.besidePlace(to)))
	case !f.Relation:
		f.value = shortNumber(f.Value)
		f.span(dimensionStyle, from, to)
	case f.Origin != constraint.Written && f.rim(1).ends != nil:
		// That an arc passes through its own ends needs no saying.
		f.add(unseenStyle, f.point(0))
	default:
		f.add(onStyle, f.point(0))
	}
	for operand, place := range []spot{from, to} {
		if r := f.rim(operand); r != nil {
			f.extend(r, place)
		} else if line := f.flat(operand); line != nil {
			f.leader(line, place)
		}
	}
}

// nearestPlaces are where the first operand, and the rim of the second, come nearest to each other.
func (f *figure) nearestPlaces() (from, to spot) {
	first, second := f.rim(0), f.rim(1)
	centre := pointAt(second.centre)
	from = pointAt(f.Operands[0])
	line := f.flat(0)
	if line != nil {
		from = func(p poser) vector { return line.foot(p, centre(p)) }
	}
	towards := directionOf(centre, from)
	isCentral := from(f.atRest).minus(centre(f.atRest)).length() <= f.model.Tolerance
	switch {
	case isCentral && line != nil:
		towards = func(p poser) vector { return p(line.g).axis }
	case isCentral:
		// Any direction is as near as any other.
		stations := second.stations()
		best := f.cheapest(len(stations), func(i int) float64 { return f.costOfLine(centre, second.at(stations[i])) })
		towards = directionOf(centre, second.at(stations[best]))
	}
	onRim := func(r *rim, side float64) spot {
		return func(p poser) vector { return p(r.centre).at.plus(side*p(r.g).radius, towards(p)) }
	}
	if first == nil {
		return from, onRim(second, 1)
	}
	// The first circle lies inside the second, outside it, or around it.
	least := math.Inf(1)
	for _, sides := range [][2]float64{{1, 1}, {-1, 1}, {-1, -1}} {
		a, b := onRim(first, sides[0]), onRim(second, sides[1])
		if gap := a(f.atRest).minus(b(f.atRest)).length(); gap < least-tie*f.pixel {
			from, to = a, b
			least = gap
		}
	}
	return from, to
}
