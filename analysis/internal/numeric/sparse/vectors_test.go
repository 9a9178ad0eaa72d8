package sparse

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// BenchmarkVectors holds each helper beside gonum's. One that is no faster should go.
func BenchmarkVectors(b *testing.B) {
	for _, n := range []int{32, 2000} {
		vectors := Random(Seeded(1), 2, n)
		x, y := vectors[0], vectors[1]
		for _, c := range []struct {
			name       string
			own, gonum func()
		}{
			{"Dot", func() { Dot(x, y) }, func() { floats.Dot(x, y) }},
			{"AddScaled", func() { AddScaled(y, 1e-9, x) }, func() { floats.AddScaled(y, 1e-9, x) }},
			{"Norm", func() { Norm(x) }, func() { floats.Norm(x, 2) }},
			{"MaxAbs", func() { y[0] = MaxAbs(x) }, func() { y[0] = floats.Norm(x, math.Inf(1)) }},
			{"Largest", func() { _, y[0] = Largest(x) }, func() { y[0] = math.Abs(x[blas64.Iamax(blas64.Vector{N: n, Inc: 1, Data: x})]) }},
		} {
			b.Run(fmt.Sprint(c.name, "/", n, "/own"), repeat(c.own))
			b.Run(fmt.Sprint(c.name, "/", n, "/gonum"), repeat(c.gonum))
		}
	}
}

func repeat(job func()) func(*testing.B) {
	return func(b *testing.B) {
		for b.Loop() {
			job()
		}
	}
}
