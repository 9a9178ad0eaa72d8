package svg

import (
	"math"

	"riglint/internal/picture/scene"
)

// cell is the side of a square of the map of what is drawn, in pixels.
const cell = 3

// The cost to a label of covering a square. One that would cover another label or a glyph is not placed.
const (
	overLine = 1
	blocked  = 255
)

// Among many labels, one that is nearly as wide as the points are apart could belong to either, and is left out.
const manyLabels, leastBetween = 40, 22

// The prices of a label's place, in squares of line covered. They are empirical:
// higher ones keep a label at its first choice, and lower ones let it dodge more lines.
const (
	pricePerRing, pricePerSide    = 4, 0.1   // around a spot
	pricePerStation, priceOfUnder = 1.1, 0.5 // along a line
	// A square of line that is within nearGap pixels of the label costs priceOfNear.
	nearGap, priceOfNear = 4, 0.3
)

// lineGap is the pixels between a line and its label.
const lineGap = 7

var (
	// rings are the gaps in pixels at which a label is tried around a spot.
	rings = []float64{7, 11, 16, 23}
	// stations are the fractions of a line at which its label is tried, the best first.
	stations = []float64{0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8}
)

// occupancy maps what a label should not cover.
type occupancy struct {
	columns, rows int
	top           float64
	costs         []uint8
}

type box struct{ left, top, right, bottom float64 }

// each visits the squares under a box, and reports whether all of it lies on the map.
func (o *occupancy) each(b box, visit func(cost *uint8)) bool {
	// Clamping keeps a node far outside the frame from overflowing an int.
	const offTheMap = 1e4
	index := func(x float64) int { return int(math.Floor(min(max(x/cell+cellNudge, -1), offTheMap))) }
	left, right := index(b.left), index(b.right)
	top, bottom := index(b.top-o.top), index(b.bottom-o.top)
	for row := max(top, 0); row <= min(bottom, o.rows-1); row++ {
		for column := max(left, 0); column <= min(right, o.columns-1); column++ {
			visit(&o.costs[row*o.columns+column])
		}
	}
	return left >= 0 && top >= 0 && right < o.columns && bottom < o.rows
}

func (o *occupancy) cover(b box, cost uint8) {
	o.each(b, func(old *uint8) { *old = max(*old, cost) })
}

func (o *occupancy) cost(b box) float64 {
	sum := 0.0
	inside := o.each(b, func(cost *uint8) {
		sum += float64(*cost)
		if *cost == blocked {
			sum = math.Inf(1)
		}
	})
	if !inside {
		return math.Inf(1)
	}
	return sum
}

func around(x, y, radius float64) box { return box{x - radius, y - radius, x + radius, y + radius} }

func (p *picture) occupancy() *occupancy {
	o := &occupancy{columns: width / cell, rows: int(p.bottom-p.top) / cell, top: p.top}
	o.costs = make([]uint8, o.columns*o.rows)
	for _, layer := range p.layers {
		for _, mark := range layer.Marks {
			switch {
			case layer.Backdrop:
			case layer.Glyph != "":
				p.coverGlyph(o, &layer.Style, mark)
			default:
				p.coverLine(o, mark.Nodes)
			}
		}
	}
	return o
}

func (p *picture) coverGlyph(o *occupancy, style *scene.Style, mark scene.Mark) {
	at, reach := p.at[mark.Nodes[0]], style.Reach*p.weightOf(style)
	if style.Offset > 0 {
		sin, cos := math.Sincos(p.bearing(mark))
		at[0], at[1] = at[0]+style.Offset*cos, at[1]+style.Offset*sin
	}
	// A glyph does not fill the corners of its square, so a smaller one is blocked.
	const filled = 0.8
	o.cover(around(at[0], at[1], filled*reach), blocked)
}

func (p *picture) coverLine(o *occupancy, nodes []int) {
	for i, node := range nodes[1:] {
		a, b := p.at[nodes[i]], p.at[node]
		steps := min(math.Ceil(math.Hypot(b[0]-a[0], b[1]-a[1])/cell+cellNudge), width)
		for t := 0.0; t <= steps; t++ {
			o.cover(around(a[0]+(b[0]-a[0])*t/steps, a[1]+(b[1]-a[1])*t/steps, 1), overLine)
		}
	}
}

// candidate is a box to try a label in, and the price of its not being the first choice.
type candidate struct {
	box
	price float64
}

// beside is the box of a label that stands off a spot by a gap, in the unit direction dx, dy.
func beside(x, y, dx, dy, gap, w, h float64) box {
	out := gap + (math.Abs(dx)*w+math.Abs(dy)*h)/2
	return box{x + dx*out - w/2, y + dy*out - h/2, x + dx*out + w/2, y + dy*out + h/2}
}

// sides are the directions in which a label is tried around a spot, the best first.
var sides = [][2]float64{{1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {0, -1}, {0, 1}, {1, 0}, {-1, 0}}

func aroundSpot(at scene.Vec, w, h float64) (candidates []candidate) {
	for ring, gap := range rings {
		for i, side := range sides {
			out := gap / math.Hypot(side[0], side[1])
			x, y := at[0]+side[0]*(out+w/2), at[1]+side[1]*(out+h/2)
			candidates = append(candidates, candidate{box{x - w/2, y - h/2, x + w/2, y + h/2}, pricePerRing*float64(ring) + pricePerSide*float64(i)})
		}
	}
	return candidates
}

// alongLine keeps a label beside its own line, where it cannot be taken for another's.
func alongLine(a, b scene.Vec, w, h float64) (candidates []candidate) {
	sin, cos := math.Sincos(math.Atan2(b[1]-a[1], b[0]-a[0]))
	// The line is taken from left to right, so that the first side is above it.
	if cos < -signNudge {
		sin, cos = -sin, -cos
	}
	for i, t := range stations {
		for k, side := range []float64{1, -1} {
			at := beside(a[0]+t*(b[0]-a[0]), a[1]+t*(b[1]-a[1]), side*sin, -side*cos, lineGap, w, h)
			candidates = append(candidates, candidate{at, pricePerStation*float64(i) + priceOfUnder*float64(k)})
		}
	}
	return candidates
}

// place finds the emptiest of the candidates. Lines that come near count a little too.
func (o *occupancy) place(candidates []candidate) (best box, ok bool) {
	least := math.Inf(1)
	for _, c := range candidates {
		near := 0.0
		surroundings := box{c.left - nearGap, c.top - nearGap, c.right + nearGap, c.bottom + nearGap}
		o.each(surroundings, func(cost *uint8) { near += priceOfNear * float64(min(*cost, overLine)) })
		if cost := o.cost(c.box) + near + c.price; cost < least-costNudge {
			best, least = c.box, cost
		}
	}
	return best, !math.IsInf(least, 1)
}

// labels writes each over a stroke of the background, so that a line it must cross does not spoil it.
func (p *picture) labels() {
	// A label may be bold, and so wider than the estimate. Its baseline is a descent, in ems, above its foot.
	const boldWidening, descent = 1.1, 0.15
	o := p.occupancy()
	p.printf(`<g text-anchor="middle" stroke-width="3" stroke-opacity="0.7" stroke-linejoin="round" paint-order="stroke"%s>`+"\n", p.paint(scene.Paper, ""))
	for _, label := range p.Labels {
		size := float64(smallSize)
		font := fontSize(size)
		if label.Name {
			size = textSize
			font = ` font-weight="600"`
		}
		w := boldWidening*textWidth(label.Text, size) + 2
		if !label.Urgent && len(p.Labels) > manyLabels && w+leastBetween > p.spacing {
			continue
		}
		candidates := aroundSpot(p.middle(label.Nodes), w, size)
		if len(label.Nodes) == 2 {
			candidates = alongLine(p.at[label.Nodes[0]], p.at[label.Nodes[1]], w, size)
		}
		if b, ok := o.place(candidates); ok {
			o.cover(b, blocked)
			p.text(label.Text, (b.left+b.right)/2, b.bottom-descent*size, label.Colour, font)
		}
	}
	p.printf("</g>\n")
}
