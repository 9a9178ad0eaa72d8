// Package prime does exact sparse linear algebra modulo a prime near 2^62.
//
// A matrix of polynomials has its generic rank at all but a vanishing share of
// the points of so large a field, and never a higher one. No rounding is involved.
package prime

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// Field is the integers modulo a prime, with a seeded source of its elements.
type Field struct {
	p      uint64
	random *rand.Rand
}

// NewField returns the largest field below 2^62 that has roots of unity of the given order.
// Those exist just when the order divides p - 1.
func NewField(order int) *Field {
	// The largest prime below 2^62 leaves sums two bits of room in a word.
	const largest = 1<<62 - 57
	// The seeds are arbitrary, and fixed so that every run gives one answer.
	const seed, stream = 0x72696769, 0x64697479
	step := uint64(max(order, 1))
	p := (largest-1)/step*step + 1
	// The test is exact for numbers of 64 bits.
	for p != largest && !new(big.Int).SetUint64(p).ProbablyPrime(0) {
		p -= step
	}
	return &Field{p, rand.New(rand.NewPCG(seed, stream))}
}

// Random returns n elements, none of them zero.
func (f *Field) Random(n int) []uint64 {
	values := make([]uint64, n)
	for i := range values {
		values[i] = 1 + f.random.Uint64N(f.p-1)
	}
	return values
}

// Int is the element that a whole number stands for.
func (f *Field) Int(n int) uint64 {
	p := int64(f.p)
	return uint64((int64(n)%p + p) % p)
}

// Add returns a + b.
func (f *Field) Add(a, b uint64) uint64 {
	a += b
	if a >= f.p {
		a -= f.p
	}
	return a
}

// Sub returns a - b.
func (f *Field) Sub(a, b uint64) uint64 { return f.Add(a, f.p-b) }

// Neg returns -a.
func (f *Field) Neg(a uint64) uint64 { return f.Sub(0, a) }

// Mul returns ab.
func (f *Field) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return f.reduce(sum{high, low})
}

// Dot returns the inner product of two vectors.
func (f *Field) Dot(a, b []uint64) uint64 {
	var s sum
	for i := range a {
		s = s.plus(a[i], b[i], f.p)
	}
	return f.reduce(s)
}

// Pow returns a to the power n, by repeated squaring.
func (f *Field) Pow(a, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// Inverse returns 1/a, and 0 for 0. It is the extended Euclidean algorithm: each
// remainder r is t·a modulo p, and the last is 1.
func (f *Field) Inverse(a uint64) uint64 {
	r, nextR := int64(f.p), int64(a)
	t, nextT := int64(0), int64(1)
	for nextR != 0 {
		q := r / nextR
		r, nextR = nextR, r-q*nextR
		t, nextT = nextT, t-q*nextT
	}
	if t < 0 {
		t += int64(f.p)
	}
	return uint64(t)
}

// Root returns an element of exactly the order that the field was made for.
// By Fermat's theorem each power (p-1)/order is a root of unity, so it draws until one is primitive.
func (f *Field) Root(order int) uint64 {
	for {
		root := f.Pow(f.Random(1)[0], (f.p-1)/uint64(order))
		if f.isPrimitive(root, order) {
			return root
		}
	}
}

func (f *Field) isPrimitive(root uint64, order int) bool {
	for factor := 1; factor*factor <= order; factor++ {
		if order%factor != 0 {
			continue
		}
		for _, divisor := range [2]int{factor, order / factor} {
			if divisor < order && f.Pow(root, uint64(divisor)) == 1 {
				return false
			}
		}
	}
	return true
}

// sum is a sum of products whose division by the prime is put off. Its high word
// stays below p, as bits.Div64 requires; taking p from it changes no remainder.
type sum struct{ high, low uint64 }

func (s sum) plus(a, b, p uint64) sum {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(s.low, low, 0)
	high, _ = bits.Add64(s.high, high, carry)
	// Below p the difference wraps round, and is the larger.
	return sum{min(high, high-p), low}
}

func (f *Field) reduce(s sum) uint64 {
	_, remainder := bits.Div64(s.high, s.low, f.p)
	return remainder
}
