package shape

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// InSpace gives a vector of two or three coordinates as one of space.
func InSpace(v []float64) r3.Vec {
	if len(v) == 2 {
		return r3.Vec{X: v[0], Y: v[1]}
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// Coordinates is the inverse of InSpace.
func Coordinates(v r3.Vec, dim int) []float64 { return []float64{v.X, v.Y, v.Z}[:dim:dim] }

func putCoordinates(dst []float64, v r3.Vec) {
	dst[0], dst[1] = v.X, v.Y
	if len(dst) > 2 {
		dst[2] = v.Z
	}
}

// Rotation holds the images of the three coordinate axes.
type Rotation [spaceDim]r3.Vec

var unturned = Rotation{{X: 1}, {Y: 1}, {Z: 1}}

// RotationOf reads a frame of the plane or of space. Nil stands for no turn.
func RotationOf(frame []float64) Rotation {
	r, dim := unturned, frameDim(frame)
	for k := range len(frame) / dim {
		r[k] = InSpace(frame[k*dim:][:dim])
	}
	return r
}

func frameDim(frame []float64) int {
	if len(frame) == spaceDim*spaceDim {
		return spaceDim
	}
	return 2
}

func (r Rotation) put(frame []float64) {
	dim := frameDim(frame)
	for k := range dim {
		putCoordinates(frame[k*dim:][:dim], r[k])
	}
}

// Of returns the image of a vector.
func (r Rotation) Of(v r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(v.X, r[0]), r3.Scale(v.Y, r[1])), r3.Scale(v.Z, r[2]))
}

// Undo returns the vector whose image is v.
func (r Rotation) Undo(v r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(r[0], v), Y: r3.Dot(r[1], v), Z: r3.Dot(r[2], v)}
}

func (r Rotation) inverse() Rotation {
	return Rotation{r.Undo(unturned[0]), r.Undo(unturned[1]), r.Undo(unturned[2])}
}

// TurnTo returns the Turn that must follow the rotation to make another.
func (r Rotation) TurnTo(other Rotation) r3.Vec {
	back := r.inverse()
	return Rotation{other.Of(back[0]), other.Of(back[1]), other.Of(back[2])}.Turn()
}

// turned follows the rotation by a turn about a vector, whose length is the angle.
func (r Rotation) turned(turn r3.Vec) Rotation {
	by := r3.NewRotation(r3.Norm(turn), turn)
	// Squaring the frame up again keeps rounding errors from adding up over many steps.
	first := r3.Unit(by.Rotate(r[0]))
	third := r3.Unit(r3.Cross(first, by.Rotate(r[1])))
	return Rotation{first, r3.Cross(third, first), third}
}

// Turn returns the rotation's axis times its angle, which is at most a half turn.
//
// The skew part of its matrix is the axis times the angle's sine. That fades at a half
// turn, so past a quarter the axis is read from the symmetric part, cos·I + (1 - cos)·axis·axisᵀ.
func (r Rotation) Turn() r3.Vec {
	skew := r3.Scale(0.5, r3.Vec{X: r[1].Z - r[2].Y, Y: r[2].X - r[0].Z, Z: r[0].Y - r[1].X})
	sin, cos := r3.Norm(skew), (r[0].X+r[1].Y+r[2].Z-1)/2
	if sin == 0 && cos > 0 {
		return r3.Vec{}
	}
	axis := skew
	if cos < 0 {
		axis = r3.Vec{}
		for k, transposed := range r.inverse() {
			column := r3.Sub(r3.Add(r[k], transposed), r3.Scale(2*cos, unturned[k]))
			if r3.Norm2(column) > r3.Norm2(axis) {
				axis = r3.Scale(math.Copysign(1, r3.Dot(column, skew)), column)
			}
		}
	}
	return r3.Scale(math.Atan2(sin, cos), r3.Unit(axis))
}
