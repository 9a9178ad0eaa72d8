package action

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

// dependentSquare is the share of the longest row's square below which what is
// left of a row counts as nothing. Its root, 1e-9, is far above rounding error.
const dependentSquare = 1e-18

// Rows finds the internal representation from each constraint's own rows of the
// rigidity matrix, so that no kind of constraint needs a table. It is for one goroutine.
type Rows struct {
	System   *equations.System
	X        equations.Position
	Jacobian *sparse.Matrix
	// Held marks the columns that pinning removes. It may be nil.
	Held []bool
	// Floor is the length up to which what is left of a row is only error. It may be zero.
	Floor float64

	// For each trial motion of the operands, before holds what the equation's rows
	// read, and after what its image's rows read once the motion is carried over.
	before, after  [][]float64
	trial, carried []float64
	// motion is a vector of all the freedoms, zero between uses, and labelled finds a joint's equation. Both are made when needed.
	motion   []float64
	labelled map[string]int
}

// Comparison is how an operation takes one equation's rows to another's.
type Comparison struct {
	// Rank is the number of independent rows, without the held columns.
	Rank int
	// Trace is the character on those rows, if the two equations are the same.
	Trace float64
	// Misfit is the share of the image's rows that is no combination of them.
	// It is zero if the operation is a symmetry of the rigidity matrix.
	Misfit float64
}

// Compare compares equation e with the equation on the images of its operands.
func (r *Rows) Compare(op *Operation, e, image int) Comparison {
	rows := r.System.Equations[e].Rows
	if rows == 0 {
		return Comparison{}
	}
	r.before, r.after = emptied(r.before, rows), emptied(r.after, rows)
	r.tryMotions(op, e, image)

	var c Comparison
	size := 0.0
	for _, row := range r.before {
		size = max(size, floats.Dot(row, row))
	}
	// Gram-Schmidt, with the same steps on both sides, makes the trace a sum of scalar products.
	for i, row := range r.before {
		for j, earlier := range r.before[:i] {
			share := floats.Dot(row, earlier)
			floats.AddScaled(row, -share, earlier)
			floats.AddScaled(r.after[i], -share, r.after[j])
		}
		scale := 0.0
		if square := floats.Dot(row, row); square > max(dependentSquare*size, r.Floor*r.Floor) {
			scale = 1 / math.Sqrt(square)
			c.Rank++
		}
		floats.Scale(scale, row)
		floats.Scale(scale, r.after[i])
		c.Trace += floats.Dot(row, r.after[i])
	}
	// What the equation's own rows leave unexplained of the image's is the misfit.
	for _, row := range r.after {
		whole := floats.Dot(row, row)
		for _, basis := range r.before {
			floats.AddScaled(row, -floats.Dot(row, basis), basis)
		}
		if whole > 0 {
			c.Misfit = max(c.Misfit, math.Sqrt(floats.Dot(row, row)/whole))
		}
	}
	return c
}

func emptied(rows [][]float64, n int) [][]float64 {
	rows = slices.Grow(rows[:0], n)[:n]
	for i := range rows {
		rows[i] = rows[i][:0]
	}
	return rows
}

// tryMotions reads the rows on motions that span all on which they have a meaning.
// A gap has one only while its operands stay parallel, so in place of their tilts
// it is tried on the rigid motions of the two together.
func (r *Rows) tryMotions(op *Operation, e, image int) {
	s := r.System
	equation := &r.System.Equations[e]
	gap := equation.Kind().NeedsParallel
	columns, _ := r.Jacobian.Row(equation.Row)
	r.trial = slices.Grow(r.trial[:0], len(columns))[:len(columns)]
	if r.onBodies(e) {
		r.tryWithinTies(op, e, image)
		return
	}
	clear(r.trial)
	next := 0
	held := false
	named := equation.Named()
	for _, b := range equation.Operands() {
		for k := range s.Geometries[b].Freedoms {
			if r.Held != nil && r.Held[columns[next]] {
				held = true
			} else if !gap || !s.IsTilt(int(b), k) && slices.Contains(named, b) {
				r.trial[next] = 1
				r.read(op, e, image)
				r.trial[next] = 0
			}
			next++
		}
	}
	if !gap {
		return
	}
	twists := s.Twists()
	rigid := rigidRows(nil, s, r.X, equation.Operands(), s.At(r.X, int(equation.Operands()[0])))
	r.tryShifts(op, e, image, rigid)
	if held {
		return
	}
	for twist := s.Dim; twist < twists; twist++ {
		for k := range r.trial {
			r.trial[k] = rigid[k*twists+twist]
		}
		r.read(op, e, image)
	}
}

// tryShifts translates each operand of a gap that moves only with its bases, since any one of those
// would tilt it. Operands with a base in common cannot part at all. Rigid holds the operands' rigid rows.
func (r *Rows) tryShifts(op *Operation, e, image int, rigid []float64) {
	s := r.System
	equation := &s.Equations[e]
	first, second := s.Geometries[equation.Named()[0]].BuiltOn, s.Geometries[equation.Named()[1]].BuiltOn
	if slices.ContainsFunc(first, func(base int32) bool { return slices.Contains(second, base) }) {
		return
	}
	for _, bases := range [][]int32{first, second} {
		for axis := 0; axis < s.Dim && len(bases) > 0; axis++ {
			clear(r.trial)
			next := 0
			for _, g := range equation.Operands() {
				for range s.Geometries[g].Freedoms {
					if slices.Contains(bases, g) {
						r.trial[next] = rigid[next*s.Twists()+axis]
					}
					next++
				}
			}
			r.read(op, e, image)
		}
	}
}

// read records the rows of both equations on the trial motion.
func (r *Rows) read(op *Operation, e, image int) {
	s := r.System
	from := &r.System.Equations[e]
	to := &r.System.Equations[image]
	r.carried = slices.Grow(r.carried[:0], len(r.trial))[:len(r.trial)]
	rest := r.trial
	for _, b := range from.Operands() {
		// The image may name its operands in another order.
		target := op.Image(int(b))
		begin := 0
		n := s.Geometries[b].Freedoms
		for _, earlier := range to.Operands()[:slices.Index(to.Operands(), int32(target))] {
			begin += s.Geometries[earlier].Freedoms
		}
		op.Carry(r.carried[begin:][:n], rest[:n], s, r.X, int(b), target)
		rest = rest[n:]
	}
	for i := range from.Rows {
		_, row := r.Jacobian.Row(from.Row + i)
		_, imageRow := r.Jacobian.Row(to.Row + i)
		r.before[i] = append(r.before[i], floats.Dot(row, r.trial))
		r.after[i] = append(r.after[i], floats.Dot(imageRow, r.carried))
	}
}
