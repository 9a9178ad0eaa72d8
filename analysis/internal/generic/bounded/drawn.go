package bounded

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/generic/rigidparts"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// Drawn is the bounded components for the directions as they are given.
type Drawn struct {
	// Labels gives each point one of Count components.
	Labels []int
	Count  int
	// Freedoms is for each point the number of ways in which the balls joined to it can part.
	Freedoms []int
}

// tie keeps the offset between two balls square to some unit vectors.
type tie struct {
	graph.Edge
	across [][]float64
	// direction is nil for a roller.
	direction *Direction
}

// Drawn applies Theorem 5.1. Moving each ball by a vector from the kernel of the
// ball-direction matrix keeps every constraint, however long the vector, and
// two balls that no such vector parts stay near each other.
func (f *Framework) Drawn(ctx context.Context) (*Drawn, error) {
	ball, balls := f.balls()
	ties := f.ties(ball)
	part, members, own := connectedParts(balls, ties)
	together := graph.NewSets(balls)
	freedoms := make([]int, len(members))
	for p, list := range members {
		if len(list) == 1 {
			continue
		}
		sets, nullity, err := f.inseparable(ctx, len(list), own[p])
		if err != nil {
			return nil, err
		}
		// The translations are in every kernel, and part nothing.
		freedoms[p] = nullity - f.Dim
		for _, set := range sets {
			for _, i := range set {
				together.Join(list[set[0]], list[i])
			}
		}
	}
	component, count := together.Labels()
	d := &Drawn{Count: count}
	for _, b := range ball {
		d.Labels = append(d.Labels, component[b])
		d.Freedoms = append(d.Freedoms, freedoms[part[b]])
	}
	return d, nil
}

// connectedParts labels each ball with its part, and lists each part's balls
// and its ties, which it renumbers within that list.
func connectedParts(balls int, ties []tie) (part []int, members [][]int, own [][]tie) {
	joined := graph.NewSets(balls)
	for _, t := range ties {
		joined.Join(t.U, t.V)
	}
	part, parts := joined.Labels()
	members = graph.Groups(part, parts)
	local := make([]int, balls)
	for _, list := range members {
		for i, b := range list {
			local[b] = i
		}
	}
	own = make([][]tie, parts)
	for _, t := range ties {
		p := part[t.U]
		t.U, t.V = local[t.U], local[t.V]
		own[p] = append(own[p], t)
	}
	return part, members, own
}

// ties leaves out what lies within one ball, where it bounds nothing more.
func (f *Framework) ties(ball []int) (ties []tie) {
	for i, d := range f.Directions {
		if u, v := ball[d.U], ball[d.V]; u != v {
			ties = append(ties, tie{graph.Edge{U: u, V: v}, squareTo(d.Along), &f.Directions[i]})
		}
	}
	for _, r := range f.Rollers {
		if u, v := ball[r.U], ball[r.V]; u != v {
			axis := make([]float64, f.Dim)
			axis[r.Axis] = 1
			ties = append(ties, tie{graph.Edge{U: u, V: v}, [][]float64{axis}, nil})
		}
	}
	return ties
}

// squareTo completes a unit vector to an orthonormal basis, and returns the rest.
// It leaves out the axis nearest the vector, so that the others are independent of it.
func squareTo(along []float64) [][]float64 {
	basis := [][]float64{along}
	nearest, _ := sparse.Largest(along)
	for a := range along {
		if a != nearest {
			axis := make([]float64, len(along))
			axis[a] = 1
			basis = sparse.Extend(basis, axis, 0)
		}
	}
	return basis[1:]
}

// matrix is the ball-direction matrix: a row for each vector across each tie.
func (f *Framework) matrix(balls int, ties []tie) *sparse.Matrix {
	m := &sparse.Matrix{Cols: balls * f.Dim, Start: []int32{0}}
	for _, t := range ties {
		for _, across := range t.across {
			for a, value := range across {
				m.Index = append(m.Index, int32(t.U*f.Dim+a), int32(t.V*f.Dim+a))
				m.Value = append(m.Value, value, -value)
			}
			m.Rows++
			m.Start = append(m.Start, int32(len(m.Index)))
		}
	}
	return m
}

const (
	// samples is how many random vectors stand for the kernel. One would do but for chance.
	samples = 3

	// A singular value can be due to the directions' slack only up to slackReach
	// times the largest, and never above largestZero, as the rows have length of
	// order one. Both are empirical: they bound the modes that withinSlack must try.
	slackReach  = 9
	largestZero = 0.2
	// deviations is how far a sum of independent errors may reach, in standard deviations.
	deviations = 3

	// A kernel vector is off by about the largest singular value dropped over the
	// least one kept, and noiseMargin allows for the "about". The noise is at least
	// the root of the machine precision, and at most a small share of the largest
	// entry, so that balls that plainly part are never taken together.
	noiseMargin = 10
	leastNoise  = 1e-8
	mostNoise   = 0.02
)

// inseparable partitions connected balls into the sets that the kernel moves alike.
func (f *Framework) inseparable(ctx context.Context, balls int, ties []tie) (sets [][]int, nullity int, err error) {
	m := f.matrix(balls, ties)
	slack := 0.0
	for _, t := range ties {
		if t.direction != nil {
			slack = max(slack, t.direction.Slack)
		}
	}
	limit := min(largestZero, slackReach*slack)
	isZero := func(mode *rigidity.Mode, _ []float64) bool { return f.withinSlack(m, ties, mode) }
	spectrum, err := rigidity.Decompose(ctx, m, nil, rigidity.Gauge{Limit: limit, Ceiling: limit, IsZero: isZero})
	if err != nil {
		return nil, 0, err
	}
	motions := spectrum.Motions(samples, 1)
	s := &rigidparts.Sample{Dim: f.Dim, Motions: samples, At: make([]float64, m.Cols)}
	s.Noise = min(mostNoise, max(leastNoise, noiseMargin*spectrum.Dropped/spectrum.Kept))
	for _, motion := range motions {
		floats.Scale(1/sparse.MaxAbs(motion), motion)
	}
	for b := range balls {
		for _, motion := range motions {
			s.Velocities = append(s.Velocities, motion[b*f.Dim:][:f.Dim]...)
		}
	}
	return s.Translating(), spectrum.Nullity, nil
}

// withinSlack reports whether turning the directions by their slack could make a
// singular value zero. That it is small does not show it: a slender truss has small ones.
//
// To first order, turning a direction changes its rows' strain by the angle times
// the slide along it, and the singular value by that times those rows' share of it.
func (f *Framework) withinSlack(m *sparse.Matrix, ties []tie, mode *rigidity.Mode) bool {
	strains := m.Mul(mode.Vector)
	total := 0.0
	squares := 0.0
	for _, t := range ties {
		own := strains[:len(t.across)]
		strains = strains[len(own):]
		if t.direction == nil {
			continue
		}
		slide := sparse.Dot(mode.Vector[t.U*f.Dim:][:f.Dim], t.direction.Along) - sparse.Dot(mode.Vector[t.V*f.Dim:][:f.Dim], t.direction.Along)
		change := t.direction.Slack * math.Abs(slide) * sparse.Norm(own) / mode.Sigma
		total += change
		squares += change * change
	}
	// Independent errors never all help.
	return mode.Sigma <= min(total, deviations*math.Sqrt(squares))
}
