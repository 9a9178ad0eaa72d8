package solver

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// smallTrial is the number of rows up to which a trial searches from every start.
// It is less than smallSystem because an inquiry makes many trials.
const smallTrial = 40

// trial is an attempt to solve some of an inquiry's equations.
type trial struct {
	Outcome
	// equations are ascending. Equation k of system is equations[k] of the inquiry's.
	equations []int32
	system    *equations.System
}

// try searches from the drawing for a solution of an ascending set of equations,
// as if they and their geometry were all the model.
// Without a drawing a brief search says nothing.
func (q *inquiry) try(set []int32, briefly bool) (trial, error) {
	sub, x := q.cutOut(set)
	briefly = briefly && !sub.HasGeneral() || sub.Rows > smallTrial
	out, err := q.descent(sub, x).search(q.ctx, x, briefly)
	return trial{Outcome: out, equations: set, system: sub}, err
}

// cutOut returns the system of an ascending set of equations, and its drawing.
func (q *inquiry) cutOut(set []int32) (*equations.System, equations.Position) {
	sub, x := q.system.Restrict(q.drawn, q.system.Touched(set), set)
	// With the lengths that such a model would have, its search takes the same course.
	units := *sub.Units
	units.Typical = sub.MedianLength(x)
	sub.Units = &units
	sub.Settle(x)
	return sub, x
}

// tryFrom descends from one start after another until the set is met. Its system
// keeps all the geometry, so that the positions of all such trials can be compared.
func (q *inquiry) tryFrom(set []int32, starts ...equations.Position) (trial, error) {
	t := trial{equations: set, system: q.only(set)}
	if len(set) == 0 {
		t.Outcome = Outcome{Position: q.drawn, Met: true}
		return t, nil
	}
	d := q.descent(t.system, q.drawn)
	d.Iterations = briefIterations
	if drivers := d.drivers(q.drawn); drivers != nil {
		// From any other start a descent could tear its way past a limit.
		out, err := d.drive(q.ctx, q.drawn, drivers, true)
		t.Outcome = out
		return t, err
	}
	for k, start := range starts {
		out, err := d.runHastily(q.ctx, start)
		if err != nil {
			return t, err
		}
		if k == 0 || out.Met || out.isBetterThan(t.Outcome) {
			t.Outcome = out
		}
		if t.Met {
			break
		}
	}
	return t, nil
}

// only returns the system of an ascending set of equations, on all the geometry.
func (q *inquiry) only(set []int32) *equations.System {
	sub, _ := q.system.Restrict(q.drawn, lists.UpTo[int32](len(q.system.Geometries)), set)
	return sub
}

// descent is charged to the inquiry's budget, step by step.
func (q *inquiry) descent(s *equations.System, x equations.Position) *Descent {
	d := NewDescent(s, x)
	d.allowance = q.work
	return d
}

// worst is the inquiry's equation that is furthest from being met.
func (t trial) worst() int32 { return t.equations[t.Misfit.Equation] }

// last is the inquiry's equation that was made last.
func (t trial) last() int32 { return t.equations[len(t.equations)-1] }

// index returns where the inquiry's equation e is in the trial's system.
func (t trial) index(e int32) int {
	k, _ := slices.BinarySearch(t.equations, e)
	return k
}

func (t trial) has(e int32) bool {
	_, found := slices.BinarySearch(t.equations, e)
	return found
}

// strain is the largest residual of the trial's equation k.
func (t trial) strain(k int) float64 { return sparse.MaxAbs(t.system.RowsOf(t.Residual, k)) }

// isMet reports whether the position x meets equation e of s.
func isMet(s *equations.System, x equations.Position, e int32) bool {
	set := []int32{e}
	alone, y := s.Restrict(x, s.Touched(set), set)
	return alone.Worst(alone.Residual(y)).Size <= s.Tolerance && alone.Collapsed(y) < 0
}

func with(set []int32, added int32) []int32 {
	at, _ := slices.BinarySearch(set, added)
	return slices.Insert(slices.Clone(set), at, added)
}

func without(set []int32, dropped ...int32) []int32 {
	return slices.DeleteFunc(slices.Clone(set), func(member int32) bool { return slices.Contains(dropped, member) })
}
