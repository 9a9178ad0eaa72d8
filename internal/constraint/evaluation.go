package constraint

import (
	"math"

	"riglint/internal/shape"
)

// Scales relates the lengths of a system of equations to those of its file.
type Scales struct {
	// Scale is the length in the file of a length of one here.
	Scale float64
	// Tolerance is the model's, and Rounding is what floating point alone loses of a coordinate in the file.
	Tolerance, Rounding float64
}

// Target is what an equation holds its operands to.
type Target struct {
	// Value is the signed length, or angle in radians, of a kind that holds one number.
	Value float64
	// Weight is the length that multiplies an angle, so that every residual is a length.
	Weight float64
	// Vectors holds the constants of the other kinds, one vector after another.
	Vectors []float64
	// gauges holds the terms of a formula. It is a pointer to keep every other equation small.
	gauges *[]gauge
}

// scratchVectors is how many vectors a kind can have in hand without allocating.
const scratchVectors = 4

// Evaluation is one constraint at one position. One value serves for many
// constraints in turn, on one goroutine.
type Evaluation struct {
	Scales
	Period
	// Centre is the place in the file of the origin here.
	Centre []float64
	Space  *shape.Space
	X      shape.Position

	Constraint *Constraint
	Target     *Target
	// Operands are in the order of the kind, and may repeat. Geometries holds each of
	// them once, and all that they are built on. Both name entries of the Space.
	Operands, Geometries []int32
	// Residual has one entry a row.
	Residual []float64
	// Derivatives holds the rows one after another, each with the freedoms of all the
	// Geometries in turn. It is nil where only the residuals are wanted.
	Derivatives []float64

	current shape.Row
	joint   jointState
	scratch [scratchVectors][shape.MaxDim]float64
}

func (ev *Evaluation) dim() int { return ev.Space.Dim }

// at is the place of an operand, and frame is vector k of its frame.
func (ev *Evaluation) at(operand int) []float64 { return ev.Space.At(ev.X, int(ev.Operands[operand])) }
func (ev *Evaluation) frame(operand, k int) []float64 {
	return ev.Space.Frame(ev.X, int(ev.Operands[operand]), k)
}

func (ev *Evaluation) offers(operand int, wanted shape.Offer) bool {
	return ev.Space.Offers(int(ev.Operands[operand]), wanted)
}

// combine returns a + factor·b in one of the scratch vectors.
func (ev *Evaluation) combine(slot int, a []float64, factor float64, b []float64) []float64 {
	sum := ev.scratch[slot][:len(a)]
	for k := range sum {
		sum[k] = a[k] + factor*b[k]
	}
	return sum
}

// between returns the vector from one operand's place to another's, in one of the scratch vectors.
func (ev *Evaluation) between(slot, from, to int) []float64 {
	return ev.combine(slot, ev.at(to), -1, ev.at(from))
}

// vector returns the given coordinates in one of the scratch vectors.
func (ev *Evaluation) vector(slot int, coordinates ...float64) []float64 {
	return append(ev.scratch[slot][:0], coordinates...)
}

// cross returns a × b in one of the scratch vectors.
func (ev *Evaluation) cross(slot int, a, b []float64) []float64 {
	return ev.vector(slot, a[1]*b[2]-a[2]*b[1], a[2]*b[0]-a[0]*b[2], a[0]*b[1]-a[1]*b[0])
}

// axis returns the unit vector along coordinate k, in one of the scratch vectors.
func (ev *Evaluation) axis(slot, k int) []float64 {
	unit := ev.scratch[slot][:ev.dim()]
	clear(unit)
	unit[k] = 1
	return unit
}

// row gives one row of the Derivatives.
func (ev *Evaluation) row(row int) *shape.Row {
	width := len(ev.Derivatives) / len(ev.Residual)
	ev.current.Space, ev.current.X = ev.Space, ev.X
	ev.current.Geometries = ev.Geometries
	ev.current.Values = ev.Derivatives[row*width:][:width]
	return &ev.current
}

// byPlace adds factor times a gradient by an operand's place to a row's derivatives.
func (ev *Evaluation) byPlace(row, operand int, factor float64, gradient []float64) {
	if ev.Derivatives != nil {
		ev.row(row).ByPlace(int(ev.Operands[operand]), factor, gradient)
	}
}

// byGap does the same for a gradient by the vector from one operand's place to another's.
func (ev *Evaluation) byGap(row, from, to int, factor float64, gradient []float64) {
	ev.byPlace(row, from, -factor, gradient)
	ev.byPlace(row, to, factor, gradient)
}

// byFrame does the same for a gradient by vector k of an operand's frame.
func (ev *Evaluation) byFrame(row, operand, k int, factor float64, gradient []float64) {
	if ev.Derivatives != nil {
		ev.row(row).ByFrame(int(ev.Operands[operand]), k, factor, gradient)
	}
}

// holdLength makes a kind's equation from its Length.
func holdLength(k *Kind) {
	k.Quantity = Length
	prepare := k.Aim
	k.Aim = func(ev *Evaluation) {
		if prepare != nil {
			prepare(ev)
		}
		ev.Target.Value = k.Length(ev)
		if c := ev.Constraint; c.Stated {
			// A stated value has no sign. The drawing decides the side.
			ev.Target.Value = math.Copysign(c.Value/ev.Scale, ev.Target.Value)
			if k.OneSided {
				ev.Target.Value = math.Abs(ev.Target.Value)
			}
		}
	}
	k.Evaluate = func(ev *Evaluation) { ev.Residual[0] = k.Length(ev) - ev.Target.Value }
	k.Value = func(ev *Evaluation) []float64 { return []float64{math.Abs(k.Length(ev)) * ev.Scale} }
}

// holdBalance makes a kind's equation from its Balance.
func holdBalance(k *Kind) {
	k.Aim = func(ev *Evaluation) {
		// In general position it is not stated, and holds whatever difference chance gives.
		if !ev.Constraint.Stated {
			ev.Target.Value = k.Balance(ev)
		}
	}
	k.Evaluate = func(ev *Evaluation) { ev.Residual[0] = k.Balance(ev) - ev.Target.Value }
}

// everyRow is the Angular of a kind that holds only angles.
func everyRow(*Evaluation, int) bool { return true }

// always is the Touches of a kind that is an incidence whatever its value.
func always(*Evaluation) bool { return true }
