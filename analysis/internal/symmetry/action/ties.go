package action

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// Some rows have a meaning only while others hold. A slider's travel is read at a body's
// origin, which is anywhere, but all places give the same while the slider holds. So an
// operation keeps such a row only up to those others, its ties. Reading it on just the
// motions that the ties allow gives the action on the quotient, which is what the count needs.

// leastTie is the length up to which what a tie adds to the others is only error. Ties are of order one.
const leastTie = 1e-6

// ties gives an orthonormal basis of those of an equation on bodies, over its own columns.
func (r *Rows) ties(e int) (basis [][]float64) {
	s := r.System
	var rows [][]float64
	if s.Equations[e].Kind().NeedsParallel {
		rows = r.parallelRows(e)
	}
	for _, joint := range r.jointsRead(e) {
		for i := range s.Equations[joint].Rows {
			rows = append(rows, r.spread(s.Equations[joint].Row+i, e))
		}
	}
	for _, row := range rows {
		basis = sparse.Extend(basis, row, max(leastTie, r.Floor))
	}
	return basis
}

// jointsRead lists the equations of the joints whose travel equation e reads.
func (r *Rows) jointsRead(e int) (joints []int) {
	for _, label := range constraint.TravelsRead(r.System.Constraint(e)) {
		if r.labelled == nil {
			r.labelled = r.System.LabelledJoints()
		}
		if joint, found := r.labelled[label]; found {
			joints = append(joints, joint)
		}
	}
	return joints
}

// spread writes a row of the matrix over the columns of equation e, which include its own.
func (r *Rows) spread(row, e int) []float64 {
	columns, _ := r.Jacobian.Row(r.System.Equations[e].Row)
	spread := make([]float64, len(columns))
	own, entries := r.Jacobian.Row(row)
	for k, column := range own {
		spread[slices.Index(columns, column)] = entries[k]
	}
	return spread
}

// parallelRows gives the rates at which the two operands of a gap stop being parallel.
// Their axes are either in line or, for a line and a plane, square to each other.
func (r *Rows) parallelRows(e int) [][]float64 {
	s := r.System
	first, second := int(s.Equations[e].Named()[0]), int(s.Equations[e].Named()[1])
	u, w := s.Frame(r.X, first, 0), s.Frame(r.X, second, 0)
	cosine := math.Round(floats.Dot(u, w))
	if r.motion == nil {
		r.motion = make([]float64, s.Columns)
	}
	// Each rate is an angle, and so a length once it is multiplied by a Reach.
	reach := min(s.Geometries[first].Reach, s.Geometries[second].Reach)
	columns, _ := r.Jacobian.Row(s.Equations[e].Row)
	rows := slices.Collect(slices.Chunk(make([]float64, s.Dim*len(columns)), len(columns)))
	for k, column := range columns {
		r.motion[column] = reach
		du, dw := s.Rate(r.X, first, r.motion).Axis, s.Rate(r.X, second, r.motion).Axis
		r.motion[column] = 0
		if cosine == 0 {
			rows[0][k] = floats.Dot(du, w) + floats.Dot(u, dw)
			continue
		}
		for i := range rows {
			rows[i][k] = du[i] - cosine*dw[i]
		}
	}
	return rows
}

// onBodies reports whether equation e depends on a body.
func (r *Rows) onBodies(e int) bool {
	s := r.System
	return slices.ContainsFunc(s.Equations[e].Operands(), func(g int32) bool { return s.Offers(int(g), shape.AsBody) })
}

// tryWithinTies reads the rows on each freedom of the operands, less what of it breaks a tie.
func (r *Rows) tryWithinTies(op *Operation, e, image int) {
	ties := r.ties(e)
	for k := range r.trial {
		clear(r.trial)
		r.trial[k] = 1
		for _, tie := range ties {
			floats.AddScaled(r.trial, -tie[k], tie)
		}
		r.read(op, e, image)
	}
}
