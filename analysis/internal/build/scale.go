package build

import (
	"hash/fnv"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

// givens are what a run takes from the run before it.
type givens struct {
	frame frame
	// settled is zero unless an earlier run has found the precision.
	settled precision
}

// A frame is the cube in which points without coordinates are put.
type frame struct {
	centre [shape.MaxDim]float64
	size   float64
}

// precision is the tolerance as a length and as an angle in radians.
type precision struct {
	length, angle float64
}

// scale follows the size of the model as it grows.
type scale struct {
	// all holds what is drawn, and fixed the part of it that does not depend on the frame.
	all, fixed box
	// longest is the greatest length that a distance or an extrusion states.
	longest float64
	// fromGeneral tells for each geometry whether its position depends on the frame.
	fromGeneral []bool
	// usedGeneral is set when an expression uses a point without coordinates.
	hasGeneral, usedGeneral bool
	lengths, angles         verdicts
}

// verdicts keeps the closest calls that a run made with a provisional tolerance.
type verdicts struct {
	largestZero, leastNonzero float64
}

func (v *verdicts) isZero(x, tolerance float64) bool {
	if x <= tolerance {
		v.largestZero = max(v.largestZero, x)
	} else if v.leastNonzero == 0 || x < v.leastNonzero {
		v.leastNonzero = x
	}
	return x <= tolerance
}

// standAt reports whether every call would be the same at another tolerance.
func (v *verdicts) standAt(tolerance float64) bool {
	return v.largestZero <= tolerance && (v.leastNonzero == 0 || v.leastNonzero > tolerance)
}

func (b *builder) isZeroLength(x float64) bool { return b.lengths.isZero(x, b.precision().length) }
func (b *builder) isZeroAngle(x float64) bool  { return b.angles.isZero(x, b.precision().angle) }

// judgedRightly reports whether the calls made as the model grew stand at its final tolerance.
func (b *builder) judgedRightly() bool {
	final := b.precision()
	return b.lengths.standAt(final.length) && b.angles.standAt(final.angle)
}

func (b *builder) precision() precision {
	switch extent := b.extent(); {
	case b.settled != precision{}:
		return b.settled
	case b.model.ToleranceStated:
		return precision{b.model.Tolerance, b.model.Tolerance / extent}
	default:
		return precision{model.DefaultTolerance * extent, model.DefaultTolerance}
	}
}

// extent counts a lattice's cell as drawn. A model without any size takes that of its values.
func (b *builder) extent() float64 {
	diagonal := b.all.diagonal()
	// All the joints of a spherical linkage may be at one place, and then their rounding errors are no size.
	const roundingShare = 1e-13
	if len(b.bodies) > 0 && diagonal <= roundingShare*floats.Norm(b.all.high[:b.all.dim], 2) {
		diagonal = 0
	}
	for _, size := range [...]float64{max(diagonal, b.cellSize()), b.longest} {
		if size >= 1/maxSize {
			return size
		}
	}
	return 1
}

func (b *builder) cellSize() float64 {
	size := 0.0
	for _, v := range b.model.Lattice {
		size = max(size, floats.Norm(v, 2))
	}
	return size
}

func (b *builder) include(at []float64, general bool) {
	b.all.include(at)
	if !general {
		b.fixed.include(at)
	}
}

// fittingFrame gives points without coordinates the place and size of the rest,
// so that neither the unit of length nor the origin matters.
func (b *builder) fittingFrame() frame {
	f := frame{size: max(b.fixed.diagonal(), b.cellSize(), b.longest)}
	if f.size < 1/maxSize {
		f.size = 1
		if b.model.ToleranceStated {
			f.size = min(b.model.Tolerance/model.DefaultTolerance, maxSize)
		}
	}
	for i := range b.fixed.dim {
		f.centre[i] = (b.fixed.low[i] + b.fixed.high[i]) / 2
	}
	return f
}

// generalPosition depends on the name alone, so that an edit moves no other point.
func (b *builder) generalPosition(name string) []float64 {
	// The generator takes two seeds. The second is the first times 2⁶⁴ over the golden ratio, which mixes its bits.
	const goldenMultiplier = 0x9e3779b97f4a7c15
	// A share is made by hand from as many random bits as a float64 holds, so that no release of Go changes it.
	const wordBits, mantissaBits = 64, 53
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name))
	random := rand.NewPCG(hash.Sum64(), hash.Sum64()*goldenMultiplier)
	at := make([]float64, b.model.Dim)
	for i := range at {
		share := float64(random.Uint64()>>(wordBits-mantissaBits))/(1<<mantissaBits) - 0.5
		// The conversion forbids a fused multiply-add, which only some processors have.
		at[i] = b.frame.centre[i] + float64(share*b.frame.size)
	}
	b.hasGeneral = true
	return at
}

type box struct {
	low, high [shape.MaxDim]float64
	dim       int
}

func (b *box) include(at []float64) {
	if b.dim == 0 {
		b.dim = len(at)
		copy(b.low[:], at)
		copy(b.high[:], at)
	}
	for i, x := range at {
		b.low[i], b.high[i] = min(b.low[i], x), max(b.high[i], x)
	}
}

func (b *box) diagonal() float64 {
	return vector.Length(vector.Difference(b.high[:b.dim], b.low[:b.dim]))
}
