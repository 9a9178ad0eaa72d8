package pointgroup

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/internal/shape"
)

// These values are empirical. They choose what is blamed, and never whether the model has the group.
const (
	// A flat that its points place magnifies their errors, so it may miss its
	// image by placedFlatMiss tolerances, up to mostFlatMiss of the extent.
	placedFlatMiss = 200
	mostFlatMiss   = 0.05
	// axisMiss is how many tolerances a held axis may turn off the file's axes.
	axisMiss = 4
	// nearestFlaws is how many flaws are told their nearest geometry, since each
	// such search may cover the whole model.
	nearestFlaws = 64
	// blamedShare of the most failures of any item makes another item a flaw too.
	blamedShare = 2.0 / 3
)

// tierShift puts the sort of a placement's flaws above their number in its score.
const tierShift = 40

// Flaw is a geometry or constraint that an operation takes to none of its kind.
type Flaw struct {
	// Body, which is any geometry, or Equation is at fault, and the other is -1.
	Body, Equation int
	// The operation is a mirror if Reflects, followed by a turn of Degrees.
	Reflects bool
	Degrees  float64
	// Lands is where a point goes, in the file's units. Nearest is the geometry of
	// its shape that lies nearest there, or -1, and Miss how far, for a point.
	Lands   []float64
	Nearest int
	Miss    float64
	// Operands is where the equation's operands go.
	Operands []int
}

// Flaws names what keeps the model from having a group, with the group placed where
// it fits best. Geometries are blamed before constraints, and of either those that
// most operations trip over. The list is empty only if every operation tried passes
// by itself, just within the tolerance.
func (s *Symmetry) Flaws(ctx context.Context, name schoenflies.Name) ([]Flaw, error) {
	in := newInspection(s.scene, schoenflies.Sample(name, s.scene.plane()))
	placements := newPlacer(s.scene, in.ops, in.places).best(ctx, s.frame)
	affordable := max(1, budget.InspectionSteps/(len(in.ops)*(len(in.placeOf)+len(s.scene.bundles.Keys))))
	var best []Flaw
	least := math.MaxInt
	for _, at := range placements[:min(len(placements), affordable)] {
		if at.cost > placements[0].cost || ctx.Err() != nil {
			break
		}
		if flaws, failures := in.inspect(at); failures < least {
			best = flaws
			least = failures
		}
	}
	return best, ctx.Err()
}

// An inspection holds a model against the operations of a group.
type inspection struct {
	*scene
	ops []matrix
	// Coincident geometries share a place. One without a mark has the place -1. A joint's place may have no tenants.
	places  cloud
	placeOf []int32
	// uncarried lists those of each place's tenants that no body carries.
	tenants, uncarried [][]int32
	// For each geometry, dependants is what is built on it, and neighbours its neighbourPlaces.
	dependants, neighbours [][]int32
	held                   holdings
}

func newInspection(s *scene, ops []matrix) *inspection {
	in := &inspection{scene: s, ops: ops}
	var marks []mark
	var marked []int32
	for g := range s.siteOf {
		if s.hasMark(g) {
			marks = append(marks, s.markOf(g, s.centre))
			marked = append(marked, int32(g))
		}
	}
	var into []int32
	seatings := s.seatings(s.centre)
	in.places, into = merged(append(marks, endMarks(seatings)...), 2*s.tol)
	in.placeOf = slices.Repeat([]int32{-1}, len(s.siteOf))
	in.tenants = make([][]int32, len(in.places.marks))
	in.uncarried = make([][]int32, len(in.places.marks))
	for i, place := range into[:len(marked)] {
		in.placeOf[marked[i]] = place
		in.tenants[place] = append(in.tenants[place], marked[i])
		if !s.system.Geometries[marked[i]].Carried {
			in.uncarried[place] = append(in.uncarried[place], marked[i])
		}
	}
	in.dependants = s.system.Dependants()
	in.neighbours = in.neighbourPlaces()
	in.held = in.newHoldings(seatings, into[len(marked):])
	return in
}

// inspect lists the flaws under one placement, with a score that is lower for a better one.
func (in *inspection) inspect(at placement) (flaws []Flaw, score int) {
	var points, followers, bundles tally
	for _, op := range in.ops {
		op = op.In(at.frame)
		images := in.images(at, op)
		for b, image := range images {
			if image < 0 && in.leads(b) {
				points.note(b, op, nil)
			} else if image < 0 {
				followers.note(b, op, nil)
			}
		}
		for b := 0; b < len(in.bundles.Keys) && points.total+followers.total == 0; b++ {
			if !in.hasImage(b, at, op, images) {
				bundles.note(b, op, images)
			}
		}
	}
	// A flat or a curve through points is lost with them, so it is blamed only when they are not.
	for i, t := range []*tally{&points, &followers, &bundles} {
		for _, c := range t.worst() {
			if t == &bundles {
				flaws = append(flaws, in.equationFlaw(c))
			} else {
				flaws = append(flaws, in.geometryFlaw(at, c, len(flaws) < nearestFlaws))
			}
		}
		if flaws != nil {
			return flaws, (2-i)<<tierShift + t.total
		}
	}
	return nil, math.MaxInt - 1
}

// leads reports whether geometry g is matched by its own place, and follows no other but a body.
func (in *inspection) leads(g int) bool {
	bases := in.system.Geometries[g].BuiltOn
	return in.siteOf[g] >= 0 && (len(bases) == 0 || in.system.Offers(int(bases[0]), shape.AsBody))
}

// hasImage reports whether an operation takes a bundle to one, and its held axes squarely to that one's.
func (in *inspection) hasImage(bundle int, at placement, op matrix, images []int32) bool {
	held := in.bundles.Keys[bundle].Axes
	turned := axesUnder(op, held)
	for i, axis := range op.T() {
		for j, share := range [3]float64{axis.X, axis.Y, axis.Z} {
			if held>>i&1 != turned>>j&1 && math.Abs(share) > axisMiss*in.tol {
				return false
			}
		}
	}
	land := func(site int32) int32 { return int32(in.sites.nearest(at.move(op, in.sites.marks[site]), 2*in.tol)) }
	image := in.imageOf(bundle, op, land, func(b int32) int32 { return images[b] })
	return image >= 0 && (in.bundles.Keys[bundle].Signature == "" || in.keepsRow(op, images, bundle, image))
}

// A tally counts for each item the operations under which it has no image.
type tally struct {
	charges map[int]*charge
	total   int
}

// A charge keeps the first operation that an item fails.
type charge struct {
	item, failures int
	op             matrix
	images         []int32
}

func (t *tally) note(item int, op matrix, images []int32) {
	if t.charges == nil {
		t.charges = map[int]*charge{}
	}
	if t.charges[item] == nil {
		t.charges[item] = &charge{item: item, op: op, images: images}
	}
	t.charges[item].failures++
	t.total++
}

// worst lists the items that fail nearly as often as any. Of equals the latest in the file is first.
func (t *tally) worst() []*charge {
	var all []*charge
	for _, c := range t.charges {
		all = append(all, c)
	}
	slices.SortFunc(all, func(a, b *charge) int {
		if a.failures != b.failures {
			return b.failures - a.failures
		}
		return b.item - a.item
	})
	if i := slices.IndexFunc(all, func(c *charge) bool { return float64(c.failures) < blamedShare*float64(all[0].failures) }); i >= 0 {
		return all[:i]
	}
	return all
}

func (c *charge) flaw() Flaw {
	return Flaw{Body: -1, Equation: -1, Nearest: -1, Reflects: !c.op.Proper(), Degrees: c.op.Angle() * 180 / math.Pi}
}

func (in *inspection) geometryFlaw(at placement, c *charge, findNearest bool) Flaw {
	flaw := c.flaw()
	system := in.system
	flaw.Body = c.item
	if in.placeOf[c.item] < 0 {
		return flaw
	}
	image := at.move(c.op, in.places.marks[in.placeOf[c.item]])
	if image.isPoint() {
		flaw.Lands = floats.AddScaledTo(make([]float64, system.Dim), system.Centre, system.Scale, coordinates(r3.Add(image.foot, in.centre), system.Dim))
	}
	if !findNearest {
		return flaw
	}
	if near := in.places.nearest(image, math.MaxFloat64); near >= 0 && len(in.tenants[near]) > 0 {
		flaw.Nearest = int(in.tenants[near][0])
		flaw.Miss = image.distance(in.places.marks[near]) * system.Scale
	}
	return flaw
}

func (in *inspection) equationFlaw(c *charge) Flaw {
	flaw := c.flaw()
	members := in.bundles.Members(c.item)
	flaw.Equation = int(members[len(members)-1])
	for _, b := range in.system.Equations[flaw.Equation].Named() {
		flaw.Operands = append(flaw.Operands, int(c.images[b]))
	}
	return flaw
}
