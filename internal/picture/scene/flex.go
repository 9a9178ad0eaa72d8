package scene

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"riglint/analysis"
)

const (
	mostArrows = 120
	// mostTogether bounds the mechanisms that the last flex shows at once.
	mostTogether = 200
	// mostVelocities bounds the flexes of a large mechanism: the geometries that move, over all of them.
	mostVelocities = 60_000
)

// The sizes of wobbles and arrows, chosen by eye.
const (
	// widestWobble is the farthest that a point swings, as a share of the model's size.
	widestWobble = 0.08
	// steepestWobble is the tangent of the most that a bar turns, about 14 degrees, so that the stretching stays slight.
	steepestWobble = 0.25
	// The fastest point's arrow is a share of the spacing, but within two shares of the model's size.
	arrowOfSpacing, leastArrow, mostArrow = 0.45, 0.04, 0.15
	// slowestArrow is the least speed that gets an arrow. One shorter than its own head would only mislead.
	slowestArrow = 0.2
)

// field is a first-order motion: the velocities of the nodes that move.
type field map[int]Vec

func (f field) add(other field) {
	for node, v := range other {
		f[node] = f[node].plus(1, v)
	}
}

// addFlexes offers the motions of each mechanism, and then all the mechanisms together.
func (b *builder) addFlexes(ctx context.Context, animated bool) {
	mechanisms := b.mechanisms()
	together := field{}
	movers := 0
	tracer := tracer{builder: b, room: mostPositions}
	for _, m := range mechanisms {
		mechanism := &b.facts.Mechanisms[m]
		most := max(min(mostChoices, mostVelocities/len(mechanism.Moving))/len(mechanisms), 1)
		for k, rates := range b.facts.Velocities(m, most) {
			motion := b.field(mechanism.Moving, rates)
			if k == 0 && len(motion) > 0 && mechanism.Scope != analysis.WholeBody {
				together.add(motion)
				movers++
			}
			if len(motion) == 0 || len(b.Flexes) == mostChoices || ctx.Err() != nil {
				continue
			}
			flex := b.wobble(b.flexName(mechanism), wobbleCaption+beyond[mechanism.Verdict], motion)
			// Where a random flex is blocked, some special one may still lead on.
			if animated && mechanism.Verdict == analysis.Finite {
				traced := tracer.trace(ctx, &flex, m, rates)
				if !traced && k == 0 {
					tracer.trace(ctx, &flex, m, nil)
				}
			}
			if mechanism.Scope == analysis.WholeBody {
				flex.renameArrows("motion of the whole")
			}
			b.Flexes = append(b.Flexes, flex)
			b.Flex = 0
		}
	}
	if movers > 1 {
		// A page starts with a flex that it can trace, and a still picture has only one chance.
		if !animated {
			b.Flex = len(b.Flexes)
		}
		b.Flexes = append(b.Flexes, b.wobble(fmt.Sprintf("%d mechanisms together", movers), wobbleCaption, together))
	}
}

func (f *Flex) renameArrows(legend string) {
	for i := range f.Layers {
		if f.Layers[i].Legend == arrowStyle.Legend {
			f.Layers[i].Legend = legend
		}
	}
}

// mechanisms lists those to show, with a motion of the whole model after the flexes.
func (b *builder) mechanisms() []int {
	var flexes, whole []int
	for m, mechanism := range b.facts.Mechanisms {
		if mechanism.Scope == analysis.WholeBody {
			whole = append(whole, m)
		} else if len(flexes) < mostTogether {
			flexes = append(flexes, m)
		}
	}
	return append(flexes, whole[:min(len(whole), mostChoices)]...)
}

const wobbleCaption = "First-order wobble, exaggerated: lengths are not kept."

var beyond = map[analysis.Verdict]string{
	analysis.Shaky:   " The model is proved to go no further.",
	analysis.Unknown: " Whether the model goes further is not known.",
}

func (b *builder) flexName(m *analysis.Mechanism) string {
	what := b.model.Geometries[m.Lead].Name
	if m.Scope == analysis.WholeBody {
		what = "the whole model"
	} else if len(m.Moving) > 1 {
		what += fmt.Sprintf(" and %d more", len(m.Moving)-1)
	}
	return fmt.Sprintf("Flex %d: %s", len(b.Flexes)+1, what)
}

// followers lists the nodes that follow any of some geometries.
func (b *builder) followers(geometries []int) []int {
	var nodes []int
	for _, g := range geometries {
		nodes = append(nodes, b.users[g]...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// moved is the rest position with some geometries put elsewhere.
func (b *builder) moved(geometries []int, poseOf func(i int) pose) poser {
	poses := make(map[int]pose, len(geometries))
	for i, g := range geometries {
		poses[g] = poseOf(i)
	}
	return b.withCurves(func(g int) pose {
		if p, ok := poses[g]; ok {
			return p
		}
		return b.rest[g]
	})
}

// field differentiates each node along a motion of the geometries. It is scaled
// so that the fastest node that can bear an arrow has speed 1.
func (b *builder) field(geometries []int, rates []analysis.Pose) field {
	fastest := 0.0
	for _, rate := range rates {
		fastest = max(fastest, vector(rate.At).length(), b.size*vector(rate.Axis).length(), b.size*vector(rate.Frame).length(), math.Abs(rate.Radius))
	}
	if fastest == 0 {
		return nil
	}
	// A forward difference errs by about this share of the speed: too little to see, and far above rounding.
	const nudge = 1e-5
	step := nudge * b.Spacing / fastest
	nudged := b.moved(geometries, func(i int) pose {
		rest, rate := b.rest[geometries[i]], b.pose(rates[i])
		return pose{
			at: rest.at.plus(step, rate.at), axis: rest.axis.plus(step, rate.axis).unit(),
			frame: rest.frame.plus(step, rate.frame), radius: rest.radius + step*rate.radius,
		}
	})
	motion := field{}
	for _, node := range b.followers(geometries) {
		motion[node] = b.spots[node](nudged).minus(b.spots[node](b.atRest)).inSpace()
	}
	return b.normalised(motion)
}

// normalised also settles the sign, where that is arbitrary: the first fast node goes right, or else up.
func (b *builder) normalised(motion field) field {
	bearers := b.arrowBearers(motion)
	fastest := 0.0
	for _, node := range bearers {
		fastest = max(fastest, motion[node].length())
	}
	if fastest == 0 {
		return nil
	}
	// These shares are not round, so that a regular model does not tie with them. A fast node has
	// a clear coordinate, since its largest is at least its speed over √3.
	const fastShare, clearShare = 0.55, 0.23
	firstFast := slices.IndexFunc(bearers, func(node int) bool { return motion[node].length() > fastShare*fastest })
	velocity := motion[bearers[firstFast]]
	axis := slices.IndexFunc(velocity[:], func(x float64) bool { return math.Abs(x) > clearShare*fastest })
	scale := math.Copysign(1/fastest, velocity[axis])
	if b.hasOneWayMotion() {
		scale = 1 / fastest
	}
	for node, v := range motion {
		motion[node] = Vec{}.plus(scale, v)
	}
	return motion
}

func (b *builder) arrowBearers(motion field) []int {
	var nodes []int
	for node := range motion {
		if b.bearsArrow[node] && !b.keepsItsRadius(node, motion) {
			nodes = append(nodes, node)
		}
	}
	slices.Sort(nodes)
	return nodes
}

// wobble shows a first-order motion.
func (b *builder) wobble(name, caption string, motion field) Flex {
	flex := Flex{Name: name, Caption: caption}
	amplitude := widestWobble * b.size
	for _, bar := range b.barNodes() {
		p, q := bar[0], bar[1]
		if slip := motion[p].plus(-1, motion[q]).length(); slip > 0 {
			amplitude = min(amplitude, steepestWobble*max(b.Nodes[p].plus(-1, b.Nodes[q]).length(), b.Spacing/2)/slip)
		}
	}
	for _, r := range b.rims {
		// A circle that shrank by more than its radius would turn inside out.
		if growth := motion[b.nodeOf[r.g]].plus(-1, motion[b.nodeOf[r.centre]]).length(); growth > 0 {
			amplitude = min(amplitude, steepestWobble*b.rest[r.g].radius/growth)
		}
	}
	flex.Moving = slices.Sorted(maps.Keys(motion))
	for _, node := range flex.Moving {
		flex.Velocities = append(flex.Velocities, b.rounded(Vec{}.plus(amplitude, motion[node])))
	}
	var on canvas
	b.addArrows(&flex, &on, motion)
	flex.Layers = on.finish()
	return flex
}

// extra adds a node that belongs to one flex.
func (b *builder) extra(flex *Flex, at Vec) int {
	flex.Nodes = append(flex.Nodes, b.rounded(at))
	return len(b.Nodes) + len(flex.Nodes) - 1
}

func (b *builder) addArrows(flex *Flex, on *canvas, motion field) {
	flex.Nodes = []Vec{}
	longest := min(max(arrowOfSpacing*b.Spacing, leastArrow*b.size), mostArrow*b.size)
	bearers := slices.DeleteFunc(b.arrowBearers(motion), func(node int) bool { return motion[node].length() < slowestArrow })
	// Arrows that point at the eye look short, and are lengthened by up to half.
	const mostLengthening = 1.5
	projection := b.Projection()
	seen := 1 / mostLengthening
	for _, node := range bearers {
		v := projection.Apply(motion[node])
		seen = max(seen, math.Hypot(v[0], v[1]))
	}
	for i := range min(len(bearers), mostArrows) {
		node := bearers[i*len(bearers)/min(len(bearers), mostArrows)]
		tip := b.extra(flex, b.Nodes[node].plus(longest/seen, motion[node]))
		on.mark(arrowCasing, -1, node, tip)
		on.mark(arrowStyle, -1, node, tip)
		on.mark(arrowHead, -1, tip, node)
	}
}
