package analysis

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/lists"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

// halfTurn is in degrees.
const halfTurn = 180

// Ranges returns how far joint c moves from the drawing, for each turn and shift that it leaves
// free. A ball has one range, of its whole angle. It returns nil unless the joint's bodies
// are moved by just one mechanism, which is finite and has one freedom.
func (f *Facts) Ranges(ctx context.Context, c int) ([]model.Range, error) {
	if cached, ok := f.ranges.Load(c); ok {
		return cached.([]model.Range), nil
	}
	joint := &f.Model.Constraints[c]
	if !f.Solved || !constraint.IsJoint(joint) {
		return nil, nil
	}
	mechanism := f.soleMechanism(joint.Operands)
	if mechanism < 0 {
		return nil, nil
	}
	from := f.sources[mechanism]
	p := from.part
	still := func(b int) bool { return !mayMove(&f.Mechanisms[mechanism], int(p.geometries[b])) }
	course, err := motion.Follow(ctx, p.Part, p.tracingLayout(), from.group, p.allLimits(), still)
	if err != nil {
		return nil, err
	}
	var ranges []model.Range
	for _, coordinate := range constraint.CoordinatesOf(joint.Joint, f.Model.Dim) {
		g := gauge{model: f.Model, part: p, bodies: joint.Operands, coordinate: coordinate, course: course}
		ranges = append(ranges, g.measure())
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	f.ranges.Store(c, ranges)
	return ranges, nil
}

func mayMove(m *Mechanism, g int) bool { return lists.Has(m.Moving, g) || lists.Has(m.MayFollow, g) }

// soleMechanism returns the only mechanism that may move some geometry, if that is finite and has one
// freedom, or else -1. The rigid motions of a part change no joint, and do not count.
func (f *Facts) soleMechanism(geometries []int) int {
	sole := -1
	for k := range f.Mechanisms {
		m := &f.Mechanisms[k]
		from := f.sources[k]
		if from.group < 0 || !slices.ContainsFunc(geometries, func(g int) bool { return mayMove(m, g) }) {
			continue
		}
		if sole >= 0 || m.Verdict != Finite || from.part.layout.Groups[from.group].Freedoms != 1 {
			return -1
		}
		sole = k
	}
	return sole
}

// gauge reads one coordinate of a joint along a course.
type gauge struct {
	model      *Model
	part       *part
	bodies     []int
	coordinate constraint.JointCoordinate
	course     *motion.Course
	// values has the coordinate at each position of the course.
	values []float64
}

func (g *gauge) read(x equations.Position, near float64) float64 {
	placement := func(body int) shape.Placement {
		return shape.PlacementOf(&g.model.Geometries[body], g.part.system.Pose(x, g.part.geometry(body)))
	}
	return g.coordinate.Read(placement(g.bodies[0]), placement(g.bodies[1]), near)
}

// wound is about how many degrees the solver has turned the joint, with all its whole turns.
func (g *gauge) wound() float64 {
	winding := func(body int) r3.Vec { return g.part.system.Placement(g.part.Position, g.part.geometry(body)).Winding }
	return r3.Dot(r3.Sub(winding(g.bodies[1]), winding(g.bodies[0])), g.coordinate.Direction) / vector.Degree
}

func (g *gauge) measure() model.Range {
	positions, start := g.course.Positions, g.course.Start
	g.values = make([]float64, len(positions))
	g.values[start] = g.read(positions[start], g.wound())
	for k := start + 1; k < len(positions); k++ {
		g.values[k] = g.read(positions[k], g.values[k-1])
	}
	for k := start - 1; k >= 0; k-- {
		g.values[k] = g.read(positions[k], g.values[k+1])
	}
	// Round a closed course an angle gains whole turns, or nothing.
	gained := math.Abs(g.values[len(positions)-1] - g.values[0])
	if g.course.Closed && g.coordinate.IsAngle() && gained > halfTurn {
		return model.Range{Low: math.Inf(-1), High: math.Inf(1), Complete: true}
	}
	low, lowIsSharp := g.limit(-1)
	high, highIsSharp := g.limit(1)
	// A taut cable may go slack on the way, and leave more freedoms.
	isTaut := g.part.limits != nil && g.part.limits.prestress != nil
	return model.Range{
		Low: low, High: high, Branches: g.course.Branches,
		Complete: g.course.Closed && !g.course.Branches && !isTaut && lowIsSharp && highIsSharp,
	}
}

// limit is the farthest that the coordinate goes to one side. It reports false if that could not be refined.
func (g *gauge) limit(side float64) (limit float64, sharp bool) {
	// A joint that changes by less in a step, in degrees or in the model's extent, stands still but for rounding.
	const leastChange = 1e-7
	noise := leastChange
	if !g.coordinate.IsAngle() {
		noise *= g.model.Extent
	}
	best := max(side*slices.Min(g.values), side*slices.Max(g.values))
	sharp = true
	for k, value := range g.values {
		neighbours := slices.DeleteFunc([]int{k - 1, k + 1}, func(n int) bool { return n < 0 || n == len(g.values) })
		isTop, drop := true, 0.0
		for _, n := range neighbours {
			isTop = isTop && side*value >= side*g.values[n]
			drop = max(drop, side*(value-g.values[n]))
		}
		// A closed course begins and ends at one sample, which has a neighbour out of sight.
		isSeam := len(neighbours) < 2 && g.course.Closed
		// A parabola through three samples rises above the middle one by less than it drops to the lowest.
		mayRise := drop > noise && side*value+drop >= best
		if !isTop || !mayRise && !isSeam {
			continue
		}
		for _, n := range neighbours {
			peak, ok := g.course.Peak(k, n, func(x equations.Position) float64 { return side * g.read(x, value) })
			best = max(best, peak)
			sharp = sharp && ok
		}
	}
	return side * best, sharp
}
