package motion

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// A stress form is divided by the natural size of its terms, so that one without
// cancellation is of order one. These sizes are against that.
const (
	// curvatureError is what the finite differences of Curvature may lose, and
	// positionError over the shortest length is what the solver's rounding adds.
	curvatureError, positionError = 1e-7, 1e-11
	// formPerTolerance bounds the form that an error in the position can cause, in
	// errors over the shortest length. It is empirical.
	formPerTolerance = 6
	// mostExplained is the largest form that is put down to a stated tolerance.
	// The default grows with the model, and would soon explain away real forms.
	mostExplained, mostExplainedByDefault = 0.04, 2e-5
	// noiseMargin is how many times its noise a size must be to count.
	noiseMargin = 3
	// deflateFlops is the cost, for each entry, of taking one vector out of another twice.
	deflateFlops = 4
)

// stressForms holds the stress forms of the circuits. The form of a stress ω takes
// a flex v to ωᵀ·Curvature(v)·v, and must be zero if v is to go on to second
// order. No equation touches two spaces, so a form is one symmetric matrix for each.
type stressForms struct {
	spaces []*space
	maker  *formMaker
	// curved tells which circuits have a form other than zero.
	curved []bool
	// faint is true where a form above the noise was taken for zero.
	faint bool
	// independent lists the first circuits whose forms span them all, and of has those forms.
	independent []int
	of          [][]float64
	// stresses are those circuits, each scaled to have just its form.
	stresses []sparse.Vector
	// basis is an orthonormal one of that span, and noise the error of its members.
	basis [][]float64
	noise float64
}

// twistsAreExact reports whether the supports are indifferent, at second order,
// to the rigid motions that they allow. Only then may those be pinned.
func (j *judge) twistsAreExact() bool {
	p := j.part
	if len(p.Rigid) == 0 || !p.Supported() {
		return true
	}
	// Every form is zero between a random twist and a random motion just when the
	// load that they make has no share in any stress.
	load := p.System.Curvature(p.Position, j.directions(wholePart)[0]).Mul(p.Samples(1)[0])
	size := sparse.Norm(load)
	p.ProjectStresses(load)
	return sparse.Norm(load) <= j.formNoise()*max(size, 1/p.System.Size(p.Position))
}

// formNoise is the error of a stress form. A flex enters it twice.
func (j *judge) formNoise() float64 {
	return max(curvatureError, 2*j.part.Noise, positionError/j.part.System.Shortest())
}

// roundingExplains reports whether a form of this size may come from the error
// that the file admits to. The dropped singular values do not show that error
// where rounding happens to leave a mechanism singular.
func (j *judge) roundingExplains(size float64) bool {
	s := j.part.System
	most := mostExplainedByDefault
	if s.Model.ToleranceStated {
		most = mostExplained
	}
	return size <= min(most, formPerTolerance*s.Tolerance/s.Shortest())
}

// suspects returns the circuits whose forms may not be zero. A form that is zero
// on a random motion is almost surely zero on all.
func (j *judge) suspects() []int {
	if j.part.System.HasLimits() {
		// It may take a circuit without a form to give a stress the right signs.
		return lists.UpTo[int](len(j.dependence.Rows))
	}
	v := j.movingEverything()
	return j.dependence.Resisting(j.part.System.Curvature(j.part.Position, v).Mul(v))
}

// stressedCircuits makes the chosen circuits, and tells which freedoms they reach.
func (j *judge) stressedCircuits(chosen []int) (circuits []sparse.Vector, stressed []bool, err error) {
	stressed = make([]bool, j.part.System.Columns)
	for _, k := range chosen {
		circuit, flops := j.dependence.CostedCircuit(k)
		err := j.spend(flops)
		if err != nil {
			return nil, nil, err
		}
		circuits = append(circuits, circuit)
		for _, row := range circuit.Index {
			columns, _ := j.part.Matrix.Row(int(row))
			for _, column := range columns {
				stressed[column] = true
			}
		}
	}
	return circuits, stressed, nil
}

// findForms makes the form of each circuit, and keeps a basis of them. A form
// whose size isFaint counts as zero.
func (j *judge) findForms(isFaint func(size float64) bool) (*stressForms, error) {
	suspects := j.suspects()
	circuits, stressed, err := j.stressedCircuits(suspects)
	if err != nil {
		return nil, err
	}
	f := &stressForms{spaces: j.stressedSpaces(stressed), curved: make([]bool, len(j.dependence.Rows))}
	err = j.span(f.spaces)
	if err != nil {
		return nil, err
	}
	maker, err := j.newFormMaker(f.spaces)
	if err != nil {
		return nil, err
	}
	f.maker = maker
	noise := j.formNoise()
	for n, k := range suspects {
		form, flops := maker.form(circuits[n])
		size := sparse.Norm(form)
		switch {
		case !(size > noise):
		case isFaint(size):
			f.faint = true
			j.rounded = true
		default:
			f.curved[k] = true
			flops += deflateFlops * float64(len(f.basis)*len(form))
			f.add(k, maker.scaled(circuits[n]), form, noise)
		}
		// Each is kept twice: as it is, and in the basis.
		if 2*len(f.basis)*len(form) > budget.MotionFormEntries {
			return nil, budget.ErrSpent
		}
		err := j.spend(flops)
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

// add keeps a circuit's form if the earlier ones do not span it.
func (f *stressForms) add(circuit int, stress sparse.Vector, form []float64, noise float64) {
	count := len(f.basis)
	// A form inherits the errors of those that are subtracted from it.
	least := noise + noiseMargin*f.noise*sparse.Norm(form)
	f.basis = sparse.Extend(f.basis, slices.Clone(form), least)
	if len(f.basis) == count {
		return
	}
	f.independent = append(f.independent, circuit)
	f.of = append(f.of, form)
	f.stresses = append(f.stresses, stress)
	// Scaling what was left of the form up to a unit scales its error too.
	f.noise = max(f.noise, noise/math.Abs(sparse.Dot(form, f.basis[count])))
}

// stressOf returns a self-stress that has a given form of the span, which it
// overwrites. Form n has no share in a later member of the basis, so the weights
// follow by back substitution.
func (f *stressForms) stressOf(form []float64, rows int) []float64 {
	stress := make([]float64, rows)
	for n, own := range slices.Backward(f.of) {
		weight := sparse.Dot(form, f.basis[n]) / sparse.Dot(own, f.basis[n])
		sparse.AddScaled(form, -weight, own)
		for k, row := range f.stresses[n].Index {
			stress[row] += weight * f.stresses[n].Value[k]
		}
	}
	return stress
}
