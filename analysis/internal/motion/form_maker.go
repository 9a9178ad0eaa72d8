package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// spreadFlops is about what it costs to spread one row of a stress over its freedoms.
const spreadFlops = 20

// formMaker makes stress forms. No equation touches two spaces, so vector a of
// every space's basis is packed into one, and one Curvature serves them all.
type formMaker struct {
	part *rigidity.Part
	// spaceOf is the space of each freedom, or nil.
	spaceOf []*space
	packed  [][]float64
	// curvatures has the Jacobian's rate of change along each packed vector.
	curvatures []*sparse.Matrix
	// strength is the natural size of a form's term in each freedom: its squared
	// speed over the lever that it turns.
	strength []float64
	// size is the number of entries in a form.
	size int
	// slot numbers, from 1, the moving freedoms of the stress in hand. It is 0 for all others.
	slot []int
}

func (j *judge) newFormMaker(spaces []*space) (*formMaker, error) {
	s := j.part.System
	m := &formMaker{
		part:     j.part,
		spaceOf:  make([]*space, s.Columns),
		strength: make([]float64, s.Columns),
		slot:     make([]int, s.Columns),
	}
	for _, sp := range spaces {
		if len(sp.basis)*len(j.part.Matrix.Value) > budget.MotionFormEntries {
			return nil, budget.ErrSpent
		}
		m.pack(sp)
	}
	for g, geometry := range s.Geometries {
		floats.Scale(1/geometry.Reach, s.Of(m.strength, g))
	}
	for _, v := range m.packed {
		m.curvatures = append(m.curvatures, s.Curvature(j.part.Position, v))
	}
	return m, j.ctx.Err()
}

// pack gives a space its place in the forms, and its basis a place in the packed vectors.
func (m *formMaker) pack(sp *space) {
	sp.offset = m.size
	m.size += len(sp.basis) * len(sp.basis)
	for len(m.packed) < len(sp.basis) {
		m.packed = append(m.packed, make([]float64, len(m.spaceOf)))
	}
	for n, column := range sp.columns {
		m.spaceOf[column] = sp
		for a, v := range sp.basis {
			m.packed[a][column] = v[n]
			m.strength[column] += v[n] * v[n]
		}
	}
}

// naturalSize is the size that a stress's form would have if its terms were of random sign.
func (m *formMaker) naturalSize(stress sparse.Vector) (size float64) {
	for k, row := range stress.Index {
		columns, _ := m.part.Matrix.Row(int(row))
		strongest := 0.0
		for _, column := range columns {
			strongest = max(strongest, m.strength[column])
		}
		size = math.Hypot(size, stress.Value[k]*strongest)
	}
	return size
}

// scaled returns a stress over its natural size.
func (m *formMaker) scaled(stress sparse.Vector) sparse.Vector {
	values := make([]float64, len(stress.Value))
	return sparse.Vector{Index: stress.Index, Value: floats.ScaleTo(values, 1/m.naturalSize(stress), stress.Value)}
}

// takeSlots numbers the moving freedoms that a stress reaches, and returns them by space.
func (m *formMaker) takeSlots(stress sparse.Vector) (touched map[*space][]int32, count int) {
	touched = map[*space][]int32{}
	for _, row := range stress.Index {
		columns, _ := m.part.Matrix.Row(int(row))
		for _, column := range columns {
			sp := m.spaceOf[column]
			if sp != nil && m.slot[column] == 0 {
				count++
				m.slot[column] = count
				touched[sp] = append(touched[sp], column)
			}
		}
	}
	return touched, count
}

func (m *formMaker) freeSlots(touched map[*space][]int32) {
	for _, columns := range touched {
		for _, column := range columns {
			m.slot[column] = 0
		}
	}
}

// form returns a stress's form over its natural size, and the work it took. Entry
// (a, b) is the work along basis vector b of the force that the stress leaves
// unbalanced after a unit move along basis vector a.
func (m *formMaker) form(stress sparse.Vector) (form []float64, flops float64) {
	natural := m.naturalSize(stress)
	if natural == 0 {
		return nil, float64(len(stress.Index))
	}
	touched, slots := m.takeSlots(stress)
	defer m.freeSlots(touched)
	form = make([]float64, m.size)
	// Slot 0 gathers the freedoms that do not move.
	force := make([]float64, slots+1)
	for a, curvature := range m.curvatures {
		clear(force)
		for k, row := range stress.Index {
			columns, values := curvature.Row(int(row))
			for n, column := range columns {
				force[m.slot[column]] += stress.Value[k] / natural * values[n]
			}
		}
		for sp, columns := range touched {
			matrix := sp.of(form)
			side := len(sp.basis)
			for b := 0; a < side && b <= a; b++ {
				sum := 0.0
				for _, column := range columns {
					sum += force[m.slot[column]] * m.packed[b][column]
				}
				matrix[a*side+b] = sum
				matrix[b*side+a] = sum
			}
			flops += float64(2 * min(a+1, side) * len(columns))
		}
	}
	return form, flops + float64(m.size+spreadFlops*len(m.curvatures)*len(stress.Index))
}
