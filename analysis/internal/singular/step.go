package singular

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// sampleSeed makes the random motions and stresses the same on every run.
const sampleSeed = 6

// conditions say, to first order in a step d, that some modes become flexes: each
// value plus its gradient times d is zero.
type conditions struct {
	values    []float64
	gradients [][]float64
}

// conditionsFor asks that the targets join the kernel, and that nothing leave it.
//
// Let V hold the motions and the targets, and U the stresses and the targets' left
// vectors. The rest of J is regular, so J loses that much rank just when a Schur
// complement vanishes, and to first order that is Uᵀ·J·V. If it has too many
// entries, random members stand for U and V, and convergence is slower.
func conditionsFor(p *rigidity.Part, targets []rigidity.Mode) conditions {
	motions, stresses := p.Nullity, max(0, p.Stresses())
	for (motions+len(targets))*(stresses+len(targets)) > budget.SingularConditions && motions+stresses > 0 {
		if motions > stresses {
			motions--
		} else {
			stresses--
		}
	}
	right := sparse.Span(p.Motions(motions, sampleSeed), 0)
	left := sparse.Random(sparse.Seeded(sampleSeed), stresses, p.System.Rows)
	p.ProjectStresses(left...)
	left = sparse.Span(left, 0)
	for k := range targets {
		right = append(right, targets[k].Vector)
		left = append(left, p.Left(&targets[k]))
	}
	var c conditions
	for _, v := range right {
		strain := p.Matrix.Mul(v)
		curvature := p.System.Curvature(p.Position, v)
		for _, u := range left {
			c.values = append(c.values, sparse.Dot(u, strain))
			c.gradients = append(c.gradients, curvature.MulTransposed(u))
		}
	}
	return c
}

// flops estimates the work of a round with these conditions.
func (f *linearFit) flops(c conditions) float64 {
	// A round factorises about this often, with its decomposition. A condition costs
	// about that much a column to make and to solve for, besides its products with the others.
	const factorisations, perColumn = 4, 300
	count := float64(len(c.values))
	return factorisations*f.plan.Work() + count*(count+perColumn)*float64(f.weighted.Cols)
}

// stepMeeting adds the conditions to the fit as rows of the given weight, and
// returns the best step, or nil if rounding error hides it.
//
// They are few and dense, so the Woodbury identity brings them in without a new
// factor. They are weighted and not exact because many repeat each other, but only
// nearly so away from the singular position, and would there contradict each other.
func (f *linearFit) stepMeeting(residual []float64, c conditions, weight float64) []float64 {
	step := f.step(residual)
	count := len(c.values)
	if count == 0 {
		return step
	}
	responses := make([][]float64, count)
	for k, gradient := range c.gradients {
		responses[k] = slices.Clone(gradient)
	}
	f.factor.Solve(responses...)
	coupling := mat.NewSymDense(count, nil)
	unmet := mat.NewVecDense(count, nil)
	for k, gradient := range c.gradients {
		unmet.SetVec(k, c.values[k]+sparse.Dot(gradient, step))
		for n := range k {
			coupling.SetSym(k, n, sparse.Dot(gradient, responses[n]))
		}
		coupling.SetSym(k, k, sparse.Dot(gradient, responses[k])+1/(weight*weight))
	}
	var cholesky mat.Cholesky
	var forces mat.VecDense
	if !cholesky.Factorize(coupling) || cholesky.SolveVecTo(&forces, unmet) != nil {
		return nil
	}
	for k, response := range responses {
		sparse.AddScaled(step, -forces.AtVec(k), response)
	}
	return step
}
