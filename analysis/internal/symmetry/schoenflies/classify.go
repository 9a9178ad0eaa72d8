package schoenflies

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Classify names the group of the given operations, which may be a little
// inexact. The rows of frame are the axes of its standard setting. It fails where
// their number does not fit the group that they resemble.
func Classify(ops []Matrix, plane bool) (name Name, frame Matrix, ok bool) {
	switch {
	case plane:
		name, frame = classifyAbout(r3.Vec{Z: 1}, ops)
	case count(ops, isTurnOf(0)) > 2 && len(ops) <= 120:
		name, frame = classifyPolyhedral(ops)
	default:
		name, frame = classifyAbout(mainAxis(ops), ops)
	}
	return name, frame, name.Order() == len(ops)
}

func count(ops []Matrix, is func(Matrix) bool) (n int) {
	for _, op := range ops {
		if is(op) {
			n++
		}
	}
	return n
}

// isTurnOf tests for a rotation of this trace: 0 for a third of a turn, 1 for a
// quarter, -1 for a half. No group of 120 has another within the margin of 0.
func isTurnOf(trace float64) func(Matrix) bool {
	return func(m Matrix) bool { return m.Proper() && math.Abs(m.Trace()-trace) < 0.04 }
}

// mainAxis is the axis of the operation nearest a quarter turn. Where every
// operation is its own inverse, it is that of a half turn, or else a mirror's normal.
func mainAxis(ops []Matrix) r3.Vec {
	best, rank := r3.Vec{Z: 1}, 0.0
	for _, op := range ops {
		turn := op.turn()
		merit := r3.Norm(turn.spin())
		switch {
		case merit > 0.5:
		case turn.Trace() > 0:
			continue
		case op.Proper():
			merit = 0.4
		default:
			merit = 0.2
		}
		if merit > rank {
			best, rank = op.Axis(), merit
		}
	}
	return best
}

func classifyAbout(axis r3.Vec, ops []Matrix) (Name, Matrix) {
	var turns int
	var sideMirror, sideAxis *Matrix
	leastTwist := math.Inf(1) // of the operations that reverse the axis and keep the sense about it
	for i, op := range ops {
		switch keeps := r3.Dot(op.Apply(axis), axis) > 0; {
		case keeps && op.Proper():
			turns++
		case keeps:
			sideMirror = &ops[i]
		case op.Proper():
			sideAxis = &ops[i]
		default:
			leastTwist = min(leastTwist, op.Angle())
		}
	}
	families, toward := [3]Family{Cn, S2n, Cnh}, r3.Vec{X: 1}
	if sideAxis != nil {
		families, toward = [3]Family{Dn, Dnd, Dnh}, sideAxis.Axis()
	} else if sideMirror != nil {
		families[0], toward = Cnv, r3.Cross(sideMirror.Axis(), axis)
	}
	family := families[0]
	if leastTwist < math.Pi/float64(2*turns) {
		family = families[2]
	} else if !math.IsInf(leastTwist, 1) {
		family = families[1]
	}
	return Axial(family, turns), Frame(axis, toward)
}

func classifyPolyhedral(ops []Matrix) (Name, Matrix) {
	turns := count(ops, Matrix.Proper)
	family, trace := T, -1.0
	switch turns {
	case 60:
		family = I
	case 24:
		family, trace = O, 1
	}
	if turns < len(ops) {
		family++ // to Td, Oh or Ih
	}
	if family == Td && slices.ContainsFunc(ops, func(m Matrix) bool { return m.Trace() < -2.5 }) {
		family = Th
	}
	frame := boxFrame(ops, isTurnOf(trace))
	if turns == 60 {
		// Of the two icosahedra about one box, take the standard one.
		fifth := New(Name{Family: I}, false).Matrix(12).In(frame)
		if !slices.ContainsFunc(ops, func(m Matrix) bool { return m.Distance(fifth) < 0.2 }) {
			frame = Frame(frame[2], frame[1])
		}
	}
	return Name{Family: family}, frame
}

// boxFrame is spanned by two perpendicular axes of the chosen operations.
func boxFrame(ops []Matrix, chosen func(Matrix) bool) Matrix {
	var axes []r3.Vec
	for _, op := range ops {
		if chosen(op) {
			axes = append(axes, op.Axis())
		}
	}
	for _, axis := range axes {
		if math.Abs(r3.Dot(axis, axes[0])) < 0.15 {
			return Frame(axes[0], axis)
		}
	}
	return Identity()
}

// Upright is the frame nearest the outer axes among those that give every class
// and irrep the same name as this one does.
func (g *Group) Upright(frame Matrix, plane bool) Matrix {
	flips := []Matrix{Identity(), Diagonal(-1, -1, 1), Diagonal(1, -1, -1), Diagonal(-1, 1, -1)}
	best, most := frame, math.Inf(-1)
	for e := range g.Order {
		turned := g.Matrix(e).turn().Mul(frame)
		for _, flip := range flips {
			x, z := flip[0].X*turned[0].X, flip[2].Z*turned[2].Z
			if merit := x + 2*z + flip[1].Y*turned[1].Y/4; merit > most+1e-9 && (!plane || z > 0) {
				best, most = flip.Mul(turned), merit
			}
		}
	}
	return best
}

// Settings lists the frames that are as standard as the given one and that name
// some irreps differently. The given one is first.
func (g *Group) Settings(frame Matrix) []Matrix {
	frames := []Matrix{frame}
	name := g.Name
	if name.N%2 == 1 || name.Family != Cnv && name.Family != Dn && name.Family != Dnh {
		return frames
	}
	if name.N == 2 && name.hasSideAxes() {
		frames = append(frames, Frame(frame[0], frame[1]), Frame(frame[1], frame[2]))
	}
	halfStep := Rotation(r3.Vec{Z: 1}, math.Pi/float64(name.N))
	for _, f := range frames {
		frames = append(frames, halfStep.Mul(f))
	}
	return frames
}
