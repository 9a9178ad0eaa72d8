package sparse

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Norm returns the Euclidean length of v. It is several times as fast as gonum's,
// which rescales against an overflow that entries of order one cannot cause.
func Norm(v []float64) float64 { return math.Sqrt(Dot(v, v)) }

// Largest returns the place and size of v's largest entry. The place is 0 if v is all zero.
func Largest(v []float64) (place int, size float64) {
	for k, value := range v {
		if math.Abs(value) > size {
			place = k
			size = math.Abs(value)
		}
	}
	return place, size
}

// MaxAbs returns the size of v's largest entry, several times as fast as gonum's infinity norm.
func MaxAbs(v []float64) float64 {
	_, size := Largest(v)
	return size
}

// Deflate removes from v its components along an orthonormal basis.
func Deflate(v []float64, basis [][]float64) {
	for _, b := range basis {
		AddScaled(v, -Dot(v, b), b)
	}
}

// Extend adds to an orthonormal basis what v has outside it, if that is longer
// than least. It overwrites v. This is Gram-Schmidt, repeated until a pass no
// longer halves v, which leaves it square to the basis to working precision.
func Extend(basis [][]float64, v []float64, least float64) [][]float64 {
	norm := Norm(v)
	// A pass that cancels most of v leaves rounding errors that need another.
	for before := math.Inf(1); norm > least && norm < before/2; {
		Deflate(v, basis)
		before = norm
		norm = Norm(v)
	}
	// Written so, the test refuses a NaN as well.
	if !(norm > least) {
		return basis
	}
	floats.Scale(1/norm, v)
	return append(basis, v)
}

// Span returns an orthonormal basis of what the vectors span, leaving out
// directions in which none reaches further than least. It overwrites them.
// Taking the longest first, as pivoted QR does, leaves the doubtful directions to the end.
func Span(vectors [][]float64, least float64) (basis [][]float64) {
	rest := append([][]float64(nil), vectors...)
	for len(rest) > 0 {
		longest, size := 0, 0.0
		for k, v := range rest {
			if norm := Norm(v); norm > size {
				longest, size = k, norm
			}
		}
		count := len(basis)
		basis = Extend(basis, rest[longest], least)
		if len(basis) == count {
			break
		}
		rest = append(rest[:longest], rest[longest+1:]...)
		for _, v := range rest {
			Deflate(v, basis[count:])
		}
	}
	return basis
}

// Random returns count vectors of n independent normal entries.
func Random(rng *rand.Rand, count, n int) [][]float64 {
	vectors := make([][]float64, count)
	for k := range vectors {
		vectors[k] = make([]float64, n)
		for i := range vectors[k] {
			vectors[k][i] = rng.NormFloat64()
		}
	}
	return vectors
}

// Combine returns the sum of the vectors, of which there is at least one, times their weights.
func Combine(vectors [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(vectors[0]))
	for k, v := range vectors {
		AddScaled(sum, weights[k], v)
	}
	return sum
}

// stream is an arbitrary second half of the generator's state.
const stream = 0x7269676c696e74

// Seeded returns a random source that is the same on every run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }
