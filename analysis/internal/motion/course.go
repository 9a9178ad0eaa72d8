package motion

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// longestCourse is the way, about ten turns, that is followed to each side of a motion that does not come round.
	longestCourse = 1000 * stride
	// finestStride is the shortest step. Two branches that pass nearer than this are taken to cross.
	// For lengths to bring them so near, they must be within about its square of those that do cross.
	finestStride = 1e-3
	// shareOfGap is how much of the estimated way to a singular position one step may take.
	shareOfGap = 0.25
	// homeShare is the share of a step within which a course has come back to its start. It is far above
	// what the corrector leaves, and far below what a fine screw or a slow gear gains in a turn.
	homeShare = 1e-3
)

// Course is a motion of one freedom, followed as far as it goes. Unlike a Trace it must not
// stray to another assembly nearby, nor take a near miss of its start for a return.
type Course struct {
	// Positions are in order, and the solved one is at Start.
	Positions []equations.Position
	Start     int
	// Closed is true where the last position is the first again. Otherwise the motion may go further.
	Closed bool
	// Branches is true where it went straight through a singular position, at which another motion may leave.
	Branches bool

	*follower
	// loosest is the corrector's tolerance for a model whose numbers turn out to be rounded.
	loosest float64
}

// Follow finds the course of a group of one freedom, within the limits if there are any.
// Geometry for which still is true is held. A spent budget only makes the course shorter.
func Follow(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, group int, limits *Limits, still func(geometry int) bool) (*Course, error) {
	j := &judge{ctx: ctx, part: p, layout: layout, limits: limits, rounded: p.System.Model.ToleranceStated}
	plan, err := p.System.Structure()
	if err != nil {
		return nil, err
	}
	j.factorFlops = factorFlopsOf(plan, p.System)
	c := &Course{follower: j.followerFor(group)}
	c.loosest = c.descent.Tolerance
	c.descent.Tolerance = j.slack()
	c.pins = slices.Clone(c.pins)
	for g, geometry := range p.System.Geometries {
		for k := range geometry.Freedoms {
			if still(g) {
				c.pins = append(c.pins, geometry.Column+k)
			}
		}
	}
	var legs [2][]equations.Position
	// The two directions are opposite.
	for side, v := range j.directions(group) {
		j.allow(budget.MotionCourse)
		legs[side], err = c.walk(c.unpinned(v))
		if err != nil && !errors.Is(err, budget.ErrSpent) {
			return nil, err
		}
		if c.Closed {
			c.Positions = slices.Concat([]equations.Position{p.Position}, legs[side])
			return c, nil
		}
	}
	slices.Reverse(legs[1])
	c.Positions = slices.Concat(legs[1], []equations.Position{p.Position}, legs[0])
	c.Start = len(legs[1])
	return c, nil
}

func (c *Course) unpinned(v []float64) []float64 {
	for _, column := range c.pins {
		v[column] = 0
	}
	return v
}

// walk sets out from the solved position along v, and returns the positions after that.
//
// Where two assemblies pass close to each other, a full step would cross from the one to the other. The
// least singular value of the Jacobian falls in proportion to the way that is left to such a place, and is at its
// usual size about a radian from it. So the steps shrink with it, and the course takes the bend.
func (c *Course) walk(v []float64) (path []equations.Position, err error) {
	s := c.descent.System
	x := c.part.Position
	first := v
	// The start may itself be near such a place. This is about the usual value for a chain of so many freedoms.
	usual := 1 / float64(s.Columns)
	size := finestStride
	for way := 0.0; way < longestCourse; way += size {
		least, err := c.leastSingular(x)
		if err != nil {
			return path, err
		}
		usual = max(usual, least)
		safe := shareOfGap * least / usual
		c.Branches = c.Branches || safe < finestStride
		size = max(min(stride, 2*size, safe), finestStride)

		var next equations.Position
		next, size, err = c.advance(x, v, size)
		if next == nil {
			return path, err
		}
		home, err := c.homeWithin(x, next, first)
		if err != nil {
			return path, err
		}
		if home != nil && path != nil {
			c.Closed = true
			return append(path, home), nil
		}
		// The step is wanted in the chart at its end, so it is measured backwards.
		v = c.unpinned(s.Towards(next, x))
		floats.Scale(-1, v)
		x = next
		path = append(path, x)
	}
	return path, nil
}

// leastSingular is the least singular value at x among as many as the solved position has above zero.
func (c *Course) leastSingular(x equations.Position) (float64, error) {
	err := c.spend(spectrumFactorisations * c.factorFlops)
	if err != nil {
		return 0, err
	}
	s := c.part.System
	// What the corrector leaves unmet lifts the values that should be zero.
	zero := max(c.zeroGauge().Limit, inexactGrowth*c.descent.Tolerance/s.Shortest())
	spectrum, err := rigidity.Decompose(c.ctx, s.Jacobian(x), s.Structure, rigidity.Threshold(zero))
	if err != nil || spectrum.Rank < c.part.Rank {
		return 0, err
	}
	return spectrum.Kept, nil
}

// advance takes a step of some size, or else a shorter one. It returns nil where none leads on.
func (c *Course) advance(x equations.Position, v []float64, size float64) (equations.Position, float64, error) {
	for range mostFailures + 1 {
		next, err := c.step(x, v, size)
		if next != nil || err != nil {
			return next, size, err
		}
		if c.descent.Tolerance < c.loosest && size <= finestStride {
			c.descent.Tolerance = c.loosest
			continue
		}
		size = max(size/retreat, finestStride)
	}
	return nil, size, nil
}

// partWay returns the position of the motion that lies a fraction of the way from x to a neighbour, or nil.
func (c *Course) partWay(x, neighbour equations.Position, fraction float64) (equations.Position, error) {
	s := c.descent.System
	chord := c.unpinned(s.Towards(x, neighbour))
	return c.step(x, chord, fraction*paceOf(s, x, chord))
}

// homeWithin returns the solved position if a step passes through it, heading as the course first did. Otherwise it is nil.
func (c *Course) homeWithin(x, next equations.Position, first []float64) (equations.Position, error) {
	s := c.descent.System
	chord := s.Towards(x, next)
	home := s.Towards(x, c.part.Position)
	driver, length := sparse.Largest(chord)
	fraction := home[driver] / chord[driver]
	// The steps overlap a little, so that the start cannot fall between two.
	const overlap = 1.5
	if fraction <= 0 || sparse.MaxAbs(home) > overlap*length || floats.Dot(chord, first) <= 0 {
		return nil, nil
	}
	arrival, err := c.partWay(x, next, fraction)
	if arrival == nil || sparse.MaxAbs(s.Towards(arrival, c.part.Position)) > homeShare*length {
		return nil, err
	}
	return arrival, nil
}

// Peak refines the greatest value of a smooth function between position k and a neighbour, by golden-section
// search along the motion. Each value is taken at a position that meets the constraints, so none is too great.
// It reports false if the search was cut short.
func (c *Course) Peak(k, neighbour int, value func(equations.Position) float64) (peak float64, ok bool) {
	// The error falls with the square of the bracket: here to 1e-7 of what a step changes.
	const rounds = 17
	const golden = 0.6180339887498949
	c.allow(budget.MotionCourse)
	peak = value(c.Positions[k])
	ok = true
	at := func(fraction float64) float64 {
		x, _ := c.partWay(c.Positions[k], c.Positions[neighbour], fraction)
		if x == nil {
			ok = false
			return peak
		}
		found := value(x)
		peak = max(peak, found)
		return found
	}
	// The inner point is the best so far, and the probe mirrors it within the bracket.
	near, far := 0.0, 1.0
	inner := 1 - golden
	best := at(inner)
	for round := 0; round < rounds && ok; round++ {
		probe := near + far - inner
		if found := at(probe); found > best {
			inner, probe = probe, inner
			best = found
		}
		if probe < inner {
			near = probe
		} else {
			far = probe
		}
	}
	return peak, ok
}
