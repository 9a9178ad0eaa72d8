package motion

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// Away from the solved position, a singular value is zero up to droppedGrowth
	// times the largest that was taken for zero there, and always up to roundedZero.
	droppedGrowth, roundedZero = 5, 1e-11
	// mostDropped is the largest such value at which ranks can still be compared.
	// A special position's singular values must be seen to grow on leaving it, and
	// some grow only by a power of the step.
	mostDropped = 1e-4
	// keptShrink is how many times smaller a sound singular value may be a step away. It is empirical.
	keptShrink = 20
	// jitterShare is a random step's share of each geometry's reach, and stepTurn
	// the radians by which a directed step turns the fastest constraint. Both are
	// far above the noise, and too small to turn a constraint round.
	jitterShare, stepTurn = 0.15, 0.4
	// A random position has a singular value below surelyZero by chance about that
	// often. Where one is taken for zero above it, the chance may be one in a hundred,
	// and so many confirmations are needed in all.
	surelyZero, confirmations = 1e-9, 3
	// spectrumFactorisations is about what it costs to find a rank.
	spectrumFactorisations = 4
)

// zeroGauge takes for zero no more than the solved position's own inexactness explains.
func (j *judge) zeroGauge() rigidity.Gauge {
	return rigidity.Threshold(max(roundedZero, droppedGrowth*j.part.Dropped))
}

// gaugeElsewhere is the zeroGauge for a rank at another position. It
// stays clear of the sound singular values. The bending of a slender frame would
// otherwise pass for zero there, in place of a flex that the step has taken away.
func (j *judge) gaugeElsewhere() rigidity.Gauge {
	return rigidity.Threshold(max(roundedZero, min(droppedGrowth*j.part.Dropped, j.part.Kept/keptShrink)))
}

// exactEnough reports whether a rank elsewhere can be compared with the rank here.
func (j *judge) exactEnough() bool { return j.part.Dropped < mostDropped }

// spectrumAt decomposes the rigidity matrix a step away from the solved position.
func (j *judge) spectrumAt(step []float64) (*rigidity.Spectrum, error) {
	err := j.spend(spectrumFactorisations * j.factorFlops)
	if err != nil {
		return nil, err
	}
	s := j.part.System
	return rigidity.Decompose(j.ctx, s.Jacobian(s.Move(j.part.Position, 1, step)), s.Structure, j.gaugeElsewhere())
}

// kernelAt returns a basis of the kernel a step away, in the chart of the solved
// position. It is nil if that is larger than the kernel here.
func (j *judge) kernelAt(step []float64) ([][]float64, error) {
	elsewhere, err := j.spectrumAt(step)
	if err != nil || elsewhere.Nullity > j.part.Nullity {
		return nil, err
	}
	basis := elsewhere.KernelBasis()
	j.part.System.PullBack(j.part.Position, step, basis)
	return sparse.Span(basis, 0), j.spend(float64(len(basis)) * solveShare * j.factorFlops)
}

// confirmed reports whether a test of the rank at a random position is passed for
// sure. The test also returns the largest singular value that it took for zero.
func confirmed(seed uint64, test func(rng *rand.Rand) (passed bool, dropped float64, err error)) (bool, error) {
	rng := sparse.Seeded(seed)
	for range confirmations {
		passed, dropped, err := test(rng)
		if !passed || err != nil {
			return false, err
		}
		if dropped <= surelyZero {
			break
		}
	}
	return true, nil
}

// sizeStep scales a step so that it turns the fastest constraint by stepTurn.
func (j *judge) sizeStep(step []float64) []float64 {
	pace := paceOf(j.part.System, j.part.Position, step)
	if pace > 0 {
		floats.Scale(stepTurn/pace, step)
	}
	return step
}

// regularPoint compares the rank with that at a random position, which is almost
// surely the greatest. If they agree the rank is constant nearby, and the
// solutions are a manifold whose tangents are the kernel (Asimow and Roth).
func (j *judge) regularPoint() error {
	if !j.exactEnough() {
		return nil
	}
	regular, err := confirmed(seedRegularPoint, func(rng *rand.Rand) (bool, float64, error) {
		step := j.part.System.Jitter(rng)
		floats.Scale(jitterShare, step)
		elsewhere, err := j.spectrumAt(step)
		if err != nil {
			return false, 0, err
		}
		return elsewhere.Rank == j.part.Rank, elsewhere.Dropped, nil
	})
	if regular {
		j.smooth(model.RegularPoint)
	}
	return err
}

// regularGroups does the same for each group by itself, with all else held. No
// equation touches two groups, so one random position serves them all.
func (j *judge) regularGroups() error {
	open := j.openGroups()
	if len(open) == 0 || !j.exactEnough() {
		return nil
	}
	rng := sparse.Seeded(seedRegularGroups)
	for round := 1; len(open) > 0; round++ {
		jacobian := j.jitteredJacobian(open, rng)
		var unconfirmed []int
		for _, g := range open {
			group := j.layout.Groups[g]
			own, err := rigidity.Decompose(j.ctx, jacobian.Select(j.part.Rows(group.Equations), group.Columns), nil, j.gaugeElsewhere())
			switch {
			case err != nil:
				return err
			case own.Nullity != group.Freedoms:
			case own.Dropped <= surelyZero || round == confirmations:
				j.Groups[g].moves(model.RegularPoint)
			default:
				unconfirmed = append(unconfirmed, g)
			}
		}
		open = unconfirmed
	}
	return nil
}

// jitteredJacobian returns the rigidity matrix with some groups moved at random.
func (j *judge) jitteredJacobian(groups []int, rng *rand.Rand) *sparse.Matrix {
	s := j.part.System
	jitter := s.Jitter(rng)
	step := make([]float64, s.Columns)
	for _, g := range groups {
		for _, column := range j.layout.Groups[g].Columns {
			step[column] = jitterShare * jitter[column]
		}
	}
	return s.Jacobian(s.Move(j.part.Position, 1, step))
}
