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
	joined, together := graph.NewSets(balls), graph.NewSets(balls)
	for _, t := range ties {
		joined.Join(t.U, t.V)
	}
	group, groups := joined.Labels()
	members, own, local := graph.Groups(group, groups), make([][]tie, groups), make([]int, balls)
	for _, list := range members {
		for i, b := range list {
			local[b] = i
		}
	}
	for _, t := range ties {
		g := group[t.U]
		t.U, t.V = local[t.U], local[t.V]
		own[g] = append(own[g], t)
	}
	freedoms := make([]int, groups)
	for g, list := range members {
		if len(list) == 1 {
			continue
		}
		sets, nullity, err := f.inseparable(ctx, len(list), own[g])
		if err != nil {
			return nil, err
		}
		freedoms[g] = nullity - f.Dim
		for _, set := range sets {
			for _, i := range set {
				together.Join(list[set[0]], list[i])
			}
		}
	}
	component, count := together.Labels()
	d := &Drawn{Count: count}
	for _, b := range ball {
		d.Labels, d.Freedoms = append(d.Labels, component[b]), append(d.Freedoms, freedoms[group[b]])
	}
	return d, nil
}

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
func squareTo(along []float64) [][]float64 {
	basis := [][]float64{along}
	nearest, _ := sparse.Largest(along)
	for a := range along {
		if axis := make([]float64, len(along)); a != nearest {
			axis[a] = 1
			basis = sparse.Extend(basis, axis, 0)
		}
	}
	return basis[1:]
}

func (f *Framework) matrix(balls int, ties []tie) *sparse.Matrix {
	m := &sparse.Matrix{Cols: balls * f.Dim, Start: []int32{0}}
	for _, t := range ties {
		for _, across := range t.across {
			for a, value := range across {
				m.Index, m.Value = append(m.Index, int32(t.U*f.Dim+a), int32(t.V*f.Dim+a)), append(m.Value, value, -value)
			}
			m.Rows, m.Start = m.Rows+1, append(m.Start, int32(len(m.Index)))
		}
	}
	return m
}

// samples is how many random vectors stand for the kernel.
const samples = 3

// inseparable partitions connected balls into the sets that the kernel moves alike.
func (f *Framework) inseparable(ctx context.Context, balls int, ties []tie) (sets [][]int, nullity int, err error) {
	m, slack := f.matrix(balls, ties), 0.0
	for _, t := range ties {
		if t.direction != nil {
			slack = max(slack, t.direction.Slack)
		}
	}
	limit := min(0.2, 9*slack)
	spectrum, err := rigidity.Decompose(ctx, m, nil, rigidity.Gauge{Limit: limit, Ceiling: limit, IsZero: func(mode *rigidity.Mode, _ []float64) bool {
		return f.withinSlack(m, ties, mode)
	}})
	if err != nil {
		return nil, 0, err
	}
	motions := spectrum.Motions(samples, 1)
	s := &rigidparts.Sample{Dim: f.Dim, Motions: samples, At: make([]float64, m.Cols)}
	s.Noise = min(0.02, max(1e-8, 10*spectrum.Dropped/spectrum.Kept))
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
func (f *Framework) withinSlack(m *sparse.Matrix, ties []tie, mode *rigidity.Mode) bool {
	strains, total, squares := m.Mul(mode.Vector), 0.0, 0.0
	for _, t := range ties {
		own := strains[:len(t.across)]
		if strains = strains[len(own):]; t.direction == nil {
			continue
		}
		slide := sparse.Dot(mode.Vector[t.U*f.Dim:][:f.Dim], t.direction.Along) - sparse.Dot(mode.Vector[t.V*f.Dim:][:f.Dim], t.direction.Along)
		change := t.direction.Slack * math.Abs(slide) * sparse.Norm(own) / mode.Sigma
		total, squares = total+change, squares+change*change
	}
	// Independent errors never all help.
	return mode.Sigma <= min(total, 3*math.Sqrt(squares))
}
