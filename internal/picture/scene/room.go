package scene

import "math"

// This file finds room for the marks of a sketch, which stand beside what they are about.
// A scene has no pixels, so sizes here are in those that a still picture is likely to have.

const (
	// The part fills about so many pixels of a still picture, once its dimensions are around it.
	likelyWidth, likelyHeight = 580, 440
	// leastSpacing draws the marks of a dense model in, so that each stays by its own geometry.
	leastSpacing = 30
	// square is the side of one square of the map, in pixels.
	square = 4
	// mostSquares bounds the work on one line.
	mostSquares = 200
	// What a square costs to cover: hiding a glyph or a value is far worse than crossing a line.
	overLine, overGlyph = 1, 6
	// tie keeps the last bit of a result from choosing between places, or between squares.
	tie = 1e-4
)

// room maps what has been drawn, as seen from the usual side.
type room struct {
	costs map[[2]int]float64
	// mapped counts the marks of each layer that are on the map.
	mapped map[int]int
	// waiting are the badges that choose last, since they have the most places to choose from.
	waiting []waitingBadge
	// unsettled holds their nodes.
	unsettled map[int]bool
}

type waitingBadge struct {
	node   int
	places []spot
}

// usualProjection is the camera for placing marks, since the real one is chosen after them.
func (b *builder) usualProjection() Projection {
	if b.Spatial {
		return View{azimuths[0], elevations[0]}.projection()
	}
	return b.Projection()
}

// measurePixel sets the length of a pixel, and the box around the geometry, from the nodes so far.
func (b *builder) measurePixel() {
	b.usual = b.usualProjection()
	b.pixel = 1
	low, high := vector{0, 0}, vector{0, 0}
	for i, node := range b.Nodes {
		for k, x := range b.onPaper(node) {
			if i == 0 {
				low[k], high[k] = x, x
			}
			low[k], high[k] = min(low[k], x), max(high[k], x)
		}
	}
	b.pixel = b.Spacing / leastSpacing
	if fitted := max((high[0]-low[0])/likelyWidth, (high[1]-low[1])/likelyHeight); fitted > 0 {
		b.pixel = min(b.pixel, fitted)
	}
	b.low, b.high = low.times(1/b.pixel), high.times(1/b.pixel)
}

// isAmongGeometry reports whether a place on the paper lies in the box around the geometry.
func (b *builder) isAmongGeometry(at vector) bool {
	return b.low[0] < at[0] && at[0] < b.high[0] && b.low[1] < at[1] && at[1] < b.high[1]
}

// onPaper is where a position is seen, in pixels from the centre, with y upwards.
func (b *builder) onPaper(at Vec) vector {
	seen := b.usual.Apply(at.plus(-1, b.centre.inSpace()))
	return vector{seen[0] / b.pixel, -seen[1] / b.pixel}
}

// offPaper is the displacement that is seen as some pixels.
func (b *builder) offPaper(pixels vector) vector {
	shift := Vec{}.plus(pixels[0]*b.pixel, b.usual[0]).plus(-pixels[1]*b.pixel, b.usual[1])
	return b.vector(shift[:])
}

func (b *builder) seen(s spot) vector { return b.onPaper(s(b.atRest).inSpace()) }

func squareAt(x, y float64) [2]int {
	return [2]int{int(math.Floor(x/square + tie)), int(math.Floor(y/square + tie))}
}

// squaresAround lists the squares within some pixels of a place, each way.
func squaresAround(at vector, reach float64) (squares [][2]int) {
	low, high := squareAt(at[0]-reach, at[1]-reach), squareAt(at[0]+reach, at[1]+reach)
	for i := range high[0] - low[0] + 1 {
		for j := range high[1] - low[1] + 1 {
			squares = append(squares, [2]int{low[0] + i, low[1] + j})
		}
	}
	return squares
}

func squaresAlong(from, to vector) (squares [][2]int) {
	way := to.minus(from)
	steps := min(math.Floor(way.length()/square+tie)+1, mostSquares)
	for i := 0.0; i <= steps; i++ {
		squares = append(squares, squareAt(from[0]+way[0]*i/steps, from[1]+way[1]*i/steps))
	}
	return squares
}

func (b *builder) cover(squares [][2]int, cost float64) {
	for _, s := range squares {
		b.room.costs[s] = max(b.room.costs[s], cost)
	}
}

func (b *builder) costOf(squares [][2]int) (sum float64) {
	for _, s := range squares {
		sum += b.room.costs[s]
	}
	return sum
}

// mapMarks brings the map up to date. A model without such marks never pays for it.
func (b *builder) mapMarks() {
	for i := range b.layers {
		layer := &b.layers[i]
		for _, mark := range layer.Marks[b.room.mapped[i]:] {
			if !layer.Backdrop && !b.room.unsettled[mark.Nodes[0]] {
				b.mapMark(&layer.Style, mark.Nodes)
			}
		}
		b.room.mapped[i] = len(layer.Marks)
	}
}

func (b *builder) mapMark(style *Style, nodes []int) {
	at := b.onPaper(b.Nodes[nodes[0]])
	if style.Glyph == "" {
		for _, node := range nodes[1:] {
			next := b.onPaper(b.Nodes[node])
			b.cover(squaresAlong(at, next), overLine)
			at = next
		}
		return
	}
	if style.Offset > 0 {
		at = at.plus(style.Offset, b.onPaper(b.Nodes[nodes[1]]).minus(at).unit())
	}
	b.cover(squaresAround(at, style.Reach), overGlyph)
}

// cheapest is the index of the choice that costs least, and of equals the first.
func (b *builder) cheapest(choices int, cost func(i int) float64) (best int) {
	b.mapMarks()
	least := math.Inf(1)
	for i := range choices {
		if c := cost(i); c < least-tie {
			best, least = i, c
		}
	}
	return best
}

// waitingNode is a node that settleBadges will put at one of some places, which all follow the same geometries.
func (b *builder) waitingNode(places []spot) int {
	node := b.node(places[0])
	b.room.waiting = append(b.room.waiting, waitingBadge{node, places})
	b.room.unsettled[node] = true
	return node
}

// settleBadges puts each waiting badge at the emptiest of its places.
func (b *builder) settleBadges() {
	// A badge is worth moving one place down its list to clear a third of a square of line.
	const pricePerPlace = 0.3
	for _, badge := range b.room.waiting {
		tile := func(i int) [][2]int { return squaresAround(b.seen(badge.places[i]), badgeReach) }
		best := b.cheapest(len(badge.places), func(i int) float64 { return b.costOf(tile(i)) + pricePerPlace*float64(i) })
		b.cover(tile(best), overGlyph)
		b.spots[badge.node] = badge.places[best]
		b.Nodes[badge.node] = b.rounded(badge.places[best](b.atRest).inSpace())
	}
}
