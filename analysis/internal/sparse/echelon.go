package sparse

import (
	"cmp"
	"context"
	"math"
	"slices"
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
	// before[f] counts the row operations of the fronts before f.
	before []int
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

// remainder is the rows that a front passes up, over the given places. The first
// delayed of those are columns that no pivot was large enough to eliminate.
type remainder struct {
	places  []int32
	delayed int
	data    []float64
}

// Eliminate reduces m, taking a row for dependent once no entry is above least.
func (s *Structure) Eliminate(ctx context.Context, m *Matrix, least float64) (*Echelon, error) {
	e := &Echelon{structure: s, records: make([]record, len(s.fronts)), grave: filled(m.Rows, -1)}
	remainders, kept := make([]remainder, len(s.fronts)), make([]bool, m.Rows)
	err := s.climb(ctx, func() func(int) {
		w := &eliminator{Echelon: e, matrix: m, least: least, remainders: remainders, kept: kept, local: make([]int32, m.Cols)}
		return w.reduce
	})
	for i, independent := range kept {
		if !independent {
			e.Dependent = append(e.Dependent, int32(i))
		}
	}
	e.before = make([]int, len(s.fronts)+1)
	for f, r := range e.records {
		e.before[f+1] = e.before[f] + len(r.targets) + 20*len(r.rows)
	}
	return e, err
}

type eliminator struct {
	*Echelon
	matrix     *Matrix
	least      float64
	remainders []remainder
	kept       []bool
	log        record
	// active lists the front's rows that are neither pivots nor gone.
	local, places, active []int32
	data                  []float64
}

func (w *eliminator) row(i int32) []float64 { return w.data[int(i)*len(w.places):][:len(w.places)] }

func (w *eliminator) reduce(f int) {
	summed := w.assemble(&w.structure.fronts[f])
	columns := w.eliminateSummed(summed)
	out := remainder{delayed: len(columns)}
	for j := summed; j < len(w.places); j++ {
		columns = append(columns, int32(j))
	}
	lasting, passed, root := len(w.log.steps), slices.Clone(w.active), summed == len(w.places)
	out.data = make([]float64, 0, len(passed)*len(columns))
	for _, i := range passed {
		for _, j := range columns[:out.delayed] {
			out.data = append(out.data, w.row(i)[j])
		}
		out.data = append(out.data, w.row(i)[summed:]...)
	}
	// The rows go up as they are now: reduced among themselves, they would no
	// longer each stand for one row of the matrix. A wide front is searched only
	// when it is sure to lose a good share of its rows.
	if width := len(columns); root || width <= 64 || 8*len(passed) >= 9*width {
		w.findDependent(int32(f))
		count := 0
		for k, i := range passed {
			if row := w.log.rows[i]; w.grave[row] < 0 {
				copy(out.data[count*width:], out.data[k*width:(k+1)*width])
				passed[count], w.kept[row], count = i, root, count+1
			}
		}
		if count == len(passed) {
			w.log.truncate(lasting)
		}
		passed = passed[:count]
	}
	for k, j := range columns {
		columns[k] = w.places[j]
	}
	out.places = columns
	w.remainders[f] = out
	w.records[f] = record{
		rows: slices.Clone(w.log.rows), passed: passed, steps: slices.Clone(w.log.steps), lasting: lasting,
		targets: slices.Clone(w.log.targets), multipliers: slices.Clone(w.log.multipliers),
	}
}

// eliminateSummed eliminates the first columns, and returns those it must delay.
func (w *eliminator) eliminateSummed(summed int) (delayed []int32) {
	for j := range summed {
		switch k, size := w.largestIn(j); {
		case size <= w.least:
			for _, i := range w.active {
				w.row(i)[j] = 0
			}
		case size >= 0.05 || size >= 0.02*MaxAbs(w.row(w.active[k])):
			w.kept[w.log.rows[w.active[k]]] = true
			w.pivot(k, j)
		default:
			delayed = append(delayed, int32(j))
		}
	}
	return delayed
}

// assemble fills the front, and returns how many of its columns appear in no later row.
func (w *eliminator) assemble(front *front) (summed int) {
	w.log.truncate(0)
	w.log.rows, w.places = append(w.log.rows[:0], front.rows...), w.places[:0]
	for _, c := range front.children {
		w.places = append(w.places, w.remainders[c].places[:w.remainders[c].delayed]...)
		for _, i := range w.records[c].passed {
			w.log.rows = append(w.log.rows, w.records[c].rows[i])
		}
	}
	summed, w.places = len(w.places)+front.pivots, append(w.places, front.columns...)
	for k, place := range w.places {
		w.local[place] = int32(k)
	}
	w.data, w.active = zeroed(w.data, len(w.log.rows)*len(w.places)), w.active[:0]
	for i := range int32(len(w.log.rows)) {
		w.active = append(w.active, i)
	}
	next := int32(0)
	for _, i := range front.rows {
		index, value := w.matrix.Row(int(i))
		for n, j := range index {
			w.row(next)[w.local[w.structure.place[j]]] = value[n]
		}
		next++
	}
	for _, c := range front.children {
		in := w.remainders[c]
		for k := range w.records[c].passed {
			row, values := w.row(next), in.data[k*len(in.places):]
			for n, place := range in.places {
				row[w.local[place]] = values[n]
			}
			next++
		}
		w.remainders[c] = remainder{}
	}
	return summed
}

// largestIn returns the active row with the largest entry in column j.
func (w *eliminator) largestIn(j int) (place int, size float64) {
	for k, i := range w.active {
		if entry := math.Abs(w.data[int(i)*len(w.places)+j]); entry > size {
			place, size = k, entry
		}
	}
	return place, size
}

// pivot clears column j from the other active rows with the k-th, and retires that.
func (w *eliminator) pivot(k, j int) {
	source := w.active[k]
	w.active = slices.Delete(w.active, k, k+1)
	pivotRow := w.row(source)
	for _, i := range w.active {
		if entry := w.data[int(i)*len(w.places)+j]; entry != 0 {
			row, multiplier := w.row(i), entry/pivotRow[j]
			AddScaled(row, -multiplier, pivotRow)
			row[j] = 0
			w.log.targets, w.log.multipliers = append(w.log.targets, i), append(w.log.multipliers, multiplier)
		}
	}
	w.log.steps = append(w.log.steps, rowStep{source, int32(len(w.log.targets))})
}

// findDependent reduces the active rows among themselves, with pivots that are
// large in both their row and their column, and notes those that vanish.
func (w *eliminator) findDependent(f int32) {
	for len(w.active) > 0 {
		k := len(w.active) - 1
		j, size := Largest(w.row(w.active[k]))
		if size <= w.least {
			w.grave[w.log.rows[w.active[k]]] = f
			w.active = w.active[:k]
			continue
		}
		for rival, larger := w.largestIn(j); larger > 4*size; rival, larger = w.largestIn(j) {
			k = rival
			j, size = Largest(w.row(w.active[k]))
		}
		w.pivot(k, j)
	}
}

// Work bounds the operations that Circuit takes for a row.
func (e *Echelon) Work(row int32) float64 {
	f := e.grave[row]
	if f < 0 {
		return 0
	}
	return float64(e.before[f+1] - e.before[e.structure.fronts[f].subtree])
}

// Circuit returns a least combination of rows that vanishes and is 1 on a
// Dependent row. The circuits of all those rows are independent.
func (e *Echelon) Circuit(row int32) Vector {
	if e.grave[row] < 0 {
		return Vector{[]int32{row}, []float64{1}}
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
		front := &e.structure.fronts[t.front]
		for k, i := range front.rows {
			if t.weights[k] != 0 {
				terms = append(terms, term{i, t.weights[k]})
			}
		}
		rest := t.weights[len(front.rows):]
		for _, c := range front.children {
			child := &e.records[c]
			// Mere rounding error would send the search through the whole subtree.
			if MaxAbs(rest[:len(child.passed)]) > 1e-13 {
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
	circuit := Vector{make([]int32, len(terms)), make([]float64, len(terms))}
	for k, t := range terms {
		circuit.Index[k], circuit.Value[k] = t.row, t.weight
	}
	return circuit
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
	r.steps, r.targets, r.multipliers = r.steps[:steps], r.targets[:end], r.multipliers[:end]
}

// undo turns weights on the rows after some steps into weights on the rows as the front got them.
func (r *record) undo(steps int, weights []float64) {
	for k := steps - 1; k >= 0; k-- {
		from, sum := r.start(k), 0.0
		for n, i := range r.targets[from:r.steps[k].end] {
			sum += r.multipliers[int(from)+n] * weights[i]
		}
		weights[r.steps[k].source] -= sum
	}
}

// Products returns the scalar product of a vector of rows with the Circuit of
// each Dependent row, for about the cost of making one.
func (e *Echelon) Products(b []float64) []float64 {
	products, passed := slices.Clone(b), make([][]float64, len(e.records))
	var values []float64
	for f := range e.records {
		r, front := &e.records[f], &e.structure.fronts[f]
		values = values[:0]
		for _, i := range front.rows {
			values = append(values, b[i])
		}
		for _, c := range front.children {
			values, passed[c] = append(values, passed[c]...), nil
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
