package action

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

// AllowedTwists is an orthonormal basis, by rows, of the count rigid motions about
// centre that move the system most for the strain that they put in its supports.
// The count is the rank analysis's, so that the two cannot disagree. Twists that
// move nothing, such as the spin of points on a line, come last.
func AllowedTwists(s *equations.System, x equations.Position, jacobian *sparse.Matrix, centre []float64, count int) [][]float64 {
	if count <= 0 {
		return nil
	}
	motion, strain := twistForms(s, x, jacobian, centre)
	strains, whitening := Eigen(strain)
	tolerance := Tolerance(s)
	floor := max(tolerance*tolerance, 1e-15*(1+strain.Trace()))
	whitening.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(max(strains[j], 0)+floor) }, whitening)
	var ratio, twists mat.Dense
	ratio.Product(whitening.T(), motion, whitening)
	n := s.Twists()
	_, vectors := Eigen(mat.NewSymDense(n, ratio.RawMatrix().Data))
	twists.Mul(whitening, vectors)

	// The ratio says nothing of how much of an idle twist a vector holds, so that is taken out.
	var basis [][]float64
	sizes, shapes := Eigen(motion)
	for j := 0; j < n-count && sizes[j] <= max(tolerance*tolerance, 1e-15)*sizes[n-1]; j++ {
		basis = append(basis, mat.Col(nil, j, shapes))
	}
	idle := len(basis)
	for j := n - 1; j >= max(n-count, 0); j-- {
		basis = Extend(basis, mat.Col(nil, j, &twists), 0)
	}
	return basis[idle:]
}

// twistForms gives the squared size of each twist's motion, and of the strain in
// the constraints that tie the system to the ground, as quadratic forms.
func twistForms(s *equations.System, x equations.Position, jacobian *sparse.Matrix, centre []float64) (motion, strain *mat.SymDense) {
	n := s.Twists()
	motion, strain = mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	rigid, reading := make([]float64, s.MostFreedoms()*n), make([]float64, n)
	for b, body := range s.Geometries {
		s.RigidRows(rigid, x, b, centre, 1)
		for k := range body.Freedoms {
			AddSquare(motion, rigid[k*n:][:n])
		}
	}
	for e, equation := range s.Equations {
		if !constraint.TiesToSpace(s.Constraint(e)) {
			continue
		}
		rigid = rigidRows(rigid, s, x, equation.Operands(), centre)
		for i := range equation.Rows {
			clear(reading)
			_, row := jacobian.Row(equation.Row + i)
			for k, entry := range row {
				floats.AddScaled(reading, entry, rigid[k*n:][:n])
			}
			AddSquare(strain, reading)
		}
	}
	return motion, strain
}

// rigidRows gives the rigid rows of some geometries in turn, for turns about centre. It reuses rows.
func rigidRows(rows []float64, s *equations.System, x equations.Position, geometries []int32, centre []float64) []float64 {
	rows = rows[:0]
	for _, g := range geometries {
		first := len(rows)
		rows = append(rows, make([]float64, s.Geometries[g].Freedoms*s.Twists())...)
		s.RigidRows(rows[first:], x, int(g), centre, 1)
	}
	return rows
}

// AddSquare adds v·vᵀ to a form.
func AddSquare(form *mat.SymDense, v []float64) {
	data := form.RawSymmetric().Data
	for i, entry := range v {
		if entry != 0 {
			floats.AddScaled(data[i*len(v)+i:(i+1)*len(v)], entry, v[i:])
		}
	}
}

// Eigen gives a form's eigenvalues, ascending, and its eigenvectors as columns.
// A form that is not finite counts as zero.
func Eigen(form *mat.SymDense) ([]float64, *mat.Dense) {
	var eigen mat.EigenSym
	if sum := floats.Sum(form.RawSymmetric().Data); math.IsNaN(sum) || math.IsInf(sum, 0) || !eigen.Factorize(form, true) {
		return Eigen(mat.NewSymDense(form.SymmetricDim(), nil))
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil), &vectors
}

// Extend appends to an orthonormal basis the part of v outside it, if that is
// longer than least. It overwrites v.
func Extend(basis [][]float64, v []float64, least float64) [][]float64 {
	for range 2 {
		for _, b := range basis {
			sparse.AddScaled(v, -sparse.Dot(v, b), b)
		}
	}
	norm := math.Sqrt(sparse.Dot(v, v))
	if norm <= least {
		return basis
	}
	floats.Scale(1/norm, v)
	return append(basis, v)
}
