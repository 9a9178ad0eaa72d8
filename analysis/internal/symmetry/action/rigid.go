package action

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

// formRounding is the share of a form's size below which an eigenvalue is rounding error.
const formRounding = 1e-15

// AllowedTwists is an orthonormal basis, by rows, of the count rigid motions about
// centre that move the system most for the strain that they put in its supports.
// The count is the rank analysis's, so that the two cannot disagree. Twists that
// move nothing, such as the spin of points on a line, come last.
//
// Those are the leading vectors of the generalised eigenproblem of motion against
// strain. Whitening the strain, with a floor under it, makes that an ordinary one.
func AllowedTwists(s *equations.System, x equations.Position, jacobian *sparse.Matrix, centre []float64, count int) [][]float64 {
	if count <= 0 {
		return nil
	}
	motion, strain := twistForms(s, x, jacobian, centre)
	strains, whitening := quadratic.EigenOrZero(strain)
	tolerance := Tolerance(s)
	floor := max(tolerance*tolerance, formRounding*(1+strain.Trace()))
	whitening.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(max(strains[j], 0)+floor) }, whitening)
	var ratio, twists mat.Dense
	ratio.Product(whitening.T(), motion, whitening)
	n := s.Twists()
	_, vectors := quadratic.EigenOrZero(mat.NewSymDense(n, ratio.RawMatrix().Data))
	twists.Mul(whitening, vectors)

	// The ratio says nothing of how much of an idle twist a vector holds, so that is taken out.
	var basis [][]float64
	sizes, directions := quadratic.EigenOrZero(motion)
	for j := 0; j < n-count && sizes[j] <= max(tolerance*tolerance, formRounding)*sizes[n-1]; j++ {
		basis = append(basis, mat.Col(nil, j, directions))
	}
	idle := len(basis)
	for j := n - 1; j >= max(n-count, 0); j-- {
		basis = sparse.Extend(basis, mat.Col(nil, j, &twists), 0)
	}
	return basis[idle:]
}

// twistForms gives the squared size of each twist's motion, and of the strain in
// the constraints that tie the system to the ground, as quadratic forms.
func twistForms(s *equations.System, x equations.Position, jacobian *sparse.Matrix, centre []float64) (motion, strain *mat.SymDense) {
	n := s.Twists()
	motion, strain = mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	rigid := make([]float64, s.MostFreedoms()*n)
	reading := make([]float64, n)
	for b, geometry := range s.Geometries {
		s.RigidRows(rigid, x, b, centre, 1)
		for k := range geometry.Freedoms {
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
