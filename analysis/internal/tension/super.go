package tension

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
)

// leastMargin is the least that an eigenvalue or a singular value must be, against
// one, to be told from zero. It is well above the error of a singular position.
const leastMargin = 1e-6

// framework is a part as points, of which some are pinned, and the lengths between them.
type framework struct {
	*rigidity.Part
	// lengths are the equations of the bars, cables and struts.
	lengths []int
	pinned  []bool
	// others are the rows of the remaining equations, which must bear no force.
	others []int
	margin float64
}

// SuperStable returns a proper self-stress that shows a part to be super stable, or nil.
// It tries a given one, which loads every limit, and in a small part seeks another.
//
// This is Connelly's theorem. The energy Σ (force/length)·|p - q|² cannot rise at any
// position that keeps the constraints. If it is positive but for the affine maps, every
// such position is an affine image. That is a congruent one unless the directions of the
// lengths lie on a conic at infinity. Pinned points count as joined to each other by bars.
func SuperStable(p *rigidity.Part, stress []float64, work *budget.Budget) ([]float64, error) {
	f := frameworkOf(p)
	switch {
	case f == nil:
		return nil, nil
	case f.spares(stress) && f.isWeb(stress):
		return stress, nil
	case len(f.pinned) > budget.SuperStablePoints:
		return nil, budget.ErrSpent
	}
	axes := f.axes()
	if !f.avoidsConics(axes) {
		return nil, nil
	}
	bends := f.bends(axes)
	if f.spares(stress) && f.isPositive(stress, bends) {
		return stress, nil
	}
	if p.Stresses() == 1 || bends == nil {
		return nil, nil
	}
	if p.Stresses() > budget.SignedStresses {
		return nil, budget.ErrSpent
	}
	stresses := p.StressBasis()
	var forms quadratic.Pencil
	energies := make([][]float64, len(stresses))
	for k := range stresses {
		energies[k] = f.energy(stresses[k])
	}
	forms.AddBlock(energies, bends)
	found, err := Definite(stresses, forms, p.System.Senses(), f.margin, work)
	if found == nil || !f.spares(found) || !f.isPositive(found, bends) {
		return nil, err
	}
	return found, nil
}

// frameworkOf is nil for a part that has other geometry than points.
func frameworkOf(p *rigidity.Part) *framework {
	s := p.System
	if !s.OnlyPoints() {
		return nil
	}
	f := &framework{Part: p, pinned: make([]bool, len(s.Geometries)), margin: max(leastMargin, p.Noise)}
	for e := range s.Equations {
		switch tie := s.Tie(e); {
		case tie == constraint.Bar || tie == constraint.Limit:
			f.lengths = append(f.lengths, e)
		case tie == constraint.Pin && s.Equations[e].Rows == s.Dim:
			f.pinned[s.Equations[e].Operands()[0]] = true
		default:
			f.others = append(f.others, p.Rows([]int32{int32(e)})...)
		}
	}
	return f
}

func (f *framework) ends(e int) (p, q int) {
	operands := f.System.Equations[e].Operands()
	return int(operands[0]), int(operands[1])
}

func (f *framework) between(p, q int) []float64 {
	s := f.System
	return floats.SubTo(make([]float64, s.Dim), s.At(f.Position, q), s.At(f.Position, p))
}

// spares reports whether a stress loads only lengths and pins.
func (f *framework) spares(stress []float64) bool {
	least := f.margin * sparse.MaxAbs(stress)
	return !slices.ContainsFunc(f.others, func(row int) bool { return math.Abs(stress[row]) > least })
}

// isWeb reports whether a stress only pulls, and ties every point to a pinned one. Its
// energy is then a sum of squares with one least position, which needs no eigenvalues.
func (f *framework) isWeb(stress []float64) bool {
	ground := len(f.pinned)
	sets := graph.NewSets(ground + 1)
	for p, pinned := range f.pinned {
		if pinned {
			sets.Join(p, ground)
		}
	}
	least := noiseShare * f.Noise * sparse.MaxAbs(stress)
	for _, e := range f.lengths {
		p, q := f.ends(e)
		switch force := stress[f.System.Equations[e].Row]; {
		case force > least:
			sets.Join(p, q)
		case force < -least && (!f.pinned[p] || !f.pinned[q]):
			return false
		}
	}
	for p := range ground {
		if sets.Find(p) != sets.Find(ground) {
			return false
		}
	}
	return true
}

// origin is a pinned point, or the first if there is none.
func (f *framework) origin() int { return max(0, slices.Index(f.pinned, true)) }

// axes is an orthonormal basis of the directions that the points span. Those of the pinned points come first.
func (f *framework) axes() (axes [][]float64) {
	least := f.margin * f.System.Size(f.Position)
	for _, pinned := range []bool{true, false} {
		var offsets [][]float64
		for p := range f.pinned {
			if f.pinned[p] == pinned {
				offset := f.between(f.origin(), p)
				sparse.Deflate(offset, axes)
				offsets = append(offsets, offset)
			}
		}
		axes = append(axes, sparse.Span(offsets, least)...)
	}
	return axes
}

// avoidsConics reports whether no quadratic form on the axes, but zero, vanishes along every length.
func (f *framework) avoidsConics(axes [][]float64) bool {
	var basis [][]float64
	add := func(p, q int) {
		along := f.between(p, q)
		square := sparse.Dot(along, along)
		var products []float64
		for i := range axes {
			for j := range i + 1 {
				products = append(products, sparse.Dot(along, axes[i])*sparse.Dot(along, axes[j])/square)
			}
		}
		basis = sparse.Extend(basis, products, f.margin)
	}
	for _, e := range f.lengths {
		add(f.ends(e))
	}
	for p := range f.pinned {
		for q := range p {
			if f.pinned[p] && f.pinned[q] {
				add(p, q)
			}
		}
	}
	return len(basis) == len(axes)*(len(axes)+1)/2
}

// bends has, as columns, an orthonormal basis of the functions on the points that are zero on
// the pinned ones, and square to the affine functions that are so too. It is nil if there is none.
func (f *framework) bends(axes [][]float64) *mat.Dense {
	count := len(f.pinned)
	var basis [][]float64
	if !slices.Contains(f.pinned, true) {
		basis = sparse.Extend(basis, slices.Repeat([]float64{1}, count), 0)
	}
	least := f.margin * f.System.Size(f.Position)
	for _, axis := range axes {
		heights := make([]float64, count)
		onPins := 0.0
		for p := range heights {
			heights[p] = sparse.Dot(f.between(f.origin(), p), axis)
			if f.pinned[p] {
				onPins = max(onPins, math.Abs(heights[p]))
				heights[p] = 0
			}
		}
		if onPins <= least {
			basis = sparse.Extend(basis, heights, 0)
		}
	}
	var units [][]float64
	for p, pinned := range f.pinned {
		if !pinned {
			unit := make([]float64, count)
			unit[p] = 1
			sparse.Deflate(unit, basis)
			units = append(units, unit)
		}
	}
	rest := sparse.Span(units, leastMargin)
	if len(rest) == 0 {
		return nil
	}
	return mat.DenseCopyOf(mat.NewDense(len(rest), count, slices.Concat(rest...)).T())
}

// energy is the stress matrix: the Laplacian of the lengths, weighted by force over length.
func (f *framework) energy(stress []float64) []float64 {
	count := len(f.pinned)
	matrix := make([]float64, count*count)
	for _, e := range f.lengths {
		p, q := f.ends(e)
		density := stress[f.System.Equations[e].Row] / sparse.Norm(f.between(p, q))
		matrix[p*count+p] += density
		matrix[q*count+q] += density
		matrix[p*count+q] -= density
		matrix[q*count+p] -= density
	}
	return matrix
}

// isPositive reports whether a stress has a positive energy on every bend.
func (f *framework) isPositive(stress []float64, bends *mat.Dense) bool {
	if bends == nil {
		return true
	}
	energy := f.energy(stress)
	var form quadratic.Pencil
	form.AddBlock([][]float64{energy}, bends)
	values, _ := quadratic.Eigen(mat.NewSymDense(form.Sizes[0], form.Forms[0]))
	return values != nil && values[0] > f.margin*sparse.MaxAbs(energy)
}
