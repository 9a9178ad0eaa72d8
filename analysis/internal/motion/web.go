package motion

import (
	"slices"

	"riglint/analysis/internal/numeric/sparse"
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
	open, flexes := j.openGroups(), 0
	for _, g := range open {
		flexes += j.layout.Groups[g].Freedoms
	}
	if flexes <= fewFlexes || !j.twistsAreExact() {
		return nil
	}
	s := j.part.System
	groupOf := slices.Repeat([]int{-1}, len(s.Equations))
	for g, group := range j.layout.Groups {
		for _, e := range group.Equations {
			groupOf[e] = g
		}
	}
	taut, blocks := make([]bool, len(s.Equations)), make([]Block, len(j.Groups))
	struts := 0
	for _, k := range j.suspects() {
		circuit, work := j.dependence.CostedCircuit(k)
		if err := j.spend(work); err != nil {
			return err
		}
		bars := j.pulledBars(circuit, groupOf)
		if bars == nil {
			if struts++; struts > mostStruts {
				break
			}
		}
		noted := map[int]bool{}
		for _, e := range bars {
			if block := &blocks[groupOf[e]]; !taut[e] && !noted[groupOf[e]] {
				noted[groupOf[e]], block.Circuits = true, append(block.Circuits, k)
				for _, row := range circuit.Index {
					block.Equations = append(block.Equations, s.EquationAt(row))
				}
			}
			taut[e] = true
		}
	}
	for _, g := range open {
		if block := &blocks[g]; len(block.Circuits) > 0 && j.tiedDown(g, taut) {
			slices.Sort(block.Equations)
			block.Freedoms, block.Equations = j.layout.Groups[g].Freedoms, slices.Compact(block.Equations)
			j.Groups[g] = Finding{Verdict: model.Shaky, Proof: model.SecondOrder, Block: block}
		}
	}
	return nil
}

// pulledBars returns a circuit's moving bars if they all pull, or all push, and
// nothing else of it that moves is curved.
func (j *judge) pulledBars(circuit sparse.Vector, groupOf []int) (bars []int32) {
	s, sign := j.part.System, 0.0
	for n, row := range circuit.Index {
		e := s.EquationAt(row)
		switch kind := s.Equations[e].Kind; {
		case groupOf[e] < 0 || kind == model.FixAxes || kind == model.PointDirection:
		case kind != model.PointDistance || sign*circuit.Value[n] < 0:
			return nil
		default:
			sign, bars = circuit.Value[n], append(bars, e)
		}
	}
	return bars
}

func (j *judge) tiedDown(g int, taut []bool) bool {
	s, group := j.part.System, j.layout.Groups[g]
	links := map[int32][]int32{}
	var queue []int32
	for _, e := range group.Equations {
		if ends := s.Equations[e].Operands(); taut[e] {
			for k, b := range ends {
				links[b] = append(links[b], ends[1-k])
				if _, moves := slices.BinarySearch(group.Geometries, b); !moves {
					queue = append(queue, b)
				}
			}
		}
	}
	tied := map[int32]bool{}
	for k := 0; k < len(queue); k++ {
		if b := queue[k]; !tied[b] {
			tied[b], queue = true, append(queue, links[b]...)
		}
	}
	return !slices.ContainsFunc(group.Geometries, func(b int32) bool { return !tied[b] })
}
