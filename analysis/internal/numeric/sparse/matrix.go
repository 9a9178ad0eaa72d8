// Package sparse factorises the sparse matrices of constraint systems.
//
// Its QR factorisation is of the matrix stacked on a small multiple of the
// identity. That has full rank whatever the matrix, so it needs no pivoting and
// makes no decision about rank; callers decide from the singular values.
package sparse

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Matrix is stored by rows. Row i has Value[k] in column Index[k] for k from
// Start[i] up to Start[i+1], in any order and with no column twice.
type Matrix struct {
	Rows, Cols   int
	Start, Index []int32
	Value        []float64
}

// Row returns the columns and values of row i.
func (m *Matrix) Row(i int) ([]int32, []float64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to], m.Value[from:to]
}

// Like returns a matrix of zeros that shares m's pattern.
func (m *Matrix) Like() *Matrix {
	like := *m
	like.Value = make([]float64, len(m.Index))
	return &like
}

// Mul returns m·x.
func (m *Matrix) Mul(x []float64) []float64 {
	y := make([]float64, m.Rows)
	for i := range y {
		index, value := m.Row(i)
		sum := 0.0
		for k, j := range index {
			sum += value[k] * x[j]
		}
		y[i] = sum
	}
	return y
}

// MulExactly returns m·x as if computed in twice the precision (Ogita, Rump and
// Oishi), for an x that m very nearly takes to zero.
func (m *Matrix) MulExactly(x []float64) []float64 {
	y := make([]float64, m.Rows)
	for i := range y {
		index, value := m.Row(i)
		sum, lost := 0.0, 0.0
		for k, j := range index {
			product := float64(value[k] * x[j])
			next := sum + product
			taken := next - sum
			lost += math.FMA(value[k], x[j], -product) + (sum - (next - taken)) + (product - taken)
			sum = next
		}
		y[i] = sum + lost
	}
	return y
}

// MulTransposed returns mᵀ·y.
func (m *Matrix) MulTransposed(y []float64) []float64 {
	x := make([]float64, m.Cols)
	for i, weight := range y {
		if weight == 0 {
			continue
		}
		index, value := m.Row(i)
		for k, j := range index {
			x[j] += value[k] * weight
		}
	}
	return x
}

// Select returns the given rows and columns, in the order given.
func (m *Matrix) Select(rows, cols []int) *Matrix {
	place := make(map[int32]int32, len(cols))
	for k, j := range cols {
		place[int32(j)] = int32(k)
	}
	out := &Matrix{Rows: len(rows), Cols: len(cols), Start: make([]int32, 1, len(rows)+1)}
	for _, i := range rows {
		index, value := m.Row(i)
		for k, j := range index {
			if to, kept := place[j]; kept {
				out.Index = append(out.Index, to)
				out.Value = append(out.Value, value[k])
			}
		}
		out.Start = append(out.Start, int32(len(out.Index)))
	}
	return out
}

// Dense returns m in full. It must have a row and a column.
func (m *Matrix) Dense() *mat.Dense {
	dense := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		index, value := m.Row(i)
		for k, j := range index {
			dense.Set(i, int(j), value[k])
		}
	}
	return dense
}
