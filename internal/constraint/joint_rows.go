package constraint

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/shape"
)

// This file holds the rows that joints are made of. Each depends only on where the
// second body is against the first. So its derivatives are a wrench on the second,
// and the opposite wrench on the first. The plane is taken as that of x and y in space.

const wholeTurn = 2 * math.Pi

// A jointState is a joint at one position. Each body has its own copy of the joint's place and directions.
type jointState struct {
	first, second jointEnd
	// bodies holds the entries of the two. The first is -1 for the ground.
	bodies [2]int
	// drawn holds the directions in the drawing.
	drawn [SecondAxis + 1]r3.Vec
	// wound is about how far the second has turned against the first round the main axis, with all its whole turns.
	wound float64
	// lead is how far a screw advances in one radian, and weight is the Target's.
	lead, weight float64
}

type jointEnd struct {
	at   r3.Vec
	axes [SecondAxis + 1]r3.Vec
}

// A jointReading is a number that grows as the work of a force at the second body's place, and of a torque.
type jointReading struct {
	value         float64
	force, torque r3.Vec
}

func (r jointReading) times(factor float64) jointReading {
	return jointReading{factor * r.value, r3.Scale(factor, r.force), r3.Scale(factor, r.torque)}
}

// A jointRow holds a reading at zero. That is a length, or else an angle.
type jointRow struct {
	read    func(*jointState) jointReading
	angular bool
}

// The rows.
var (
	noSlide   = jointRow{read: gapAlong(MainAxis)}
	noDrift   = [...]jointRow{{read: gapAlong(AcrossMain)}, {read: gapAlong(AcrossBoth)}}
	noTilt    = [...]jointRow{{read: tiltTowards(AcrossMain), angular: true}, {read: tiltTowards(AcrossBoth), angular: true}}
	noTwist   = jointRow{read: (*jointState).twist, angular: true}
	weldRows  = []jointRow{noSlide, noDrift[0], noDrift[1], noTilt[0], noTilt[1], noTwist}
	planeWeld = []jointRow{noDrift[0], noDrift[1], noTwist}
)

// aimJoint stores the joint's place and directions as they are drawn, which is how
// each body knows them. So it gives the same at any position.
func aimJoint(ev *Evaluation) {
	ev.Target.Vectors = append(make([]float64, 0, spaceDim*(2+SecondAxis)), shape.Coordinates(ev.drawnPlace(), spaceDim)...)
	for _, direction := range ev.Constraint.Joint.frame() {
		ev.Target.Vectors = append(ev.Target.Vectors, direction.X, direction.Y, direction.Z)
	}
}

// drawnPlace is where the joint is drawn. One without a place could be anywhere, and is at its second body's origin.
func (ev *Evaluation) drawnPlace() r3.Vec {
	at := ev.Constraint.Joint.At
	if at == nil {
		return ev.Space.Placement(ev.X, int(ev.Operands[1])).Home
	}
	return r3.Scale(1/ev.Scale, r3.Sub(shape.InSpace(at), shape.InSpace(ev.Centre)))
}

// JointPlace is where a joint's second body has it.
func JointPlace(ev *Evaluation) r3.Vec { return ev.jointState().second.at }

// Arm is how far a joint is from the origin of one of its bodies.
func Arm(ev *Evaluation, operand int) float64 {
	return r3.Norm(r3.Sub(ev.drawnPlace(), ev.Space.Placement(ev.X, int(ev.Operands[operand])).Home))
}

func (ev *Evaluation) jointState() *jointState {
	state := &ev.joint
	state.bodies = [2]int{int(ev.Operands[0]), int(ev.Operands[1])}
	for k := range state.drawn {
		state.drawn[k] = shape.InSpace(ev.Target.Vectors[(1+k)*spaceDim:][:spaceDim])
	}
	first, second := ev.Space.Placement(ev.X, state.bodies[0]), ev.Space.Placement(ev.X, state.bodies[1])
	state.place(shape.InSpace(ev.Target.Vectors[:spaceDim]), &first, &second)
	state.lead = ev.Constraint.Joint.Pitch / wholeTurn / ev.Scale
	return state
}

// place takes a drawn place, and the drawn directions, to where each body has them.
func (state *jointState) place(drawn r3.Vec, first, second *shape.Placement) {
	state.first.at, state.second.at = first.Place(drawn), second.Place(drawn)
	for k, direction := range state.drawn {
		state.first.axes[k] = first.Rotation.Of(direction)
		state.second.axes[k] = second.Rotation.Of(direction)
	}
	state.wound = r3.Dot(r3.Sub(second.Winding, first.Winding), state.drawn[MainAxis])
}

func (ev *Evaluation) holdJoint(state *jointState, rows []jointRow) {
	state.weight = ev.Target.Weight
	for i, row := range rows {
		reading := row.read(state)
		if row.angular {
			reading = reading.times(state.weight)
		}
		ev.putReading(i, state, reading)
	}
}

// putReading makes a reading the residual of a row.
func (ev *Evaluation) putReading(row int, state *jointState, r jointReading) {
	ev.Residual[row] = r.value
	if ev.Derivatives == nil {
		return
	}
	derivatives := ev.row(row)
	derivatives.ByWrench(state.bodies[1], r.force, state.second.at, r.torque)
	if state.bodies[0] >= 0 {
		opposite := r.times(-1)
		derivatives.ByWrench(state.bodies[0], opposite.force, state.second.at, opposite.torque)
	}
}

// gapAlong reads how far the second body's place is from the first's, along one of the first's directions.
func gapAlong(axis JointAxis) func(*jointState) jointReading {
	return func(state *jointState) jointReading {
		direction := state.first.axes[axis]
		return jointReading{value: r3.Dot(r3.Sub(state.second.at, state.first.at), direction), force: direction}
	}
}

// alignment is one plus the cosine between the two copies of the main axis. It is
// kept above rounding error, since the readings divide by it.
func (state *jointState) alignment() float64 {
	const least = 1e-15
	return max(1+r3.Dot(state.first.axes[MainAxis], state.second.axes[MainAxis]), least)
}

// tiltTowards reads how far the second body's axis leans towards a direction of the first:
// as the sine of the tilt, over the cosine of half of it. The sine alone would vanish
// again at a half turn, and let the joint be put together upside down.
func tiltTowards(across JointAxis) func(*jointState) jointReading {
	return func(state *jointState) jointReading {
		axis, direction := state.second.axes[MainAxis], state.first.axes[across]
		lean, alignment := r3.Dot(axis, direction), state.alignment()
		byAxis := r3.Sub(direction, r3.Scale(lean/(2*alignment), state.first.axes[MainAxis]))
		return jointReading{value: lean, torque: r3.Cross(axis, byAxis)}.times(math.Sqrt(2 / alignment))
	}
}

// twist reads the turn about the main axis, within a half turn of zero, that is left once
// the least rotation has undone any tilt. That grows with the angular velocity along the
// sum of the two axes, over their alignment.
func (state *jointState) twist() jointReading {
	a, b := &state.first.axes, &state.second.axes
	sin := r3.Dot(b[AcrossMain], a[AcrossBoth]) - r3.Dot(b[AcrossBoth], a[AcrossMain])
	cos := r3.Dot(b[AcrossMain], a[AcrossMain]) + r3.Dot(b[AcrossBoth], a[AcrossBoth])
	return jointReading{value: math.Atan2(sin, cos), torque: r3.Scale(1/state.alignment(), r3.Add(a[MainAxis], b[MainAxis]))}
}

// turn is the twist with all the whole turns that were made on the way from the drawing.
func (state *jointState) turn() jointReading {
	reading := state.twist()
	reading.value += wholeTurn * math.Round((state.wound-reading.value)/wholeTurn)
	return reading
}
