package rigidity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

const (
	// thinModel is the width, as a share of its size, past which a part is never
	// taken to lie on a line, whatever the tolerance.
	thinModel = 0.01
	// pivotMargin widens the tolerance for the quick test on a triangle's diagonal,
	// which only bounds the least singular value from above.
	pivotMargin = 10
	// mostSlip is the most that a unit rigid motion may strain the supports and still be allowed.
	mostSlip = 0.05
	// halfOutside parts the unit motions that lie in the kernel from those that do not.
	halfOutside = 0.5
)

// triangle is the factor R of all the rows added so far. Columns past size are
// right-hand sides.
type triangle struct {
	size, width int
	data        []float64
}

func newTriangle(size, width int) triangle { return triangle{size, width, make([]float64, size*width)} }

// add takes a row in by Givens rotations, and leaves in it what the columns
// before size cannot fit.
func (t triangle) add(row []float64) {
	for i := range t.size {
		if row[i] == 0 {
			continue
		}
		upper := t.data[i*t.width:][:t.width]
		norm := math.Sqrt(upper[i]*upper[i] + row[i]*row[i])
		if norm == 0 {
			continue
		}
		cos, sin := upper[i]/norm, row[i]/norm
		for j := i; j < t.width; j++ {
			upper[j], row[j] = cos*upper[j]+sin*row[j], cos*row[j]-sin*upper[j]
		}
	}
}

// split returns the right singular vectors whose values are above least, and the others.
func (t triangle) split(least float64) (strong, weak [][]float64) {
	var svd mat.SVD
	var right mat.Dense
	if t.size == 0 || !svd.Factorize(mat.NewDense(t.size, t.width, t.data), mat.SVDFullV) {
		return nil, nil
	}
	svd.VTo(&right)
	for k, sigma := range svd.Values(nil) {
		if sigma > least {
			strong = append(strong, mat.Col(nil, k, &right))
		} else {
			weak = append(weak, mat.Col(nil, k, &right))
		}
	}
	return strong, weak
}

// rigidFields returns a basis of the ways that s can move as a whole, each with
// entries of order one, and the radius at which they turn. A lattice leaves only
// translations, and a cone only the turn about its apex.
func rigidFields(s *equations.System, x equations.Position) (fields [][]float64, radius float64) {
	centre := make([]float64, s.Dim)
	radius = s.Size(x)
	// These are the twists that apply: the translations come first.
	from, to := 0, s.Twists()
	if s.Model.Cone > 0 {
		from = s.Dim
		radius += sparse.MaxAbs(x)
	} else {
		for b := range s.Geometries {
			sparse.AddScaled(centre, 1/float64(len(s.Geometries)), s.At(x, b))
		}
	}
	if len(s.Model.Lattice) > 0 {
		to = s.Dim
	}
	fields = make([][]float64, to-from)
	for k := range fields {
		fields[k] = make([]float64, s.Columns)
	}
	r := newTriangle(len(fields), len(fields))
	var rows []float64
	for b, geometry := range s.Geometries {
		size := geometry.Freedoms * s.Twists()
		rows = slices.Grow(rows[:0], size)[:size]
		s.RigidRows(rows, x, b, centre, radius)
		for f := range geometry.Freedoms {
			row := rows[f*s.Twists():][from:to]
			for k, field := range fields {
				field[geometry.Column+f] = row[k]
			}
			r.add(row)
		}
	}
	// A turn about the line that every point lies on moves nothing.
	scale := math.Sqrt(float64(len(s.Geometries)))
	for k := range r.size {
		if math.Abs(r.data[k*r.width+k]) < max(thinModel, pivotMargin*s.Tolerance/radius)*scale {
			moving, _ := r.split(scale * min(thinModel, max(s.Tolerance/radius, exactZero)))
			return combineAll(fields, moving), radius
		}
	}
	return fields, radius
}

func combineAll(vectors, weights [][]float64) [][]float64 {
	sums := make([][]float64, len(weights))
	for k, w := range weights {
		sums[k] = sparse.Combine(vectors, w)
	}
	return sums
}

// RigidFields returns a basis of the ways that s could move as a whole, whatever its constraints.
func RigidFields(s *equations.System, x equations.Position) [][]float64 {
	fields, _ := rigidFields(s, x)
	return fields
}

// AllowedMotions returns a basis of the rigid motions that s allows at x to first
// order: the kernel of the Jacobian times the rigid fields. Only the constraints
// that tie the part to space have rows in that product.
func AllowedMotions(s *equations.System, x equations.Position) [][]float64 {
	fields, radius := rigidFields(s, x)
	var ties []int32
	for e := range s.Equations {
		if constraint.TiesToSpace(s.Constraint(e)) {
			ties = append(ties, int32(e))
		}
	}
	if len(ties) == 0 {
		return fields
	}
	jacobian := s.Jacobian(x)
	r := newTriangle(len(fields), len(fields))
	row := make([]float64, len(fields))
	for _, e := range ties {
		for i := range s.Equations[e].Rows {
			index, value := jacobian.Row(s.Equations[e].Row + i)
			for k, field := range fields {
				row[k] = 0
				for n, j := range index {
					row[k] += value[n] * field[j]
				}
			}
			r.add(row)
		}
	}
	// Moving a support and the centre of a turn by the tolerance changes a lever by twice that.
	_, free := r.split(min(mostSlip, max(2*s.Tolerance/radius, exactZero)*math.Sqrt(float64(len(ties)))))
	return combineAll(fields, free)
}

// SupportsAreIndependent reports whether each equation of a fix or a direction
// takes a rigid motion of its own from the part.
func (p *Part) SupportsAreIndependent() bool {
	rows := 0
	for e, equation := range p.System.Equations {
		if constraint.TiesToSpace(p.System.Constraint(e)) {
			rows += equation.Rows
		}
	}
	return rows == len(RigidFields(p.System, p.Position))-len(p.Rigid)
}

// allowedMotions keeps the allowed rigid motions that the kernel has as well.
// The two can differ for supports that are singular only just within tolerance.
func (p *Part) allowedMotions() [][]float64 {
	allowed := AllowedMotions(p.System, p.Position)
	if len(allowed) > 0 && p.System.Has(constraint.TiesToSpace) {
		basis := sparse.Span(cloneAll(allowed), 0)
		inside := cloneAll(basis)
		p.ProjectKernel(inside...)
		r := newTriangle(len(basis), len(basis))
		row := make([]float64, len(basis))
		for j := range p.System.Columns {
			for k := range basis {
				row[k] = basis[k][j] - inside[k][j]
			}
			r.add(row)
		}
		if blocked, free := r.split(halfOutside); len(blocked) > 0 {
			allowed = combineAll(basis, free)
			for _, field := range allowed {
				floats.Scale(1/sparse.MaxAbs(field), field)
			}
		}
	}
	return slices.Clip(allowed[:min(len(allowed), p.Nullity)])
}
