package analysis

import (
	"cmp"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// fewCircuits is the number up to which the circuits are searched in the order
// of the file. Beyond it the likeliest come first, since each must be made.
const fewCircuits = 200

// gatherDependencies totals the parts' dependent rows by constraint.
func (f *Facts) gatherDependencies() {
	// blocks gives, for a part's circuit, the mechanism that it blocks.
	blocks := map[*part]map[int]int{}
	for m, from := range f.sources {
		if from.block == nil {
			continue
		}
		if blocks[from.part] == nil {
			blocks[from.part] = map[int]int{}
		}
		for _, k := range from.block.Circuits {
			blocks[from.part][k] = m
		}
	}
	for _, whole := range f.parts {
		p := whole.dependent()
		if p == nil {
			continue
		}
		for k, row := range p.dependence.Rows {
			c := int(p.constraints[p.system.EquationAt(row)])
			if k == 0 || f.Dependencies[len(f.Dependencies)-1].Constraint != c {
				f.Dependencies = append(f.Dependencies, Dependency{Constraint: c, Blocks: -1, Local: true})
			}
			d := &f.Dependencies[len(f.Dependencies)-1]
			d.Equations++
			d.Local = d.Local && p.judgement.Local[k]
			if m, blocking := blocks[p][k]; blocking {
				d.Blocks = m
			}
			if p != whole && !p.judgement.Local[k] {
				d.Blocks = slices.IndexFunc(f.Mechanisms, func(m Mechanism) bool { return lists.Has(m.Blocking, c) })
			}
		}
	}
	slices.SortFunc(f.Dependencies, func(a, b Dependency) int { return a.Constraint - b.Constraint })
	f.findTwins()
}

// findTwins notes each dependency that merely repeats an earlier constraint. It
// is safe to delete at any position, even where the earlier one is itself dependent.
func (f *Facts) findTwins() {
	if len(f.Dependencies) == 0 {
		return
	}
	byFirst := sparse.Buckets(len(f.Model.Constraints), len(f.Model.Geometries), func(c int) int32 {
		return int32(slices.Min(f.Model.Constraints[c].Operands))
	})
	f.twins = map[int]int{}
	for k := range f.Dependencies {
		d := &f.Dependencies[k]
		earlier := byFirst[slices.Min(f.Model.Constraints[d.Constraint].Operands)]
		at, _ := slices.BinarySearch(earlier, int32(d.Constraint))
		for _, c := range earlier[max(0, at-budget.TwinCandidates):at] {
			if f.system.Repeats(d.Constraint, int(c)) {
				f.twins[d.Constraint] = int(c)
				d.Local = true
				d.Blocks = -1
				break
			}
		}
	}
}

// Circuits returns a circuit for each constraint, ascending and with the
// constraint in it: its own for one of the Dependencies, the first through it
// for another that can carry a self-stress, and nil for an independent one.
func (f *Facts) Circuits(constraints ...int) [][]Member {
	circuits := make([][]Member, len(constraints))
	for k, c := range constraints {
		if twin, repeats := f.twins[c]; repeats {
			circuits[k] = []Member{{Constraint: twin, Share: 0.5}, {Constraint: c, Share: 0.5}}
			if f.system.Equations[c].Rows == 1 {
				circuits[k][0].Force, circuits[k][1].Force = -1, 1
			}
		} else if p := f.partOfConstraint(c).dependent(); f.Solved && p != nil && lists.Has(p.constraints, int32(c)) {
			circuits[k] = p.members(p.stressesThrough(p.equation(c)))
		}
	}
	return circuits
}

// stressesThrough returns the circuit of each dependent row of equation e or, if
// it has none, one circuit that passes through it.
func (p *part) stressesThrough(e int) (stresses []sparse.Vector) {
	first := int32(p.system.Equations[e].Row)
	end := first + int32(p.system.Equations[e].Rows)
	rows := p.dependence.Rows
	next, _ := slices.BinarySearch(rows, first)
	for ; next < len(rows) && rows[next] < end; next++ {
		circuit, found := p.nearby(rows[next])
		if !found {
			circuit = p.dependence.Circuit(next)
		}
		stresses = append(stresses, circuit)
	}
	if len(stresses) > 0 || len(rows) == 0 || first == end {
		return stresses
	}
	return p.stressThroughIndependent(first, end)
}

// stressThroughIndependent returns one circuit through any of the rows from
// first up to end, or none.
func (p *part) stressThroughIndependent(first, end int32) []sparse.Vector {
	rows := p.dependence.Rows
	if circuit, found := p.nearby(first); found {
		return []sparse.Vector{circuit}
	}
	// One projection weighs every circuit's share in a row, and spares making them all.
	load := make([]float64, p.system.Rows)
	for i := first; i < end; i++ {
		// Irrational ratios keep the shares of two rows from cancelling.
		load[i] = 1 / math.Sqrt(float64(2+i-first))
	}
	p.ProjectStresses(load)
	if sparse.Norm(load) <= p.Noise {
		return nil
	}
	order := make([]int, len(rows))
	for k := range order {
		order[k] = k
	}
	if len(rows) > fewCircuits {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(load[rows[b]]), math.Abs(load[rows[a]])) })
	}
	for _, k := range order {
		circuit := p.dependence.Circuit(k)
		if at, _ := slices.BinarySearch(circuit.Index, first); at < len(circuit.Index) && circuit.Index[at] < end {
			return []sparse.Vector{circuit}
		}
	}
	return nil
}

// nearby finds a small circuit where blame need not follow the file.
func (p *part) nearby(row int32) (sparse.Vector, bool) {
	if p.dependence.InFileOrder() {
		return sparse.Vector{}, false
	}
	return p.NearbyCircuit(row)
}

// members totals some stresses by constraint. The forces are the first one's.
func (p *part) members(stresses []sparse.Vector) (members []Member) {
	for n, stress := range stresses {
		largest := sparse.MaxAbs(stress.Value)
		for k, row := range stress.Index {
			e := p.system.EquationAt(row)
			force := stress.Value[k] / largest
			member := Member{Constraint: int(p.constraints[e]), Share: math.Abs(force)}
			if n == 0 && p.system.Equations[e].Rows == 1 {
				member.Force = force * p.system.Side(int(e))
			}
			members = append(members, member)
		}
	}
	if len(stresses) > 1 {
		slices.SortStableFunc(members, func(a, b Member) int { return a.Constraint - b.Constraint })
	}
	merged := members[:0]
	for _, member := range members {
		if last := len(merged) - 1; last >= 0 && merged[last].Constraint == member.Constraint {
			merged[last].Share = math.Hypot(merged[last].Share, member.Share)
		} else {
			merged = append(merged, member)
		}
	}
	total := 0.0
	for _, member := range merged {
		total += member.Share
	}
	for k := range merged {
		merged[k].Share /= total
	}
	return merged
}
