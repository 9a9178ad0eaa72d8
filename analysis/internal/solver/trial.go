package solver

import (
	"context"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// smallTrial is the number of rows up to which a trial searches from every start.
// It is less than smallSystem because an inquiry makes many trials.
const smallTrial = 40

// inquiry tries sets of one system's equations.
type inquiry struct {
	ctx       context.Context
	system    *equations.System
	drawn     equations.Position
	work      *budget.Budget
	conflicts []model.Conflict
}

// trial is an attempt to solve some of an inquiry's equations.
type trial struct {
	Outcome
	// equations are ascending. Equation k of system is equations[k] of the inquiry's.
	equations []int32
	system    *equations.System
}

// try searches from the drawing for a solution of an ascending set of equations.
func (q *inquiry) try(set []int32) (trial, error) {
	sub, x := q.restrict(set)
	d := NewDescent(sub, x)
	out, err := d.search(q.ctx, x, sub.Rows > smallTrial)
	q.work.SpendFlops(d.Work)
	return trial{Outcome: out, equations: set, system: sub}, err
}

// restrict returns the system of an ascending set of equations, and its drawing.
func (q *inquiry) restrict(set []int32) (*equations.System, equations.Position) {
	return q.system.Restrict(q.drawn, q.system.Touched(set), set)
}

func (q *inquiry) hasBudget() bool { return q.work.Err() == nil }

// worst is the inquiry's equation that is furthest from being met.
func (t trial) worst() int32 { return t.equations[t.Misfit.Equation] }

// last is the inquiry's equation that was made last.
func (t trial) last() int32 { return t.equations[len(t.equations)-1] }

// index returns where the inquiry's equation e is in the trial's system.
func (t trial) index(e int32) int {
	k, _ := slices.BinarySearch(t.equations, e)
	return k
}

// strain is the largest residual of the trial's equation k.
func (t trial) strain(k int) float64 { return sparse.MaxAbs(t.system.RowsOf(t.Residual, k)) }

// collapses reports whether a failed trial is met but for a collapse.
func (t trial) collapses() bool { return t.Misfit.Size == 0 }

func without(set []int32, dropped ...int32) []int32 {
	return slices.DeleteFunc(slices.Clone(set), func(member int32) bool { return slices.Contains(dropped, member) })
}
