package prime

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
)

// Entry is one element of a sparse row or column. Entries at one index add up.
type Entry struct {
	Index int
	Value uint64
}

// Row is a sparse row.
type Row []Entry

// Apply returns the product of a row and a dense vector.
func (f *Field) Apply(row Row, x []uint64) uint64 {
	var s sum
	for _, e := range row {
		s = s.plus(e.Value, x[e.Index], f.p)
	}
	return f.reduce(s)
}

// Factor is the LDL' factorisation of A'WA, for a random diagonal W.
//
// By the Cauchy-Binet formula a leading minor of A'WA is a non-zero polynomial in
// W just when its columns of A are independent. So no pivoting is needed: a zero
// pivot marks a column of A that depends on earlier ones, and is skipped.
type Factor struct {
	// Rank is the rank of A.
	Rank int

	field   *Field
	rows    []Row
	weights []uint64
	// order lists the columns of A as they are eliminated, and step is its inverse.
	// What follows is indexed by step.
	order, step []int
	columns     [][]Entry
	// parent is the elimination tree.
	parent []int
	// L is stored by column below its unit diagonal; inverse holds 1/D, or 0.
	below   [][]int32
	values  [][]uint64
	inverse []uint64
}

// Factor factorises the matrix with these rows and so many columns. It finds
// out what that will cost before it takes the memory.
func (f *Field) Factor(rows []Row, columns int, work *budget.Budget) (*Factor, error) {
	x := &Factor{field: f, rows: rows, weights: f.Random(len(rows))}
	for _, row := range rows {
		work.Spend(len(row) * len(row))
	}
	if err := work.Err(); err != nil {
		return nil, err
	}
	x.arrange(fillReducingOrder(rows, columns))
	if err := x.allot(work); err != nil {
		return nil, err
	}
	if err := x.eliminate(work); err != nil {
		return nil, err
	}
	return x, nil
}

func (x *Factor) arrange(order []int) {
	x.order = order
	x.step = make([]int, len(order))
	x.columns = make([][]Entry, len(order))
	for k, column := range order {
		x.step[column] = k
	}
	for r, row := range x.rows {
		for _, e := range row {
			k := x.step[e.Index]
			x.columns[k] = append(x.columns[k], Entry{r, e.Value})
		}
	}
}

// entryCost is what an entry of L costs beyond its products: divisions, and memory.
const entryCost = 40

// allot builds the elimination tree, pays for the factorisation and makes room for L.
func (x *Factor) allot(work *budget.Budget) error {
	n := len(x.order)
	x.parent = slices.Repeat([]int{-1}, n)
	walk := newWalk(n)
	counts := make([]int, n)
	total := 0
	for k := range n {
		for _, i := range x.pattern(k, walk) {
			work.Spend(counts[i] + entryCost)
			counts[i]++
			total++
		}
		if err := work.Err(); err != nil {
			return err
		}
	}
	x.below = make([][]int32, n)
	x.values = make([][]uint64, n)
	x.inverse = make([]uint64, n)
	below := make([]int32, total)
	values := make([]uint64, total)
	for k, count := range counts {
		x.below[k], below = below[:0:count], below[count:]
		x.values[k], values = values[:0:count], values[count:]
	}
	return nil
}

// walk is scratch space for pattern.
type walk struct{ seen, stack []int }

func newWalk(n int) walk { return walk{slices.Repeat([]int{-1}, n), make([]int, n)} }

// pattern lists where row k of L has entries, descendants first, and extends the tree to k.
// Those are the paths up the elimination tree from each entry of row k of A'WA.
func (x *Factor) pattern(k int, w walk) []int {
	top := len(w.stack)
	w.seen[k] = k
	for _, in := range x.columns[k] {
		for _, e := range x.rows[in.Index] {
			length := 0
			for i := x.step[e.Index]; i < k && w.seen[i] != k; i = x.parent[i] {
				if x.parent[i] < 0 {
					x.parent[i] = k
				}
				w.seen[i] = k
				w.stack[length] = i
				length++
			}
			top -= length
			copy(w.stack[top:], w.stack[:length])
		}
	}
	return w.stack[top:]
}

// eliminate is up-looking Cholesky: row k of L solves a triangular system with the rows before it.
func (x *Factor) eliminate(work *budget.Budget) error {
	f := x.field
	n := len(x.order)
	walk := newWalk(n)
	row := make([]sum, n)
	for k := range n {
		x.scatter(k, row)
		for _, i := range x.pattern(k, walk) {
			y := f.reduce(row[i])
			row[i] = sum{}
			if y == 0 {
				continue
			}
			x.below[i] = append(x.below[i], int32(k))
			x.values[i] = append(x.values[i], f.Mul(y, x.inverse[i]))
			addMultiple(row, x.below[i], x.values[i], f.p-y, f.p)
		}
		x.inverse[k] = f.Inverse(f.reduce(row[k]))
		row[k] = sum{}
		if x.inverse[k] != 0 {
			x.Rank++
		}
		if err := work.Context().Err(); err != nil {
			return err
		}
	}
	return nil
}

func addMultiple(row []sum, places []int32, values []uint64, factor, p uint64) {
	values = values[:len(places)]
	for j, place := range places {
		row[place] = row[place].plus(values[j], factor, p)
	}
}

// scatter writes row k of A'WA up to the diagonal.
func (x *Factor) scatter(k int, row []sum) {
	for _, in := range x.columns[k] {
		weighted := x.field.Mul(in.Value, x.weights[in.Index])
		for _, e := range x.rows[in.Index] {
			if i := x.step[e.Index]; i <= k {
				row[i] = row[i].plus(weighted, e.Value, x.field.p)
			}
		}
	}
}

// SolveCost is the number of steps that Motion or Stress takes.
func (x *Factor) SolveCost() int {
	cost := entryCost * len(x.order)
	for _, column := range x.below {
		cost += len(column)
	}
	return cost
}

// Motion returns a random vector that A sends to zero. It solves L'z = y for a y
// that is random at the zero pivots and zero elsewhere, so that DL'z vanishes.
func (x *Factor) Motion() []uint64 {
	y := x.field.Random(len(x.order))
	for k, inverse := range x.inverse {
		if inverse != 0 {
			y[k] = 0
		}
	}
	return x.substituteBack(y)
}

// Stress returns a random combination of A's rows that is zero. From random
// forces s it takes WAz, where A'WAz = A's, which leaves A' nothing to see.
func (x *Factor) Stress() []uint64 {
	f := x.field
	stress := f.Random(len(x.rows))
	load := make([]sum, len(x.order))
	y := make([]uint64, len(x.order))
	for k, column := range x.columns {
		force := f.Add(f.reduce(load[k]), f.Apply(column, stress))
		addMultiple(load, x.below[k], x.values[k], f.Neg(force), f.p)
		y[k] = f.Mul(force, x.inverse[k])
	}
	displacement := x.substituteBack(y)
	for r, row := range x.rows {
		stress[r] = f.Sub(stress[r], f.Mul(x.weights[r], f.Apply(row, displacement)))
	}
	return stress
}

// substituteBack solves L'z = y, and returns z in the order of A's columns.
func (x *Factor) substituteBack(y []uint64) []uint64 {
	f := x.field
	z := make([]uint64, len(y))
	for k := len(y) - 1; k >= 0; k-- {
		var s sum
		for j, i := range x.below[k] {
			s = s.plus(x.values[k][j], y[i], f.p)
		}
		y[k] = f.Sub(y[k], f.reduce(s))
		z[x.order[k]] = y[k]
	}
	return z
}
