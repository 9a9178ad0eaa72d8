package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// shownMotions is the most blocked motions that are made, to draw and to find the lead.
	shownMotions = 8
	// fitSamples is how many random motions stand for all in finding a rigid set.
	// One would do but for chance near-zeros.
	fitSamples = 4
)

// Block is a space of first-order motions along which no real motion starts.
type Block struct {
	Proof    model.Proof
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
	// A motion is blocked unless it is square to all the probes, which are over the columns.
	probes  [][]float64
	columns []int
}

// charge is the circuits that bear on one space, and those of them that are blamed for blocking it.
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
		least := j.forms.noise * sparse.Norm(form)
		count := len(basis)
		basis = sparse.Extend(basis, own, least)
		if len(basis) == count {
			continue
		}
		circuit := j.forms.independent[n]
		fresh := basis[count]
		heaviest, weight := 0, 0.0
		for t, sp := range targets {
			if sparse.Norm(sp.of(form)) > least {
				charges[t].involved = append(charges[t].involved, circuit)
			}
			size := len(sp.of(form))
			norm := sparse.Norm(fresh[:size])
			if norm > weight {
				heaviest, weight = t, norm
			}
			fresh = fresh[size:]
		}
		charges[heaviest].blamed = append(charges[heaviest].blamed, circuit)
	}
	return charges
}

// equationsOf returns the equation of each row of a stress.
func (j *judge) equationsOf(stress sparse.Vector) (equations []int32) {
	for _, row := range stress.Index {
		equations = append(equations, j.part.System.EquationAt(row))
	}
	return equations
}

// record notes that the given directions of a space are blocked.
func (j *judge) record(sp *space, seen *mat.Dense, circuits charge, proof model.Proof) {
	_, count := seen.Dims()
	// A motion is blocked unless it is square to all of these.
	probes := make([][]float64, count)
	for k := range probes {
		probes[k] = sparse.Combine(sp.basis, mat.Col(nil, k, seen))
	}
	block := &Block{Proof: proof, Freedoms: count, Circuits: circuits.blamed}
	for _, k := range circuits.involved {
		block.Equations = append(block.Equations, j.equationsOf(j.dependence.Circuit(k))...)
	}
	slices.Sort(block.Equations)
	block.Equations = slices.Compact(block.Equations)
	// The closure outlives the judge, and must not keep its forms alive.
	p := j.part
	block.Motions = func() [][]float64 { return blockedMotions(p, sp.columns, probes) }
	block.probes, block.columns = probes, sp.columns
	if sp.group == wholePart {
		j.recordWhole(block, sp.columns, probes)
	} else {
		j.recordGroup(sp.group, block)
	}
}

// recordWhole shares out a block on all the part's motions: first to the rigid
// motions that its probes see, and the rest to the groups if it holds every flex.
func (j *judge) recordWhole(block *Block, columns []int, probes [][]float64) {
	p := j.part
	var reached [][]float64
	for _, field := range rigidity.Gather(p.Rigid, columns) {
		shares := make([]float64, len(probes))
		for k, probe := range probes {
			shares[k] = sparse.Dot(probe, field)
		}
		reached = append(reached, shares)
	}
	whole := *block
	whole.Freedoms = len(sparse.Span(reached, max(leastShare, j.margin())))
	// A circuit is charged once, to the first mechanism that takes it.
	if whole.Freedoms > 0 {
		j.WholeBlock = &whole
		block.Circuits = nil
	}
	if whole.Freedoms == len(p.Rigid) {
		j.Whole = Finding{Verdict: model.Shaky, Proof: block.Proof}
	}
	if block.Freedoms-whole.Freedoms != p.Flexes() {
		return
	}
	for g, group := range j.layout.Groups {
		own := *block
		own.Freedoms = group.Freedoms
		block.Circuits = nil
		j.recordGroup(g, &own)
	}
}

// blockedMotions returns the motions of the part that are nearest to the first few probes.
func blockedMotions(p *rigidity.Part, columns []int, probes [][]float64) [][]float64 {
	motions := make([][]float64, min(len(probes), shownMotions))
	for k := range motions {
		motions[k] = scatter(probes[k], columns, p.System.Columns)
	}
	p.ProjectKernel(motions...)
	return motions
}

// recordGroup calls a group shaky if all of it is blocked. Otherwise it finds
// what shakes within it: the stressed geometry outside its largest rigid set.
func (j *judge) recordGroup(g int, block *Block) {
	p := j.part
	group := j.layout.Groups[g]
	if block.Freedoms >= group.Freedoms {
		j.Groups[g] = shakyBy(block)
		return
	}
	fit := p.NewFit(rigidity.RigidFields(p.System, p.Position), p.Samples(fitSamples))
	block.Against = p.LargestBody(fit, block.Equations)
	stressed := slices.DeleteFunc(p.System.Touched(block.Equations), func(geometry int32) bool {
		return !lists.Has(group.Geometries, geometry)
	})
	block.Moving = slices.DeleteFunc(slices.Clone(stressed), func(geometry int32) bool { return lists.Has(block.Against, geometry) })
	if len(block.Moving) == 0 {
		// The stressed geometry moves as one within the group, and so shakes against what stands still.
		block.Moving = stressed
		block.Against = p.WithoutOrphans(j.layout.Reference)
	}
	if len(block.Moving) == 0 {
		block.Moving = group.Geometries
	}
	speeds, _ := p.Speeds(block.Motions()...)
	block.Lead = p.Lead(block.Moving, speeds)
	j.Groups[g].Block = block
}
