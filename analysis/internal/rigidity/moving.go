package rigidity

import (
	"cmp"
	"slices"
	"sync"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// surelyMoving: what has more than one part in this many of the fastest speed moves, whatever the noise.
	surelyMoving = 10
	// slowest is the least speed, against a largest of 1, that is told from rounding
	// error. It is some five hundred units in the last place.
	slowest = 1e-13
	// strainMargin multiplies a motion's strain over the least sound singular value,
	// which estimates its error. It is empirical, and large because that value is rough.
	strainMargin = 100
	// weakMode is the least singular value that counts in that estimate. A lever has
	// smaller ones, but an error along them only shifts speed within the lever. It is empirical.
	weakMode = 1e-3
	// mostLost is the share of one flex, by its squared length, that the geometry
	// which is called still may carry. It is well under the 1 of a whole flex, so
	// that a few samples do not miss one.
	mostLost = 0.1
	// flexSeed is arbitrary, and differs from the package's other seeds.
	flexSeed = 9
)

// flexSpace is the motions of a part that leave its pins still.
type flexSpace struct {
	*Part
	pinning Pinning
	// samples are random flexes, with largest entries of about 1.
	samples [][]float64
	// speeds are those of the samples, and least the speed up to which they may be noise.
	speeds []float64
	least  float64
	// noise is the part's own, as pinning magnifies it and the samples add it up.
	noise float64
	// unpinned gives an orthonormal basis of the motions that are square to all the flexes.
	unpinned func() [][]float64
}

// newFlexSpace takes some Samples, and makes them relative to the pins.
func (p *Part) newFlexSpace(pinning Pinning, samples [][]float64) *flexSpace {
	f := &flexSpace{Part: p, pinning: pinning, samples: samples, noise: p.Noise * pinning.Lever() * MotionSamples}
	for _, v := range samples {
		pinning.Relative(v)
	}
	speeds, fastest := p.Speeds(samples...)
	f.speeds = speeds
	f.least = min(f.noise, fastest/surelyMoving)
	f.unpinned = sync.OnceValue(func() [][]float64 {
		// A motion is zero at a pin just if it is square to the pin's projection on the kernel.
		units := make([][]float64, len(pinning.Pins))
		for k, pin := range pinning.Pins {
			units[k] = make([]float64, p.System.Columns)
			units[k][pin] = 1
		}
		p.ProjectKernel(units...)
		return sparse.Span(units, 0)
	})
	return f
}

// project replaces each vector by its orthogonal projection on the flexes.
func (f *flexSpace) project(vectors ...[]float64) {
	f.ProjectKernel(vectors...)
	for _, v := range vectors {
		sparse.Deflate(v, f.unpinned())
	}
}

// share is the part of a speed up to which another, in the same motion, may be its noise.
func (f *flexSpace) share() float64 { return min(f.noise, 1.0/surelyMoving) }

// moving tells for each geometry whether some flex moves its own freedoms, while
// a rigid set stands still. At least one geometry moves.
func (f *flexSpace) moving(rigidSet []int32) []bool {
	speeds := slices.Clone(f.speeds)
	for _, g := range rigidSet {
		speeds[g] = 0
	}
	moves := f.fasterThanNoise(speeds)
	// Less noise than this cannot hide a flex, were every geometry to have it.
	if f.least*f.least*float64(len(moves)) > mostLost*mostLost || !slices.Contains(moves, true) {
		f.addSpread(moves)
	}
	if !slices.Contains(moves, true) {
		// The flex is lost in the noise, so nothing can be said to stand still.
		for g := range moves {
			moves[g] = f.System.Geometries[g].Freedoms > 0
		}
	}
	return moves
}

// fasterThanNoise tells which of some speeds, none above the samples' own, are motion.
func (f *flexSpace) fasterThanNoise(speeds []float64) []bool {
	moves := make([]bool, len(speeds))
	for g, speed := range speeds {
		moves[g] = speed > f.least
	}
	f.addDriven(moves, speeds)
	return moves
}

// addDriven follows a motion down a chain of levers. A position that is off gives
// a still geometry a speed in proportion to its neighbour's, so a speed is held
// against that, and not against the fastest, until it sinks into the samples' error.
func (f *flexSpace) addDriven(moves []bool, speeds []float64) {
	strain := 0.0
	for _, v := range f.samples {
		strain = max(strain, sparse.MaxAbs(f.Matrix.Mul(v)))
	}
	floor := max(slowest, strainMargin*strain/max(f.Kept, weakMode)) * f.pinning.Lever()
	var queue []int32
	for g, speed := range speeds {
		if !moves[g] && speed > floor {
			queue = append(queue, int32(g))
		}
	}
	// The fastest come first, since a lever's driver is faster than it.
	slices.SortFunc(queue, func(g, h int32) int { return cmp.Compare(speeds[h], speeds[g]) })
	for _, g := range queue {
		driver := 0.0
		for _, e := range f.incidence()[g] {
			for _, h := range f.System.Equations[e].Operands() {
				if moves[h] {
					driver = max(driver, speeds[h])
				}
			}
		}
		moves[g] = driver > 0 && speeds[g] > f.share()*driver
	}
}

// addSpread finds a flex that is spread so widely that each speed in it is noise
// beside a local one. The projection of a normal random vector has an expected
// squared length of 1 for each flex, so the still geometry must have far less.
func (f *flexSpace) addSpread(moves []bool) {
	flexes := sparse.Random(sparse.Seeded(flexSeed), MotionSamples, f.System.Columns)
	f.project(flexes...)
	speeds, _ := f.Speeds(flexes...)
	still := slices.DeleteFunc(lists.UpTo[int32](len(moves)), func(g int32) bool { return moves[g] })
	slices.SortFunc(still, func(g, h int32) int { return cmp.Compare(speeds[g], speeds[h]) })
	lost := 0.0
	for _, g := range still {
		lost += speeds[g] * speeds[g] / MotionSamples
		moves[g] = lost > mostLost
	}
}
