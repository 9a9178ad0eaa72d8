// Package tension finds the self-stresses that cables and struts can bear.
//
// A stress is proper if no cable pushes in it and no strut pulls. A limit, which is
// a cable or a strut, is engaged if some proper self-stress loads it. By Tucker's
// theorem of the alternative, the others are just those that some first-order motion
// loosens without passing any limit.
package tension

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// mostSteps lets a force that only halves in each step fall to rounding error.
	mostSteps = 60
	// centred is the squared Newton decrement at which the search ends. A force
	// that is still wrong by a share x adds about x² to it.
	centred = 1e-6
	// mostDoublings and bisections bound the search along one step, which need only be rough.
	mostDoublings, bisections = 40, 8
)

// Programme is the linear programme of the proper self-stresses of some rows.
type Programme struct {
	Matrix *sparse.Matrix
	Plan   *sparse.Structure
	// Senses has the sign that each row's force must have, or 0 where it may have either.
	Senses []float64
	// Strain is what each row has before any motion. It may be nil.
	Strain []float64
	// Damping is the force, against a stress of size one, that may be left out of balance.
	Damping float64
}

// Centre is the solution of a Programme, and of its dual.
type Centre struct {
	// Stress is proper, and in balance but for the damping. It is of order one on the
	// engaged limits, and of the order of the damping on the others.
	Stress []float64
	// Motion loosens those others by about one over the damping, and Strain is what it does to each row.
	Motion, Strain []float64
	// Steps counts the factorisations.
	Steps int
}

// Centre solves the programme by an interior-point method.
//
// The stress ω maximises Σ log|ω| over the limits, less |ω|²/2 and |Jᵀω|²/2μ², for the
// damping μ. The logarithms make it load every limit that can be loaded. Its dual has no
// constraints: take each row for a spring whose force at a strain t is t, or for a
// limit the root of ω - 1/ω = t that has the right sign, and find the motion v of least
// energy, with μ²|v|²/2 added. That energy is smooth and convex, so Newton's method with a
// search along each step converges. A step is one sparse factorisation of the weighted rows.
func (p *Programme) Centre(ctx context.Context) (*Centre, error) {
	c := &Centre{Stress: make([]float64, p.Matrix.Rows), Motion: make([]float64, p.Matrix.Cols), Strain: make([]float64, p.Matrix.Rows)}
	copy(c.Strain, p.Strain)
	weighted := p.Matrix.Like()
	var factor *sparse.QR
	for p.load(c, weighted); c.Steps < mostSteps; p.load(c, weighted) {
		var err error
		if factor == nil {
			factor, err = p.Plan.Factor(ctx, weighted, p.Damping)
		} else {
			err = factor.Refactor(ctx, weighted, p.Damping)
		}
		if err != nil {
			return nil, err
		}
		c.Steps++
		downhill := p.Matrix.MulTransposed(c.Stress)
		sparse.AddScaled(downhill, p.Damping*p.Damping, c.Motion)
		floats.Scale(-1, downhill)
		step := slices.Clone(downhill)
		factor.Solve(step)
		// Written so, the test ends the search at a NaN as well.
		if !(sparse.Dot(step, downhill) > centred) {
			break
		}
		change := p.Matrix.Mul(step)
		share := p.bestShare(c, step, change)
		sparse.AddScaled(c.Motion, share, step)
		sparse.AddScaled(c.Strain, share, change)
	}
	return c, nil
}

// force is that of a row at a strain.
func force(sense, strain float64) float64 {
	if sense == 0 {
		return strain
	}
	passed := sense * strain
	root := math.Sqrt(passed*passed + 4)
	if passed < 0 {
		// The same number, without the cancellation.
		return sense * 2 / (root - passed)
	}
	return sense * (root + passed) / 2
}

// load sets the forces from the strains, and weights each row by the root of its stiffness.
func (p *Programme) load(c *Centre, weighted *sparse.Matrix) {
	for i, sense := range p.Senses {
		c.Stress[i] = force(sense, c.Strain[i])
		weight := 1.0
		if sense != 0 {
			weight = math.Abs(c.Stress[i]) / math.Hypot(1, c.Stress[i])
		}
		_, from := p.Matrix.Row(i)
		_, to := weighted.Row(i)
		floats.ScaleTo(to, weight, from)
	}
}

// bestShare returns about the multiple of a step at which the energy is least. That is often
// far above one, since Newton's method only doubles the strain of a slack limit.
func (p *Programme) bestShare(c *Centre, step, change []float64) float64 {
	pull, length := sparse.Dot(step, c.Motion), sparse.Dot(step, step)
	falls := func(share float64) bool {
		slope := p.Damping * p.Damping * (pull + share*length)
		for i, sense := range p.Senses {
			slope += change[i] * force(sense, c.Strain[i]+share*change[i])
		}
		return slope < 0
	}
	high := 1.0
	for k := 0; k < mostDoublings && falls(high); k++ {
		high *= 2
	}
	for k := 0; k < mostDoublings && !falls(high/2); k++ {
		high /= 2
	}
	low := high / 2
	for range bisections {
		if middle := (low + high) / 2; falls(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
