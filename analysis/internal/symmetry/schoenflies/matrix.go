package schoenflies

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Matrix is a 3×3 matrix by rows. Unlike gonum's it is a value, so that the
// millions of products in a search allocate nothing.
type Matrix [3]r3.Vec

// Diagonal is the matrix that scales the three axes.
func Diagonal(x, y, z float64) Matrix { return Matrix{{X: x}, {Y: y}, {Z: z}} }

// Identity is the matrix that moves nothing.
func Identity() Matrix { return Diagonal(1, 1, 1) }

// Rotation turns by an angle in radians about a unit axis, by Rodrigues' formula.
func Rotation(axis r3.Vec, angle float64) Matrix {
	sin, cos := math.Sincos(angle)
	var m Matrix
	for i, e := range Identity() {
		m[i] = r3.Add(r3.Add(r3.Scale(cos, e), r3.Scale(-sin, r3.Cross(axis, e))), r3.Scale((1-cos)*r3.Dot(axis, e), axis))
	}
	return m
}

// Frame is the rotation whose rows are right-handed unit axes: z along pole and
// x on the side of toward. Where toward is along pole, any x is taken.
func Frame(pole, toward r3.Vec) Matrix {
	const (
		// Below this sine the cross product is mostly rounding error.
		parallel = 1e-12
		// Above this cosine the pole is near the x axis, and so surely far from y.
		nearAxis = 0.9
	)
	z := r3.Unit(pole)
	y := r3.Cross(z, toward)
	if r3.Norm(y) <= parallel*r3.Norm(toward) {
		y = r3.Cross(z, r3.Vec{X: 1})
		if math.Abs(z.X) > nearAxis {
			y = r3.Cross(z, r3.Vec{Y: 1})
		}
	}
	x := r3.Unit(r3.Cross(y, z))
	return Matrix{x, r3.Cross(z, x), z}
}

// Apply is the product with a column vector.
func (m Matrix) Apply(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(m[0], v), Y: r3.Dot(m[1], v), Z: r3.Dot(m[2], v)}
}

// Mul is the product that applies n first and then m.
func (m Matrix) Mul(n Matrix) Matrix {
	columns := n.T()
	return Matrix{columns.Apply(m[0]), columns.Apply(m[1]), columns.Apply(m[2])}
}

// T is the transpose, and so the inverse of an orthogonal matrix.
func (m Matrix) T() Matrix {
	return Matrix{
		{X: m[0].X, Y: m[1].X, Z: m[2].X},
		{X: m[0].Y, Y: m[1].Y, Z: m[2].Y},
		{X: m[0].Z, Y: m[1].Z, Z: m[2].Z},
	}
}

// In takes an operation given in a frame's own axes to the axes outside it.
func (m Matrix) In(frame Matrix) Matrix { return frame.T().Mul(m).Mul(frame) }

// Trace is the sum of the diagonal.
func (m Matrix) Trace() float64 { return m[0].X + m[1].Y + m[2].Z }

// Proper reports whether the matrix keeps handedness.
func (m Matrix) Proper() bool { return r3.Dot(m[0], r3.Cross(m[1], m[2])) > 0 }

// Distance is the Frobenius norm of the difference.
func (m Matrix) Distance(n Matrix) float64 {
	return math.Sqrt(r3.Norm2(r3.Sub(m[0], n[0])) + r3.Norm2(r3.Sub(m[1], n[1])) + r3.Norm2(r3.Sub(m[2], n[2])))
}

// turn is the rotation that is either the matrix or its negative.
func (m Matrix) turn() Matrix {
	if m.Proper() {
		return m
	}
	return Diagonal(-1, -1, -1).Mul(m)
}

// spin is a rotation's axis times the sine of its angle.
func (m Matrix) spin() r3.Vec {
	return r3.Scale(0.5, r3.Vec{X: m[2].Y - m[1].Z, Y: m[0].Z - m[2].X, Z: m[1].X - m[0].Y})
}

// Angle is that of a rotation, or of the rotation that follows the mirror in an
// improper operation. It is 0 for a mirror and π for the inversion.
func (m Matrix) Angle() float64 {
	along := 1.0
	if !m.Proper() {
		along = -1
	}
	return math.Atan2(r3.Norm(m.spin()), (m.Trace()-along)/2)
}

// Axis is the unit axis of a rotation or rotation-reflection, or the normal of a
// mirror. The identity and the inversion have none.
func (m Matrix) Axis() r3.Vec {
	turn := m.turn()
	cos := (turn.Trace() - 1) / 2
	if cos > 0 {
		return r3.Unit(turn.spin())
	}
	// Near a half turn the spin vanishes, but the symmetric part still holds the
	// axis: each row of R + Rᵀ - 2·cos·I is a multiple of it.
	var longest r3.Vec
	for i, e := range Identity() {
		row := r3.Sub(r3.Add(turn[i], turn.T()[i]), r3.Scale(2*cos, e))
		if r3.Norm2(row) > r3.Norm2(longest) {
			longest = row
		}
	}
	return r3.Unit(longest)
}
