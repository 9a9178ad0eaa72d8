package schoenflies

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// cosineSums is the real part of the discrete Fourier transform. It is written
// as a convolution (Bluestein) since gonum's transform is quadratic in a prime
// length, and a ring may have any number of points.
//
// As 2jk = j² + k² - (j-k)², the transform is a chirp times the convolution of
// the chirped values with the conjugate chirp, which padding lets a radix-2 transform do.
func cosineSums(values []float64) []float64 {
	n := len(values)
	size := 2 << bits.Len(uint(n))
	chirp := make([]complex128, n)
	signal, kernel := make([]complex128, size), make([]complex128, size)
	for k, value := range values {
		// Reducing k² first keeps the angle small, and so exact.
		chirp[k] = cmplx.Rect(1, -math.Pi*float64(k*k%(2*n))/float64(n))
		signal[k] = complex(value, 0) * chirp[k]
		kernel[k] = cmplx.Conj(chirp[k])
		kernel[(size-k)%size] = kernel[k]
	}
	signal, kernel = fourier.CoefficientsRadix2(signal), fourier.CoefficientsRadix2(kernel)
	for k := range signal {
		signal[k] *= kernel[k]
	}
	signal = fourier.SequenceRadix2(signal)
	sums := make([]float64, n)
	for k := range sums {
		sums[k] = real(signal[k]*chirp[k]) / float64(size)
	}
	return sums
}
