package motion

import (
	"slices"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// fewFlexes is the number up to which flexes are left to the general second-order test.
	fewFlexes = 50
	// mostStruts is how many circuits that both push and pull show a part to be no web.
	mostStruts = 200
)

// tautWebs is the second-order test for cables and nets of any size. A stress
// that pulls on every moving bar it reaches has a form that is a sum of squares.
// That is definite on a group if those bars tie all of it to what stands still.
func (j *judge) tautWebs() error {
	open := j.openGroups()
	flexes := 0
	for _, g := range open {
		flexes += j.layout.Groups[g].Freedoms
	}
	if flexes <= fewFlexes || !j.twistsAreExact() {
		return nil
	}
	taut, blocks, err := j.pullTaut()
	if err != nil {
		return err
	}
	for _, g := range open {
		block := &blocks[g]
		if len(block.Equations) > 0 && j.tiedDown(g, taut) {
			slices.Sort(block.Equations)
			block.Equations = slices.Compact(block.Equations)
			block.Freedoms = j.layout.Groups[g].Freedoms
			block.Proof = model.SecondOrder
			j.Groups[g] = shakyBy(block)
		}
	}
	return nil
}

// pullTaut tells which equations are bars that some circuit only pulls on, and
// gives for each group the circuits that were first to pull on one of its bars.
func (j *judge) pullTaut() (taut []bool, blocks []Block, err error) {
	s := j.part.System
	groupOf := slices.Repeat([]int{-1}, len(s.Equations))
	for g, group := range j.layout.Groups {
		for _, e := range group.Equations {
			groupOf[e] = g
		}
	}
	if s.HasLimits() {
		taut, blocks = j.pullByPrestress(groupOf)
		return taut, blocks, nil
	}
	taut = make([]bool, len(s.Equations))
	blocks = make([]Block, len(j.Groups))
	struts := 0
	for _, k := range j.suspects() {
		circuit, flops := j.dependence.CostedCircuit(k)
		err := j.spend(flops)
		if err != nil {
			return nil, nil, err
		}
		bars := j.pulledBars(circuit, groupOf)
		if bars == nil {
			struts++
		}
		if struts > mostStruts {
			break
		}
		noted := map[int]bool{}
		for _, e := range bars {
			g := groupOf[e]
			if !taut[e] && !noted[g] {
				noted[g] = true
				blocks[g].Circuits = append(blocks[g].Circuits, k)
				blocks[g].Equations = append(blocks[g].Equations, j.equationsOf(circuit)...)
			}
			taut[e] = true
		}
	}
	return taut, blocks, nil
}

// pulledBars returns a circuit's moving bars if they all pull, or all push, and
// nothing else of it that moves is curved.
func (j *judge) pulledBars(circuit sparse.Vector, groupOf []int) (bars []int32) {
	s, sign := j.part.System, 0.0
	for n, row := range circuit.Index {
		e := s.EquationAt(row)
		switch {
		case groupOf[e] < 0 || s.IsLinear(int(e)):
		case s.Tie(int(e)) != constraint.Bar && s.Tie(int(e)) != constraint.Limit || s.Constraint(int(e)).Shift != nil || sign*circuit.Value[n] < 0:
			return nil
		default:
			sign, bars = circuit.Value[n], append(bars, e)
		}
	}
	return bars
}

// tiedDown reports whether taut bars link all of a group to geometry that stands still.
func (j *judge) tiedDown(g int, taut []bool) bool {
	group := j.layout.Groups[g]
	links := map[int32][]int32{}
	var queue []int32
	for _, e := range group.Equations {
		if !taut[e] {
			continue
		}
		ends := j.part.System.Equations[e].Operands()
		for k, end := range ends {
			links[end] = append(links[end], ends[1-k])
			if !lists.Has(group.Geometries, end) {
				queue = append(queue, end)
			}
		}
	}
	tied := map[int32]bool{}
	for k := 0; k < len(queue); k++ {
		geometry := queue[k]
		if !tied[geometry] {
			tied[geometry] = true
			queue = append(queue, links[geometry]...)
		}
	}
	return !slices.ContainsFunc(group.Geometries, func(geometry int32) bool { return !tied[geometry] })
}
