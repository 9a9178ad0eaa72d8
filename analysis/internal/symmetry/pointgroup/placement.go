package pointgroup

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// A placement lays a group's standard setting over a model that may not have the group.
type placement struct {
	frame  matrix
	centre r3.Vec
	cost   float64
}

// move takes a mark by one of the group's operations, given in the model's axes.
func (p placement) move(op matrix, m mark) mark {
	at := m.foot
	if m.sort != pointMark {
		at = r3.Scale(1/flatWeight, at)
	}
	moved := newMark(m.sort, r3.Add(p.centre, op.Apply(r3.Sub(at, p.centre))), op.Apply(r3.Scale(1/flatWeight, m.axis)))
	moved.radius = m.radius
	moved.pitch = m.pitchUnder(op)
	return moved
}

// nudged moves the centre by the first three numbers and turns by the other three.
func (p placement) nudged(step []float64) placement {
	return placement{frame: p.frame.Mul(rotationBy(vec(step[3:]))), centre: r3.Add(p.centre, vec(step[:3]))}
}

// A placer seeks the placements under which most of a model is symmetric. The cost
// is the sum of the roots of the misfits, which prefers one large flaw to many small.
type placer struct {
	*scene
	ops []matrix
	// geometries has them all, and probes a few of them, the rarest first.
	geometries cloud
	probes     []mark
	// reach is the misfit beyond which a probe counts as simply lost.
	reach float64
}

// These values are empirical. Larger numbers find the best placement more often and
// take longer. A poor one blames the wrong geometry, but changes no verdict.
const (
	// mostProbes is how many geometries price a placement. The first rareProbes
	// are the rarest, and the others are spread over the rest.
	mostProbes = 32
	rareProbes = mostProbes / 4
	// aimingProbes of them give directions, singly and in pairs, and mostPoles
	// of all the directions are tried for the main axis.
	aimingProbes = 6
	mostPoles    = 24
	// mostRefined is how many of the cheapest placements are improved.
	mostRefined = 32

	// The reach is at most mostReach of the extent. It shrinks in a large model,
	// so that a search of the index meets a few times reachedMarks at worst.
	mostReach    = 0.5
	reachedMarks = 300
	// shortestAim is the length below which a direction is rounding error.
	shortestAim = 1e-9

	// The softness falls from firstSoftness, by softnessFall each step, to lastSoftness tolerances.
	firstSoftness = 0.05
	softnessFall  = 3
	lastSoftness  = 1.0 / 16
)

// A nudge to a placement has three numbers for the centre and three for the turn,
// the last of them about z. A mark has as many.
const (
	nudgeSize  = 6
	turnAboutZ = nudgeSize - 1
)

func newPlacer(s *scene, ops []matrix, geometries cloud) *placer {
	p := &placer{scene: s, ops: ops, geometries: geometries}
	p.reach = max(min(mostReach, reachedMarks/float64(len(geometries.marks))), onLine*s.tol)
	frequency := map[uint64]int{}
	for _, colour := range s.colours {
		frequency[colour]++
	}
	var sites []int
	for site, m := range s.sites.marks {
		if m.sort < heldAxis {
			sites = append(sites, site)
		}
	}
	slices.SortStableFunc(sites, func(a, b int) int { return frequency[s.colours[a]] - frequency[s.colours[b]] })
	for i := range min(len(sites), mostProbes) {
		if i >= rareProbes && len(sites) > mostProbes {
			i = rareProbes + (i-rareProbes)*(len(sites)-rareProbes)/(mostProbes-rareProbes)
		}
		p.probes = append(p.probes, s.sites.marks[sites[i]])
	}
	return p
}

// best gives the placements of least cost, cheapest first.
func (p *placer) best(ctx context.Context, known matrix) []placement {
	var tried []placement
	seen := map[int64]bool{}
	for _, seed := range p.seeds(known) {
		if len(tried) > 0 && (p.geometries.index.Steps > budget.PlacingSteps || ctx.Err() != nil) {
			break
		}
		if key := p.fingerprint(seed); !seen[key] {
			seen[key] = true
			tried = append(tried, p.priced(seed))
		}
	}
	cheaper := func(a, b placement) int { return cmp.Compare(a.cost, b.cost) }
	slices.SortStableFunc(tried, cheaper)
	tried = tried[:min(len(tried), mostRefined)]
	for i := 0; i < len(tried) && p.geometries.index.Steps < 2*budget.PlacingSteps && ctx.Err() == nil; i++ {
		tried[i] = p.refined(tried[i])
	}
	slices.SortStableFunc(tried, cheaper)
	return tried
}

// skewMark lies on no axis or mirror that a placement is likely to have.
var skewMark = mark{foot: r3.Vec{X: 0.31, Y: -0.57, Z: 0.79}}

// fingerprint is the same for placements whose operations are.
func (p *placer) fingerprint(at placement) int64 {
	// The exponential keeps the images from cancelling, and the digits leave out rounding error.
	const digits = 1e7
	sum := 0.0
	for _, op := range p.ops {
		sum += math.Exp(at.move(op.In(at.frame), skewMark).key())
	}
	return int64(sum * digits)
}

// seeds aims the setting along the axes of the model and of the file, at probes and between them.
func (p *placer) seeds(known matrix) []placement {
	var moments matrix
	for _, m := range p.geometries.marks {
		addMoments(&moments, m.foot)
		addMoments(&moments, m.axis)
	}
	_, axes := principal(moments)
	file := schoenflies.Identity()
	var seeds []placement
	for _, centre := range p.centres() {
		aims := slices.Concat(known[:], axes[:], file[:], p.aims(centre))
		poles := aims[:min(len(aims), mostPoles)]
		if p.plane() {
			poles = file[2:]
		}
		for _, pole := range poles {
			for _, aim := range aims {
				seeds = append(seeds, placement{frame: schoenflies.Frame(pole, aim), centre: centre})
			}
		}
	}
	return seeds
}

// aims gives the directions of the rarest probes, and for each two their sum and
// their normal, where an operation that exchanges them has its axis or its mirror.
func (p *placer) aims(centre r3.Vec) []r3.Vec {
	var arms []r3.Vec
	for _, m := range p.probes[:min(len(p.probes), aimingProbes)] {
		if m.sort == pointMark {
			m.axis = r3.Sub(m.foot, centre)
		}
		arms = append(arms, m.axis)
	}
	aims := slices.Clone(arms)
	for i, a := range arms {
		for _, b := range arms[:i] {
			aims = append(aims, r3.Add(a, b), r3.Cross(a, b))
		}
	}
	return slices.DeleteFunc(aims, func(v r3.Vec) bool { return r3.Norm(v) < shortestAim })
}

// centres are the model's own, the file's origin, and the model's without a point that may be one too many.
func (p *placer) centres() []r3.Vec {
	centres := []r3.Vec{{}}
	if origin := r3.Sub(r3.Scale(-1/p.system.Scale, vec(p.system.Centre)), p.centre); r3.Norm(origin) < 1 {
		centres = append(centres, origin)
	}
	points := slices.DeleteFunc(slices.Clone(p.geometries.marks), func(m mark) bool { return !m.isPoint() })
	if len(points) > 2 {
		outlier, _ := farthest(points, mark{})
		for _, m := range []mark{outlier, p.probes[0]} {
			centres = append(centres, r3.Scale(-oneIf(m.sort == pointMark)/float64(len(points)-1), m.foot))
		}
	}
	return centres
}

func (p *placer) priced(at placement) placement {
	at.cost = 0
	for _, op := range p.ops {
		op = op.In(at.frame)
		for _, probe := range p.probes {
			misfit := p.reach
			image := at.move(op, probe)
			if near := p.geometries.nearest(image, p.reach); near >= 0 {
				misfit = image.distance(p.geometries.marks[near])
			}
			at.cost += math.Sqrt(max(0, misfit-2*p.tol))
		}
	}
	return at
}

// refined takes reweighted Gauss-Newton steps towards the nearest geometries.
// Each misfit is divided by its size plus the softness, so as that falls the
// probes that fit well take over, and a flaw stops pulling the placement askew.
func (p *placer) refined(at placement) placement {
	best := at
	for softness := firstSoftness; softness > lastSoftness*p.tol && best.cost > 0; softness /= softnessFall {
		at = p.priced(at.nudged(p.step(at, softness)))
		if at.cost < best.cost {
			best = at
		}
	}
	return best
}

// step solves the normal equations of one weighted fit, with slopes by forward differences.
func (p *placer) step(at placement, softness float64) []float64 {
	const (
		// nudge is near the root of the machine precision, where such a difference is best.
		nudge = 1e-7
		// weakest leaves out the directions that change nothing, such as a turn about the only axis.
		weakest = 1e-9
	)
	var nudged [nudgeSize]placement
	for k := range nudged {
		step := make([]float64, nudgeSize)
		step[k] = nudge * oneIf(!p.plane() || k < 2 || k == turnAboutZ)
		nudged[k] = at.nudged(step)
	}
	normal := mat.NewSymDense(nudgeSize, nil)
	pull := make([]float64, nudgeSize)
	slope := make([]float64, nudgeSize)
	for _, op := range p.ops {
		for _, probe := range p.probes {
			image := at.move(op.In(at.frame), probe)
			near := p.geometries.nearest(image, p.reach)
			if near < 0 {
				continue
			}
			target := p.geometries.marks[near].facing(image)
			weight := 1 / (softness + image.distance(target))
			var moved [nudgeSize][nudgeSize]float64
			for k, other := range nudged {
				moved[k] = other.move(op.In(other.frame), probe).numbers()
			}
			for i, number := range image.numbers() {
				for k := range slope {
					slope[k] = weight * (moved[k][i] - number) / nudge
				}
				action.AddSquare(normal, slope)
				floats.AddScaled(pull, weight*(target.numbers()[i]-number), slope)
			}
		}
	}
	values, vectors := quadratic.EigenOrZero(normal)
	step := make([]float64, nudgeSize)
	for j, value := range values {
		if vector := mat.Col(nil, j, vectors); value > weakest*values[nudgeSize-1] {
			floats.AddScaled(step, floats.Dot(vector, pull)/value, vector)
		}
	}
	return step
}

func (m mark) numbers() [nudgeSize]float64 {
	return [...]float64{m.foot.X, m.foot.Y, m.foot.Z, m.axis.X, m.axis.Y, m.axis.Z}
}
