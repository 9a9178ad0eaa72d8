package sparse

import (
	"cmp"
	"context"
	"slices"
)

const (
	// negligibleWeight is some hundreds of rounding errors on a circuit whose own
	// row has weight 1. Taken for a weight, mere rounding error would send the
	// search for a circuit through a whole subtree.
	negligibleWeight = 1e-13
	// rowCost is what a row of a front costs that search, in steps: its memory and its sorting.
	rowCost = 20
)

// Vector is a sparse vector with ascending indices.
type Vector struct {
	Index []int32
	Value []float64
}

// Echelon is the record of a Gaussian elimination over the fronts. Unlike QR it
// keeps the rows apart, so it can name a set of dependent ones. A row is found
// dependent in the lowest front possible, which keeps its circuit near it.
type Echelon struct {
	// Dependent lists the rows that vanished, ascending.
	Dependent []int32
	structure *Structure
	records   []record
	// grave is the front in which each row vanished, or -1 for an empty row.
	grave []int32
}

// record is one front's row operations. Its rows are the front's own, then
// those that each child passed up.
type record struct {
	rows, passed []int32
	steps        []rowStep
	// lasting counts the steps that the passed rows have undergone.
	lasting     int
	targets     []int32
	multipliers []float64
}

// rowStep subtracts multiples of a source row from the targets up to end.
type rowStep struct{ source, end int32 }

// Eliminate reduces m, taking a row for dependent once no entry is above least.
// Unless it is told to keep a record, the result has only its Dependent rows.
func (s *Structure) Eliminate(ctx context.Context, m *Matrix, least float64, keepRecord bool) (*Echelon, error) {
	e := &Echelon{structure: s, records: make([]record, len(s.fronts)), grave: filled(m.Rows, -1)}
	remainders := make([]remainder, len(s.fronts))
	kept := make([]bool, m.Rows)
	err := s.climb(ctx, func() func(int) {
		w := &eliminator{Echelon: e, matrix: m, least: least, keepRecord: keepRecord, remainders: remainders, kept: kept, local: make([]int32, m.Cols)}
		return w.reduce
	})
	for i, independent := range kept {
		if !independent {
			e.Dependent = append(e.Dependent, int32(i))
		}
	}
	return e, err
}

// Circuit returns a least combination of rows that vanishes and is 1 on a
// Dependent row, and the steps it took. The circuits of all those rows are independent.
//
// The row vanished under row operations, so undoing them in reverse, from its
// front down to the leaves, gives the combination. Only pivot rows were ever
// subtracted, and they are independent, so no smaller combination vanishes.
func (e *Echelon) Circuit(row int32) (circuit Vector, steps int) {
	if e.grave[row] < 0 {
		return Vector{[]int32{row}, []float64{1}}, 1
	}
	type task struct {
		front   int32
		steps   int
		weights []float64
	}
	type term struct {
		row    int32
		weight float64
	}
	top := &e.records[e.grave[row]]
	pending := []task{{e.grave[row], len(top.steps), make([]float64, len(top.rows))}}
	pending[0].weights[slices.Index(top.rows, row)] = 1
	var terms []term
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		e.records[t.front].undo(t.steps, t.weights)
		steps += int(e.records[t.front].start(t.steps)) + rowCost*len(t.weights)
		front := &e.structure.fronts[t.front]
		for k, i := range front.rows {
			if t.weights[k] != 0 {
				terms = append(terms, term{i, t.weights[k]})
			}
		}
		rest := t.weights[len(front.rows):]
		for _, c := range front.children {
			child := &e.records[c]
			if MaxAbs(rest[:len(child.passed)]) > negligibleWeight {
				weights := make([]float64, len(child.rows))
				for k, i := range child.passed {
					weights[i] = rest[k]
				}
				pending = append(pending, task{c, child.lasting, weights})
			}
			rest = rest[len(child.passed):]
		}
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.row, b.row) })
	circuit = Vector{make([]int32, len(terms)), make([]float64, len(terms))}
	for k, t := range terms {
		circuit.Index[k], circuit.Value[k] = t.row, t.weight
	}
	return circuit, steps
}

// start returns where the targets of step k begin.
func (r *record) start(k int) int32 {
	if k == 0 {
		return 0
	}
	return r.steps[k-1].end
}

func (r *record) truncate(steps int) {
	end := r.start(steps)
	r.steps = r.steps[:steps]
	r.targets = r.targets[:end]
	r.multipliers = r.multipliers[:end]
}

// undo turns weights on the rows after some steps into weights on the rows as the front got them.
func (r *record) undo(steps int, weights []float64) {
	for k := steps - 1; k >= 0; k-- {
		from := r.start(k)
		sum := 0.0
		for n, i := range r.targets[from:r.steps[k].end] {
			sum += r.multipliers[int(from)+n] * weights[i]
		}
		weights[r.steps[k].source] -= sum
	}
}

// Products returns the scalar product of a vector of rows with the Circuit of
// each Dependent row, for about the cost of making one. It repeats the row
// operations on b: what is left where a row vanished is that product.
func (e *Echelon) Products(b []float64) []float64 {
	products := slices.Clone(b)
	passed := make([][]float64, len(e.records))
	var values []float64
	for f := range e.records {
		r := &e.records[f]
		front := &e.structure.fronts[f]
		values = values[:0]
		for _, i := range front.rows {
			values = append(values, b[i])
		}
		for _, c := range front.children {
			values = append(values, passed[c]...)
			passed[c] = nil
		}
		r.apply(0, r.lasting, values)
		for _, i := range r.passed {
			passed[f] = append(passed[f], values[i])
		}
		r.apply(r.lasting, len(r.steps), values)
		for k, i := range r.rows {
			if e.grave[i] == int32(f) {
				products[i] = values[k]
			}
		}
	}
	for k, i := range e.Dependent {
		products[k] = products[i]
	}
	return products[:len(e.Dependent)]
}

func (r *record) apply(from, to int, values []float64) {
	for k := from; k < to; k++ {
		for n := r.start(k); n < r.steps[k].end; n++ {
			values[r.targets[n]] -= r.multipliers[n] * values[r.steps[k].source]
		}
	}
}
