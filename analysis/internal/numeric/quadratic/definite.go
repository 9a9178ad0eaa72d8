package quadratic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// independent is the least that a form must add to the span of the others.
	// The Hessian has its square, and must stay far from singular.
	independent = 1e-6
	// centred is the Newton decrement below which a point counts as on the central
	// path. Below about 0.38 the method converges quadratically.
	centred = 0.3
	// pressureGrowth is the factor from one centring to the next. It is empirical:
	// a larger one needs fewer centrings, each of more steps.
	pressureGrowth = 8
	// finestGap is how many times finer than the margin the best eigenvalue is
	// resolved before the search ends.
	finestGap = 10
	// productFlops·n³ is the cost of one congruence of side n, and callFlops that of
	// setting it up.
	productFlops, callFlops = 4, 500
	// eigenProducts is the cost of the eigenvectors, in congruences.
	eigenProducts = 4
)

// Definite proves that some member's least eigenvalue is above margin times its
// norm. It returns up to most of its eigenvectors, the weakest first, or nil.
func (p *Pencil) Definite(margin float64, most int, work *budget.Budget) ([]Witness, error) {
	member, err := p.definiteMember(margin, work)
	if member == nil {
		return nil, err
	}
	return p.eigenWitnesses(member, most), nil
}

// definiteMember returns such a member, or nil.
//
// A definite member has a positive trace, so it is enough to search those of one
// trace. The least eigenvalue is concave on them, and the barrier method finds
// its maximum: it lowers the shift that keeps member + shift·I definite, by
// Newton's method on pressure·shift - log det, under a growing pressure. The
// answer rests on the eigenvalues of one member, and not on the search.
func (p *Pencil) definiteMember(margin float64, work *budget.Budget) ([]float64, error) {
	if len(p.Sizes) == 0 {
		return nil, nil
	}
	identity := p.identity()
	traces := make([]float64, len(p.Forms))
	for k, form := range p.Forms {
		traces[k] = sparse.Dot(form, identity)
	}
	if sparse.Norm(traces) <= margin {
		return nil, nil
	}
	// The search starts at the member nearest the identity, which often will do.
	member := sparse.Combine(p.Forms, traces)
	floats.Scale(1/sparse.Norm(member), member)
	least, _ := p.whiten(member)
	if least > margin {
		return member, nil
	}
	if len(p.Forms) == 1 || math.IsInf(least, 0) {
		return nil, nil
	}
	// The unknowns are the shift along the identity, then the members of trace
	// zero, which are those square to the first member.
	span := [][]float64{slices.Clone(member)}
	for _, form := range p.Forms {
		span = sparse.Extend(span, slices.Clone(form), independent)
	}
	directions := append([][]float64{identity}, span[1:]...)
	order := floats.Sum(identity)
	shift := 1 - least
	for pressure := order; pressure < finestGap*order/margin; {
		work.SpendFlops(p.stepFlops())
		if work.Err() != nil {
			return nil, work.Err()
		}
		shifted := slices.Clone(member)
		sparse.AddScaled(shifted, shift, identity)
		least, by := p.whiten(shifted)
		if least-shift > margin*max(1, sparse.Norm(member)) {
			return member, nil
		}
		step, decrement := p.newtonStep(directions, by, pressure)
		if !(least > 0) || step == nil {
			break
		}
		shift += step[0]
		step[0] = 0
		sparse.AddScaled(member, 1, sparse.Combine(directions, step))
		if decrement < centred {
			// On the central path, the best shift is within order/pressure of this one.
			if shift-2*order/pressure > 0 {
				break
			}
			pressure *= pressureGrowth
		}
	}
	return nil, nil
}

// stepFlops is the cost of one Newton step: the Hessian, and the products for each block.
func (p *Pencil) stepFlops() float64 {
	count := len(p.Forms)
	flops := productFlops * count * count * len(p.Forms[0])
	for _, size := range p.Sizes {
		flops += (count + eigenProducts) * (productFlops*size*size*size + callFlops)
	}
	return float64(flops)
}

// newtonStep returns the damped step that lowers pressure·shift - log det. Once
// the matrix is whitened, the gradient of log det along a direction is a trace
// and its Hessian a dot product. The function is self-concordant, so a step
// damped by 1 + decrement keeps the matrix definite.
func (p *Pencil) newtonStep(directions [][]float64, by []*mat.Dense, pressure float64) (step []float64, decrement float64) {
	if by == nil {
		return nil, 0
	}
	count := len(directions)
	whitened := make([][]float64, count)
	descent := mat.NewVecDense(count, nil)
	hessian := mat.NewSymDense(count, nil)
	for k, direction := range directions {
		for b, size := range p.Sizes {
			whitened[k] = append(whitened[k], congruent(direction[:size*size], size, by[b])...)
			direction = direction[size*size:]
		}
		descent.SetVec(k, sparse.Dot(whitened[k], directions[0]))
		for i := range k + 1 {
			hessian.SetSym(i, k, sparse.Dot(whitened[i], whitened[k]))
		}
	}
	descent.SetVec(0, descent.AtVec(0)-pressure)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(hessian) {
		return nil, 0
	}
	var solution mat.VecDense
	err := cholesky.SolveVecTo(&solution, descent)
	if err != nil {
		return nil, 0
	}
	decrement = math.Sqrt(mat.Dot(&solution, descent))
	step = solution.RawVector().Data
	floats.Scale(1/(1+decrement), step)
	return step, decrement
}
