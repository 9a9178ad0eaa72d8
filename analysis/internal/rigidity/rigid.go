package rigidity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// triangle is the factor R of all the rows added so far. Columns past size are
// right-hand sides.
type triangle struct {
	size, width int
	data        []float64
}

func newTriangle(size, width int) triangle { return triangle{size, width, make([]float64, size*width)} }

// add rotates a row in, and leaves in it what the columns before size cannot fit.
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

// rigidFields returns a basis of the ways that s can move as one body, each with
// entries of order one, and the radius at which they turn. A lattice leaves only
// translations, and a cone only the turn about its apex.
func rigidFields(s *equations.System, x equations.Position) (fields [][]float64, radius float64) {
	centre, radius := make([]float64, s.Dim), s.Size(x)
	from, to := 0, s.Twists()
	if s.Model.Cone > 0 {
		from, radius = s.Dim, radius+sparse.MaxAbs(x)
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
	rows, r := make([]float64, max(4, s.Dim)*s.Twists()), newTriangle(len(fields), len(fields))
	for b, body := range s.Geometries {
		s.RigidRows(rows, x, b, centre, radius)
		for f := range body.Freedoms {
			row := rows[f*s.Twists():][from:to]
			for k, field := range fields {
				field[body.Column+f] = row[k]
			}
			r.add(row)
		}
	}
	// A turn about the line that every point lies on moves nothing.
	scale := math.Sqrt(float64(len(s.Geometries)))
	for k := range r.size {
		if math.Abs(r.data[k*r.width+k]) < max(0.01, 10*s.Tolerance/radius)*scale {
			moving, _ := r.split(scale * min(0.01, max(s.Tolerance/radius, exactZero)))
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

// RigidFields returns a basis of the ways that s could move as one body, whatever its constraints.
func RigidFields(s *equations.System, x equations.Position) [][]float64 {
	fields, _ := rigidFields(s, x)
	return fields
}

func tiesToSpace(c *model.Constraint) bool { return c.Fixes() || c.Directs() }

// AllowedMotions returns a basis of the rigid motions that s allows at x to first order.
func AllowedMotions(s *equations.System, x equations.Position) [][]float64 {
	fields, radius := rigidFields(s, x)
	var ties []int32
	for e := range s.Equations {
		if tiesToSpace(s.Constraint(e)) {
			ties = append(ties, int32(e))
		}
	}
	if len(ties) == 0 {
		return fields
	}
	jacobian := s.Jacobian(x)
	r, row := newTriangle(len(fields), len(fields)), make([]float64, len(fields))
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
	_, free := r.split(min(0.05, max(2*s.Tolerance/radius, exactZero)*math.Sqrt(float64(len(ties)))))
	return combineAll(fields, free)
}

// SupportsAreIndependent reports whether each equation of a fix or a direction
// takes a rigid motion of its own from the part.
func (p *Part) SupportsAreIndependent() bool {
	rows := 0
	for e, equation := range p.System.Equations {
		if tiesToSpace(p.System.Constraint(e)) {
			rows += equation.Rows
		}
	}
	return rows == len(RigidFields(p.System, p.Position))-len(p.Rigid)
}

// allowedMotions keeps the allowed rigid motions that the kernel has as well.
// The two can differ for supports that are singular only just within tolerance.
func (p *Part) allowedMotions() [][]float64 {
	allowed := AllowedMotions(p.System, p.Position)
	if len(allowed) > 0 && p.System.Has(tiesToSpace) {
		basis := sparse.Span(cloneAll(allowed), 0)
		outside := cloneAll(basis)
		p.ProjectKernel(outside...)
		r, row := newTriangle(len(basis), len(basis)), make([]float64, len(basis))
		for j := range p.System.Columns {
			for k := range basis {
				row[k] = basis[k][j] - outside[k][j]
			}
			r.add(row)
		}
		if blocked, free := r.split(0.5); len(blocked) > 0 {
			allowed = combineAll(basis, free)
			for _, field := range allowed {
				floats.Scale(1/sparse.MaxAbs(field), field)
			}
		}
	}
	return slices.Clip(allowed[:min(len(allowed), p.Nullity)])
}
