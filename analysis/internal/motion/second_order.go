package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

// Block is a space of first-order motions on which a self-stress has a definite
// second-order form, so that no real motion starts along one.
type Block struct {
	Freedoms int
	// Circuits are the dependent rows, by index, that are charged with blocking it.
	Circuits []int
	// Equations are those that carry the stress, ascending.
	Equations []int32
	// Moving, Against and Lead are set where only some of a mechanism is blocked.
	Moving, Against []int32
	Lead            int32
	// Motions returns some of the blocked motions.
	Motions func() [][]float64
}

// secondOrder looks for a stress that blocks all the open mechanisms at once
// (prestress stability, after Connelly and Whiteley), and then each by itself.
func (j *judge) secondOrder() (err error) {
	if !j.anyOpen() {
		return nil
	}
	first := !j.formsSought
	if first {
		j.formsSought = true
		j.forms, err = j.findForms()
	}
	if j.forms == nil || len(j.forms.basis) == 0 {
		return err
	}
	open := slices.DeleteFunc(slices.Clone(j.forms.spaces), func(sp *space) bool {
		return sp.group >= 0 && j.Groups[sp.group].Verdict == model.Finite
	})
	if !first && (len(open) == len(j.forms.spaces) || len(open) < 2) {
		return nil
	}
	if blocked, err := j.block(open); blocked || err != nil || !first || len(open) == 1 {
		return err
	}
	for _, sp := range open {
		if _, err := j.block([]*space{sp}); err != nil {
			return err
		}
	}
	return nil
}

// block seeks a stress whose form is zero outside the targets, and definite on
// all their motions that any such form can see.
func (j *judge) block(targets []*space) (bool, error) {
	candidates, err := j.confinedTo(targets)
	if err != nil || len(candidates) == 0 {
		return false, err
	}
	noise := 3 * j.forms.noise
	seen := make([]*mat.Dense, len(targets))
	pencil := &pencil{forms: make([][]float64, len(candidates))}
	for t, sp := range targets {
		size := len(sp.basis)
		if err := j.spend(float64((12 + 6*len(candidates)) * size * size * size)); err != nil {
			return false, err
		}
		if seen[t] = visibleDirections(sp, candidates, noise); seen[t] != nil {
			pencil.add(sp, seen[t], candidates)
		}
	}
	if definite, err := pencil.hasDefinite(noise, j.spend); !definite {
		return false, err
	}
	circuits := j.chargeCircuits(targets)
	for t, sp := range targets {
		if seen[t] != nil {
			j.record(sp, seen[t], circuits[t])
		}
	}
	return true, nil
}

// confinedTo returns an orthonormal basis of the forms that are zero outside the targets.
func (j *judge) confinedTo(targets []*space) ([][]float64, error) {
	basis := j.forms.basis
	if len(targets) == len(j.forms.spaces) {
		return basis, nil
	}
	if err := j.spend(8 * float64(len(basis)*len(basis)*len(basis[0]))); err != nil {
		return nil, err
	}
	forms, outside := make([][]float64, len(basis)), make([][]float64, len(basis))
	for k, form := range basis {
		forms[k], outside[k] = slices.Clone(form), slices.Clone(form)
		for _, sp := range targets {
			clear(sp.of(outside[k]))
		}
	}
	return sparse.Span(vanishing(forms, outside, 3*j.forms.noise), 0), nil
}

// visibleDirections returns, as columns, a basis of the complement of the
// motions that all the forms are blind to. It is nil if they see nothing.
func visibleDirections(sp *space, forms [][]float64, noise float64) *mat.Dense {
	size := len(sp.basis)
	if size == 0 {
		return nil
	}
	squares := mat.NewSymDense(size, nil)
	for _, form := range forms {
		if own := sp.of(form); sparse.MaxAbs(own) > 0 {
			squares.SymRankK(squares, 1, mat.NewDense(size, size, own))
		}
	}
	values, vectors := eigen(squares)
	blind, _ := slices.BinarySearch(values, noise*noise)
	if blind == len(values) {
		return nil
	}
	return mat.DenseCopyOf(vectors.Slice(0, size, blind, size))
}

// charge is the circuits that bear on one space.
type charge struct{ blamed, involved []int }

// chargeCircuits blames each circuit whose form on the targets is new, on the
// target that it bears on most. The other circuits are merely redundant.
func (j *judge) chargeCircuits(targets []*space) []charge {
	charges := make([]charge, len(targets))
	var basis [][]float64
	for n, form := range j.forms.of {
		var own []float64
		for _, sp := range targets {
			own = append(own, sp.of(form)...)
		}
		least, count := j.forms.noise*sparse.Norm(form), len(basis)
		if basis = sparse.Extend(basis, own, least); len(basis) == count {
			continue
		}
		heaviest, weight, fresh := 0, 0.0, basis[count]
		for t, sp := range targets {
			if sparse.Norm(sp.of(form)) > least {
				charges[t].involved = append(charges[t].involved, j.forms.independent[n])
			}
			size := len(sp.of(form))
			if norm := sparse.Norm(fresh[:size]); norm > weight {
				heaviest, weight = t, norm
			}
			fresh = fresh[size:]
		}
		charges[heaviest].blamed = append(charges[heaviest].blamed, j.forms.independent[n])
	}
	return charges
}

// record notes that the given directions of a space are blocked.
func (j *judge) record(sp *space, seen *mat.Dense, circuits charge) {
	p := j.part
	_, count := seen.Dims()
	// A motion is blocked unless it is square to all of these.
	probes := make([][]float64, count)
	for k := range probes {
		probes[k] = sparse.Combine(sp.basis, mat.Col(nil, k, seen))
	}
	block := &Block{Freedoms: count, Circuits: circuits.blamed}
	for _, k := range circuits.involved {
		for _, row := range j.dependence.Circuit(k).Index {
			block.Equations = append(block.Equations, p.System.EquationAt(row))
		}
	}
	slices.Sort(block.Equations)
	block.Equations = slices.Compact(block.Equations)
	block.Motions = func() [][]float64 { return blockedMotions(p, sp.columns, probes) }
	if sp.group >= 0 {
		j.recordGroup(sp.group, block)
		return
	}
	var reached [][]float64
	for _, field := range rigidity.Gather(p.Rigid, sp.columns) {
		shares := make([]float64, count)
		for k, probe := range probes {
			shares[k] = sparse.Dot(probe, field)
		}
		reached = append(reached, shares)
	}
	whole := *block
	if whole.Freedoms = len(sparse.Span(reached, max(1e-4, j.margin()))); whole.Freedoms > 0 {
		j.WholeBlock, block.Circuits = &whole, nil
	}
	if whole.Freedoms == len(p.Rigid) {
		j.Whole = Finding{Verdict: model.Shaky, Proof: model.SecondOrder}
	}
	if count-whole.Freedoms == p.Flexes() {
		for g, group := range j.layout.Groups {
			own := *block
			own.Freedoms, block.Circuits = group.Freedoms, nil
			j.recordGroup(g, &own)
		}
	}
}

func blockedMotions(p *rigidity.Part, columns []int, probes [][]float64) [][]float64 {
	motions := make([][]float64, min(len(probes), 8))
	for k := range motions {
		motions[k] = make([]float64, p.System.Columns)
		for n, column := range columns {
			motions[k][column] = probes[k][n]
		}
	}
	p.ProjectKernel(motions...)
	return motions
}

// recordGroup calls a group shaky if all of it is blocked. Otherwise it finds
// what shakes within it: the stressed geometry outside its largest rigid set.
func (j *judge) recordGroup(g int, block *Block) {
	p, group := j.part, j.layout.Groups[g]
	if block.Freedoms >= group.Freedoms {
		j.Groups[g] = Finding{Verdict: model.Shaky, Proof: model.SecondOrder, Block: block}
		return
	}
	fit := p.NewFit(rigidity.RigidFields(p.System, p.Position), p.Samples(4))
	block.Against = p.LargestBody(fit, block.Equations)
	block.Moving = slices.DeleteFunc(p.System.Touched(block.Equations), func(b int32) bool {
		_, rigid := slices.BinarySearch(block.Against, b)
		_, moves := slices.BinarySearch(group.Geometries, b)
		return rigid || !moves
	})
	if len(block.Moving) == 0 {
		block.Moving, block.Against = group.Geometries, j.layout.Reference
	}
	speeds, _ := p.Speeds(block.Motions()...)
	block.Lead = p.Lead(block.Moving, speeds)
	j.Groups[g].Block = block
}
