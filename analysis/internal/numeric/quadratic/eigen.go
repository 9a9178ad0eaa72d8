package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Eigen returns ascending eigenvalues and their vectors as columns, or none if that fails.
func Eigen(m *mat.SymDense) ([]float64, *mat.Dense) {
	var e mat.EigenSym
	ok := e.Factorize(m, true)
	if !ok {
		return nil, nil
	}
	var vectors mat.Dense
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors
}

// EigenOrZero is Eigen for a caller that needs some orthonormal basis whatever
// happens. A form that is not finite, or on which Eigen fails, counts as zero.
func EigenOrZero(m *mat.SymDense) ([]float64, *mat.Dense) {
	if sum := floats.Sum(m.RawSymmetric().Data); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
		if values, vectors := Eigen(m); values != nil {
			return values, vectors
		}
	}
	return Eigen(mat.NewSymDense(m.SymmetricDim(), nil))
}
