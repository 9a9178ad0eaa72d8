package schoenflies

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// The traces of rotations, 1 + 2·cos(angle), and of the inversion.
const (
	halfTurn    = -1.0
	thirdTurn   = 0.0
	quarterTurn = 1.0
	inversion   = -3.0
)

// The margins for inexact operations. Each lies well inside the gap that the
// exact groups leave.
const (
	// turnMargin is on a trace. No group about one axis, up to the order of Ih,
	// has more than two rotations this near a third of a turn.
	turnMargin = 0.04
	// inversionMargin is on a trace too. No other operation of Td or Th is below -1.
	inversionMargin = 0.5
	// squareMargin is on the cosine between two axes. The least that is not 0,
	// among the half turns of an icosahedron, is 0.31.
	squareMargin = 0.15
	// operationMargin is on the Distance between two matrices: a turn by 8 degrees.
	operationMargin = 0.2
)

// rounding is far above the error of a few products of exact operations, and
// far below any true difference between them.
const rounding = 1e-9

// Classify names the group of the given operations, which may be a little
// inexact. The rows of frame are the axes of its standard setting. It fails where
// their number does not fit the group that they resemble.
func Classify(ops []Matrix, plane bool) (name Name, frame Matrix, ok bool) {
	switch {
	case plane:
		name, frame = classifyAbout(r3.Vec{Z: 1}, ops)
	// Only the polyhedral groups have more than one threefold axis.
	case count(ops, isTurnOf(thirdTurn)) > 2 && len(ops) <= 2*icosahedralTurns:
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

// isTurnOf tests for a rotation of this trace.
func isTurnOf(trace float64) func(Matrix) bool {
	return func(m Matrix) bool { return m.Proper() && math.Abs(m.Trace()-trace) < turnMargin }
}

// mainAxis is the axis of the operation nearest a quarter turn. Where every
// operation is its own inverse, it is that of a half turn, or else a mirror's normal.
func mainAxis(ops []Matrix) r3.Vec {
	// An operation's merit is the sine of its angle. Any axis of order above 2 has
	// one above clearSine, and the other two merits need only rank below that.
	const clearSine, halfTurnMerit, mirrorMerit = 0.5, 0.4, 0.2
	best := r3.Vec{Z: 1}
	rank := 0.0
	for _, op := range ops {
		turn := op.turn()
		merit := r3.Norm(turn.spin())
		switch {
		case merit > clearSine:
		case turn.Trace() > 0:
			// A slight turn, the identity or the inversion tells no axis surely.
			continue
		case op.Proper():
			merit = halfTurnMerit
		default:
			merit = mirrorMerit
		}
		if merit > rank {
			best = op.Axis()
			rank = merit
		}
	}
	return best
}

// classifyAbout sorts the operations by whether they keep the axis and whether
// they keep handedness. Which of the four sorts occur names the family.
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
	plain := Cn
	staggered := S2n
	mirrored := Cnh
	toward := r3.Vec{X: 1}
	if sideAxis != nil {
		plain = Dn
		staggered = Dnd
		mirrored = Dnh
		toward = sideAxis.Axis()
	} else if sideMirror != nil {
		plain = Cnv
		toward = r3.Cross(sideMirror.Axis(), axis)
	}
	// The least twist is 0 with a cross mirror and half a step without, so a quarter step parts them.
	family := plain
	if leastTwist < math.Pi/float64(2*turns) {
		family = mirrored
	} else if !math.IsInf(leastTwist, 1) {
		family = staggered
	}
	return Axial(family, turns), Frame(axis, toward)
}

// classifyPolyhedral tells the solid by its number of rotations. The standard
// axes are those of its quarter turns, or if it has none of its half turns.
func classifyPolyhedral(ops []Matrix) (Name, Matrix) {
	turns := count(ops, Matrix.Proper)
	family := T
	trace := halfTurn
	switch turns {
	case icosahedralTurns:
		family = I
	case octahedralTurns:
		family = O
		trace = quarterTurn
	}
	if turns < len(ops) {
		family++ // to Td, Oh or Ih
	}
	if family == Td && slices.ContainsFunc(ops, func(m Matrix) bool { return m.Trace() < inversion+inversionMargin }) {
		family = Th
	}
	frame := boxFrame(ops, isTurnOf(trace))
	if turns == icosahedralTurns {
		// Of the two icosahedra about one box, take the standard one.
		standard := New(Name{Family: I}, false)
		fifth := standard.Matrix(standard.Generator(len(standard.Periods) - 1)).In(frame)
		if !slices.ContainsFunc(ops, func(m Matrix) bool { return m.Distance(fifth) < operationMargin }) {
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
		if math.Abs(r3.Dot(axis, axes[0])) < squareMargin {
			return Frame(axes[0], axis)
		}
	}
	return Identity()
}

// Upright is the frame nearest the outer axes among those that give every class
// and irrep the same name as this one does.
func (g *Group) Upright(frame Matrix, plane bool) Matrix {
	// The main axis matters most and y least, as the other two settle it.
	const zWeight, yWeight = 2, 0.25
	flips := []Matrix{Identity(), Diagonal(-1, -1, 1), Diagonal(1, -1, -1), Diagonal(-1, 1, -1)}
	best := frame
	most := math.Inf(-1)
	for e := range g.Order {
		turned := g.Matrix(e).turn().Mul(frame)
		for _, flip := range flips {
			x, z := flip[0].X*turned[0].X, flip[2].Z*turned[2].Z
			merit := x + zWeight*z + yWeight*flip[1].Y*turned[1].Y
			// Of frames that tie but for rounding, the first is kept.
			if merit > most+rounding && (!plane || z > 0) {
				best = flip.Mul(turned)
				most = merit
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
	// Any of a box's three axes may be the main one.
	if name.N == 2 && name.hasSideAxes() {
		frames = append(frames, Frame(frame[0], frame[1]), Frame(frame[1], frame[2]))
	}
	// Half a step exchanges the two classes of side axes or mirrors.
	halfStep := Rotation(r3.Vec{Z: 1}, math.Pi/float64(name.N))
	for _, f := range frames {
		frames = append(frames, halfStep.Mul(f))
	}
	return frames
}
