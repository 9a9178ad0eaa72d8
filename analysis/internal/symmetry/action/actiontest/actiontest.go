// Package actiontest holds what the tests of point groups and of extrusions share:
// models from text, and their kernels by dense linear algebra.
package actiontest

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/build"
	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/rigidity"
	"riglint/parser"
)

// The tests' matrices have entries of order one and are either exactly singular
// or far from it, so any value between rounding and their true sizes would do.
const (
	zeroSingularValue = 1e-9
	// zeroMisfit is larger, as it sums a row and follows a solve.
	zeroMisfit = 1e-8
)

// Case is a model in its drawn position.
type Case struct {
	*equations.System
	X      equations.Position
	Source string
}

// Sound builds the sound lines of a file.
func Sound(t testing.TB, source string) Case {
	t.Helper()
	s, x := equations.New(build.Build(t.Context(), parser.Parse([]byte(source))).Model)
	return Case{s, x, source}
}

// Build builds a file that must have no error. A semicolon ends a line.
func Build(t testing.TB, source string) Case {
	t.Helper()
	source = strings.ReplaceAll(source, ";", "\n")
	program := build.Build(t.Context(), parser.Parse([]byte(source)))
	if len(program.Problems) > 0 {
		t.Fatalf("%+v in\n%s", program.Problems[0], source)
	}
	s, x := equations.New(program.Model)
	return Case{s, x, source}
}

// Reference is the text of a reference model, for a test in a package two levels below analysis/internal.
func Reference(t testing.TB, name string) string {
	t.Helper()
	source, err := os.ReadFile("../../../testdata/models/" + name + ".rig")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// Vector writes coordinates as a file does, without loss.
func Vector(v ...float64) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(v), "[]"), " ", ", ") + ")"
}

// Rigid is a basis of the rigid motions that the constraints allow.
func (c Case) Rigid() [][]float64 { return rigidity.AllowedMotions(c.System, c.X) }

// Kernels gives orthonormal bases of a matrix's kernel and of its transpose's.
func Kernels(t testing.TB, m *mat.Dense) (motions, stresses [][]float64) {
	t.Helper()
	var svd mat.SVD
	if !svd.Factorize(m, mat.SVDFull) {
		t.Fatal("no SVD")
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	rank := len(slices.DeleteFunc(svd.Values(nil), func(sigma float64) bool { return sigma < zeroSingularValue }))
	rows, columns := m.Dims()
	for j := rank; j < columns; j++ {
		motions = append(motions, mat.Col(nil, j, &v))
	}
	for j := rank; j < rows; j++ {
		stresses = append(stresses, mat.Col(nil, j, &u))
	}
	return motions, stresses
}

// Matrix is the matrix of a linear map on n numbers.
func Matrix(n int, apply func([]float64) []float64) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		m.SetCol(j, apply(unit))
	}
	return m
}

// Trace is that of a matrix on a space that it keeps, given by an orthonormal basis.
func Trace(m *mat.Dense, basis [][]float64) (trace float64) {
	for _, v := range basis {
		trace += mat.Inner(mat.NewVecDense(len(v), v), m, mat.NewVecDense(len(v), v))
	}
	return trace
}

// Internal solves for the matrix A with J·external = A·J in which the rows of
// image(e) depend only on those of e, and for a gap on those of its parallel. It
// fails the test if there is none.
func (c Case) Internal(t testing.TB, jacobian, external *mat.Dense, image func(e int) int) *mat.Dense {
	t.Helper()
	var moved, back mat.Dense
	moved.Mul(jacobian, external)
	internal := mat.NewDense(c.Rows, c.Rows, nil)
	for e := range c.Equations {
		sources := c.sources(e)
		target := c.Equations[image(e)]
		from := mat.NewDense(c.Columns, len(sources), nil)
		for k, row := range sources {
			from.SetCol(k, jacobian.RawRowView(row))
		}
		var svd mat.SVD
		ok := svd.Factorize(from, mat.SVDThin)
		if !ok || svd.Values(nil)[0] < zeroSingularValue {
			continue
		}
		var shares mat.Dense
		svd.SolveTo(&shares, moved.Slice(target.Row, target.Row+target.Rows, 0, c.Columns).T(), svd.Rank(zeroSingularValue))
		for k, row := range sources {
			for i := range target.Rows {
				internal.Set(target.Row+i, row, shares.At(k, i))
			}
		}
	}
	back.Mul(internal, jacobian)
	back.Sub(&back, &moved)
	if misfit := mat.Norm(&back, math.Inf(1)); misfit > zeroMisfit {
		t.Fatalf("the operation is no symmetry of the matrix, by %g, in\n%s", misfit, c.Source)
	}
	return internal
}

func (c Case) sources(e int) (rows []int) {
	own := &c.Equations[e]
	gap := own.Kind().NeedsParallel
	for i, other := range c.Equations {
		aligns := other.Kind().OnlyTurns
		shared := aligns && gap && slices.Contains(other.Operands(), own.Operands()[0]) && slices.Contains(other.Operands(), own.Operands()[1])
		for k := 0; (i == e || shared) && k < other.Rows; k++ {
			rows = append(rows, other.Row+k)
		}
	}
	return rows
}
