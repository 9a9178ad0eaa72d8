package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
)

// pencil is a linear space of block-diagonal symmetric matrices. A matrix is its
// square blocks one after another.
type pencil struct {
	sizes []int
	forms [][]float64
}

// add appends to each form its block for a space, on the given directions.
func (p *pencil) add(sp *space, directions *mat.Dense, forms [][]float64) {
	size, count := directions.Dims()
	p.sizes = append(p.sizes, count)
	for k, form := range forms {
		p.forms[k] = append(p.forms[k], congruent(sp.of(form), size, directions)...)
	}
}

// congruent returns byᵀ·square·by.
func congruent(square []float64, size int, by *mat.Dense) []float64 {
	if size == 1 {
		return []float64{square[0] * by.At(0, 0) * by.At(0, 0)}
	}
	var half, whole mat.Dense
	half.Mul(mat.NewDense(size, size, square), by)
	whole.Mul(by.T(), &half)
	return whole.RawMatrix().Data
}

// eigen returns ascending eigenvalues and their vectors, or none if that fails.
func eigen(m *mat.SymDense) ([]float64, *mat.Dense) {
	var e mat.EigenSym
	var vectors mat.Dense
	if !e.Factorize(m, true) {
		return nil, nil
	}
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors
}

func (p *pencil) identity() (identity []float64) {
	for _, size := range p.sizes {
		block := make([]float64, size*size)
		for i := range size {
			block[i*size+i] = 1
		}
		identity = append(identity, block...)
	}
	return identity
}

// whiten returns a matrix's least eigenvalue and, if that is positive, for each
// block the W that makes Wᵀ·block·W the identity.
func (p *pencil) whiten(matrix []float64) (least float64, by []*mat.Dense) {
	least = math.Inf(1)
	for _, size := range p.sizes {
		values, vectors := eigen(mat.NewSymDense(size, matrix[:size*size]))
		if values == nil {
			return math.Inf(-1), nil
		}
		vectors.Apply(func(_, k int, entry float64) float64 { return entry / math.Sqrt(values[k]) }, vectors)
		least, by, matrix = min(least, values[0]), append(by, vectors), matrix[size*size:]
	}
	return least, by
}

// hasDefinite reports whether some member's least eigenvalue is above margin
// times its norm. It raises that eigenvalue, at a constant trace, by Newton's
// method on a log-determinant barrier.
func (p *pencil) hasDefinite(margin float64, spend func(float64) error) (bool, error) {
	if len(p.sizes) == 0 {
		return false, nil
	}
	identity, traces := p.identity(), make([]float64, len(p.forms))
	for k, form := range p.forms {
		traces[k] = sparse.Dot(form, identity)
	}
	if sparse.Norm(traces) <= margin {
		return false, nil
	}
	member := sparse.Combine(p.forms, traces)
	floats.Scale(1/sparse.Norm(member), member)
	least, _ := p.whiten(member)
	if least > margin || len(p.forms) == 1 || math.IsInf(least, 0) {
		return least > margin, nil
	}
	order, work := 0.0, float64(4*len(p.forms)*len(p.forms)*len(identity))
	for _, size := range p.sizes {
		order, work = order+float64(size), work+float64((len(p.forms)+4)*(4*size*size*size+500))
	}
	// The unknowns are a shift along the identity, then the members of trace zero.
	span := [][]float64{slices.Clone(member)}
	for _, form := range p.forms {
		span = sparse.Extend(span, slices.Clone(form), 1e-6)
	}
	directions, shift := append([][]float64{identity}, span[1:]...), 1-least
	for pressure := order; pressure < 10*order/margin; {
		if err := spend(work); err != nil {
			return false, err
		}
		shifted := slices.Clone(member)
		sparse.AddScaled(shifted, shift, identity)
		least, by := p.whiten(shifted)
		if least-shift > margin*max(1, sparse.Norm(member)) {
			return true, nil
		}
		step, decrement := p.newtonStep(directions, by, pressure)
		if !(least > 0) || step == nil {
			break
		}
		shift += step[0]
		step[0] = 0
		sparse.AddScaled(member, 1, sparse.Combine(directions, step))
		if decrement < 0.3 {
			// On the central path, the best shift is within order/pressure of this one.
			if shift-2*order/pressure > 0 {
				break
			}
			pressure *= 8
		}
	}
	return false, nil
}

// newtonStep returns the damped step that lowers pressure·shift - log det.
func (p *pencil) newtonStep(directions [][]float64, by []*mat.Dense, pressure float64) (step []float64, decrement float64) {
	if by == nil {
		return nil, 0
	}
	count := len(directions)
	scaled, descent := make([][]float64, count), mat.NewVecDense(count, nil)
	hessian := mat.NewSymDense(count, nil)
	for k, direction := range directions {
		for b, size := range p.sizes {
			scaled[k], direction = append(scaled[k], congruent(direction[:size*size], size, by[b])...), direction[size*size:]
		}
		descent.SetVec(k, sparse.Dot(scaled[k], directions[0]))
		for i := range k + 1 {
			hessian.SetSym(i, k, sparse.Dot(scaled[i], scaled[k]))
		}
	}
	descent.SetVec(0, descent.AtVec(0)-pressure)
	var cholesky mat.Cholesky
	var solution mat.VecDense
	if !cholesky.Factorize(hessian) || cholesky.SolveVecTo(&solution, descent) != nil {
		return nil, 0
	}
	decrement = math.Sqrt(mat.Dot(&solution, descent))
	step = solution.RawVector().Data
	floats.Scale(1/(1+decrement), step)
	return step, decrement
}
