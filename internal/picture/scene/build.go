package scene

import (
	"context"
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// mostProminent is the most glows of one style that keep their full width in a dense picture.
const mostProminent = 60

// Options say what a scene is for.
type Options struct {
	Title, Summary string
	// Animated asks for the traced motions, which a still picture does not need.
	Animated bool
	// Bare takes only the solved position from the facts.
	Bare bool
}

// pose is a geometry's position: a point of it, a line's direction or a hyperplane's normal, a circle's radius, and a body's frame.
type pose struct {
	at, axis, frame vector
	radius          float64
}

// poser gives each geometry's pose, at rest or at some moment of a motion.
type poser func(g int) pose

// spot is a place that follows the geometries it is computed from.
type spot func(poser) vector

// stroke is a mark with its style.
type stroke struct {
	style *Style
	nodes []int
}

type builder struct {
	*Scene
	model *analysis.Model
	// facts is nil where the model has not been analysed.
	facts *analysis.Facts
	// dim is the model's dimension, but at least 2.
	dim  int
	rest []pose
	// centre and size are the middle and the diagonal of the box around the model.
	centre vector
	size   float64

	// spots has one entry a node, and users lists the nodes that follow each geometry.
	spots []spot
	users [][]int
	// The points are the first nodes. nodeOf is each one's, and flats has each line and hyperplane.
	points int
	nodeOf []int
	flats  map[int]*flat
	// bearsArrow holds the points, and the outlines of flats that too few points pin down.
	bearsArrow map[int]bool
	// bars are the ends of the distances between points, and neighbours the same by point.
	bars       [][2]int
	neighbours [][]int
	// badges are the places that flats have given out.
	badges []vector
	// glyphs holds the styles of the glyphs that have been drawn.
	glyphs map[*constraint.Glyph]glyphStyles
	// strokes is what each constraint is drawn as.
	strokes [][]stroke
	canvas
	sketch
	linkage
}

// sketch is what the builder knows of the curves, and of the room between them.
type sketch struct {
	// curves has the nodes of each segment, circle and arc, and rims has each of the last two.
	curves map[int][]int
	rims   map[int]*rim
	// centreOf gives the node of the centre, for each node of a circle that can bear an arrow.
	centreOf map[int]int
	// segments holds the ends of each, both ways round, and sketched the curves that are built on each point.
	segments map[[2]int]bool
	sketched map[int][]int
	// circlesAround counts those that have been drawn around each point.
	circlesAround map[int]int
	// leaving lists the directions in which curves leave each point.
	leaving map[int][]vector
	// pixel is the likely length of one, as seen through the usual camera.
	pixel float64
	usual Projection
	room  room
	// low and high are the corners of the box around the geometry, in pixels.
	low, high vector
}

func newSketch() sketch {
	return sketch{
		curves: map[int][]int{}, rims: map[int]*rim{}, centreOf: map[int]int{}, circlesAround: map[int]int{},
		segments: map[[2]int]bool{}, sketched: map[int][]int{}, leaving: map[int][]vector{},
		room: room{costs: map[[2]int]float64{}, mapped: map[int]int{}, unsettled: map[int]bool{}},
	}
}

// Build draws a model. facts may be nil, and then there is only the drawing.
func Build(ctx context.Context, model *analysis.Model, facts *analysis.Facts, opts Options) (*Scene, error) {
	b := newBuilder(model, facts)
	b.Title = opts.Title
	b.Summary = opts.Summary
	if opts.Bare {
		b.facts = nil
	}
	b.addGeometries()
	b.measurePixel()
	b.addConstraints()
	b.settleBadges()
	b.chooseView()
	if b.solved() {
		b.addSymmetry(ctx)
	}
	b.addNeighbours()
	if b.solved() {
		b.addRigidParts(ctx)
		b.addWeaknesses()
		b.addStresses()
		b.addPrestress(ctx)
		b.addFlexes(ctx, opts.Animated)
	}
	b.Layers = b.finish()
	for i := range b.Layers {
		// A few findings must stand out of a large model, and thousands must not drown it.
		if layer := &b.Layers[i]; layer.Z == zGlow {
			layer.Solid = len(layer.Marks) > mostProminent
		}
	}
	return b.Scene, ctx.Err()
}

func newBuilder(model *analysis.Model, facts *analysis.Facts) *builder {
	n := len(model.Geometries)
	b := &builder{
		Scene: &Scene{
			Spatial: model.Dim > 2, Flex: -1, Stress: -1,
			Nodes: []Vec{}, Labels: []Label{}, Elements: []Element{}, Flexes: []Flex{}, Stresses: []Stress{},
		},
		model: model, facts: facts, dim: max(model.Dim, 2),
		rest: make([]pose, n), users: make([][]int, n), nodeOf: make([]int, n), neighbours: make([][]int, n),
		sketch: newSketch(),
		glyphs: map[*constraint.Glyph]glyphStyles{},
		flats:  map[int]*flat{}, bearsArrow: map[int]bool{}, strokes: make([][]stroke, len(model.Constraints)),
	}
	for g, geometry := range model.Geometries {
		// Where the solver stopped in a conflict is not what the author drew, and may have collapsed.
		b.rest[g] = b.pose(shape.Drawn(&geometry))
		if b.solved() {
			b.rest[g] = b.pose(facts.Pose(g))
		}
		b.rest[g] = b.withCurves(b.atRest)(g)
	}
	b.measure()
	return b
}

func (b *builder) solved() bool { return b.facts != nil && b.facts.Solved }

func (b *builder) atRest(g int) pose { return b.rest[g] }

func (b *builder) isPoint(g int) bool { return b.model.Geometries[g].IsPoint() }

func (b *builder) vector(v []float64) vector {
	padded := make(vector, b.dim)
	copy(padded, v)
	return padded
}

func (b *builder) pose(p analysis.Pose) pose {
	return pose{at: b.vector(p.At), axis: b.vector(p.Axis), frame: p.Frame, radius: p.Radius}
}

func (b *builder) measure() {
	joints, lengths := b.jointPlaces()
	var low, high vector
	for _, p := range slices.Concat(b.rest, joints) {
		if low == nil {
			low, high = slices.Clone(p.at), slices.Clone(p.at)
		}
		for k, x := range p.at {
			low[k], high[k] = min(low[k], x-p.radius), max(high[k], x+p.radius)
		}
	}
	low, high = b.vector(low), b.vector(high)
	b.centre = low.plus(1, high).times(0.5)
	b.size = high.minus(low).length()
	// The box says little of a model that is all at one place, or of one that repeats.
	const collapsed = 1e-3
	if b.size < collapsed*b.model.Extent || b.model.Periodic() {
		b.size = max(b.size, b.model.Extent)
	}

	for _, c := range b.model.Constraints {
		if tie := model.TieOf(b.model, &c); tie == constraint.Bar && c.Shift == nil || tie == constraint.Limit {
			p, q := c.Operands[0], c.Operands[1]
			b.bars = append(b.bars, [2]int{p, q})
			b.neighbours[p], b.neighbours[q] = append(b.neighbours[p], q), append(b.neighbours[q], p)
			lengths = append(lengths, b.rest[p].at.minus(b.rest[q].at).length())
		}
	}
	// Without bars, or with long ones, the spacing is that of points spread evenly over the picture.
	b.Spacing = b.size / math.Sqrt(float64(max(len(b.rest), 1)))
	slices.Sort(lengths)
	if len(lengths) > 0 && lengths[len(lengths)/2] > 0 {
		b.Spacing = min(lengths[len(lengths)/2], 2*b.Spacing)
	}
}

// node adds a node at a spot, and notes which geometries it follows.
func (b *builder) node(s spot) int {
	index := len(b.spots)
	at := s(b.withCurves(func(g int) pose {
		if users := b.users[g]; len(users) == 0 || users[len(users)-1] != index {
			b.users[g] = append(users, index)
		}
		return b.rest[g]
	}))
	b.spots = append(b.spots, s)
	b.Nodes = append(b.Nodes, b.rounded(at.inSpace()))
	return index
}

func (b *builder) fixedNode(at vector) int { return b.node(func(poser) vector { return at }) }

// rounded keeps the digits that any zoom can show, which halves the size of a page.
func (b *builder) rounded(p Vec) Vec {
	const placesBelowSpacing = 6
	steps := math.Pow10(placesBelowSpacing - int(math.Floor(math.Log10(b.Spacing))))
	for k, x := range p {
		if r := math.Round(x*steps) / steps; !math.IsNaN(r) && !math.IsInf(r, 0) {
			p[k] = r
		}
	}
	return p
}

func (b *builder) chooseView() {
	if !b.Spatial {
		return
	}
	b.View = clearestView(b.Nodes, b.points, b.barNodes(), b.Spacing)
}

// barNodes lists the ends of the distances between points, and of the bars of links.
func (b *builder) barNodes() [][2]int {
	bars := make([][2]int, len(b.bars))
	for i, bar := range b.bars {
		bars[i] = [2]int{b.nodeOf[bar[0]], b.nodeOf[bar[1]]}
	}
	return append(bars, b.edges...)
}

// canvas gathers marks into layers, one for each style.
type canvas struct {
	layers []Layer
	index  map[*Style]int
}

func (c *canvas) mark(style *Style, element int, nodes ...int) {
	i, ok := c.index[style]
	if !ok {
		if c.index == nil {
			c.index = map[*Style]int{}
		}
		i = len(c.layers)
		c.index[style] = i
		c.layers = append(c.layers, Layer{Style: *style})
		c.layers[i].Backdrop = style.Z < zLeader
	}
	c.layers[i].Marks = append(c.layers[i].Marks, Mark{element, nodes})
}

// finish returns the layers in the order they began, which is the legend's.
func (c *canvas) finish() []Layer { return append([]Layer{}, c.layers...) }
