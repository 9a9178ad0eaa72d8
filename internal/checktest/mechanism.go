package checktest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// This file judges mechanisms in space by screw theory and a dense SVD. It shares no code with the analysis.

const (
	// twistSize counts a turn, and then the velocity at the origin.
	twistSize = 6
	// zeroTwist is far above the rounding in these small matrices, and far below what a sound joint gives.
	zeroTwist = 1e-9
)

// Joint joins two bodies, of which number 0 is fixed. Across is a universal joint's second axis.
type Joint struct {
	Keyword          string
	First, Second    int
	At, Axis, Across r3.Vec
}

// Twists gives the motions that a joint leaves free.
func (j Joint) Twists() [][]float64 {
	turn := func(w r3.Vec) []float64 {
		v := r3.Cross(j.At, w)
		return []float64{w.X, w.Y, w.Z, v.X, v.Y, v.Z}
	}
	shift := func(v r3.Vec) []float64 { return []float64{0, 0, 0, v.X, v.Y, v.Z} }
	u := r3.Unit(r3.Cross(j.Axis, r3.Vec{X: math.E, Y: math.Pi, Z: 1}))
	v := r3.Cross(j.Axis, u)
	return map[string][][]float64{
		"hinge": {turn(j.Axis)}, "slider": {shift(j.Axis)}, "cylindrical": {turn(j.Axis), shift(j.Axis)},
		"universal": {turn(j.Axis), turn(j.Across)}, "ball": {turn(j.Axis), turn(u), turn(v)}, "planar": {turn(j.Axis), shift(u), shift(v)},
	}[j.Keyword]
}

func bodiesOf(joints []Joint) (bodies int) {
	for _, j := range joints {
		bodies = max(bodies, j.First+1, j.Second+1)
	}
	return bodies
}

// Mobility gives a mechanism's freedoms and spare equations, with some further bodies held still. Its matrix
// says that the twists of each joint's bodies differ by a motion of the joint.
func Mobility(joints []Joint, held ...int) (mobility, spare int) {
	held = append([]int{0}, held...)
	columns := twistSize * bodiesOf(joints)
	rate := columns
	for _, j := range joints {
		columns += len(j.Twists())
	}
	rows := twistSize * (len(joints) + len(held))
	matrix := mat.NewDense(rows, columns, nil)
	put := func(block, body int, sign float64) {
		for i := range twistSize {
			matrix.Set(twistSize*block+i, twistSize*body+i, sign)
		}
	}
	for k, j := range joints {
		put(k, j.First, 1)
		put(k, j.Second, -1)
		for _, twist := range j.Twists() {
			for i, x := range twist {
				matrix.Set(twistSize*k+i, rate, x)
			}
			rate++
		}
	}
	for k, body := range held {
		put(len(joints)+k, body, 1)
	}
	var svd mat.SVD
	svd.Factorize(matrix, mat.SVDNone)
	rank := svd.Rank(zeroTwist)
	return columns - rank, rows - rank
}

// RandomDirection is a unit vector.
func RandomDirection(random *rand.Rand) r3.Vec {
	return r3.Unit(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
}

// MechanismSource writes a mechanism, turned and moved at random. Its first constraint is the support.
func MechanismSource(random *rand.Rand, joints []Joint) string {
	turn, shift := r3.NewRotation(math.Pi*random.Float64(), RandomDirection(random)), RandomDirection(random)
	vector := func(v r3.Vec) string { return fmt.Sprintf("(%.14f, %.14f, %.14f)", v.X, v.Y, v.Z) }
	source := fmt.Sprintf("dim 3\nfor i in 0..%d {\n  body B[i]\n}\nfix B[0]\n", bodiesOf(joints)-1)
	for _, j := range joints {
		at, axis := " at "+vector(r3.Add(shift, turn.Rotate(j.At))), vector(turn.Rotate(j.Axis))
		clauses := map[string]string{
			"hinge": at + " along " + axis, "slider": " along " + axis, "cylindrical": at + " along " + axis, "ball": at,
			"universal": at + " along " + axis + ", " + vector(turn.Rotate(j.Across)), "planar": at + " normal " + axis,
		}
		source += fmt.Sprintf("%s B[%d] B[%d]%s\n", j.Keyword, j.First, j.Second, clauses[j.Keyword])
	}
	return source
}
