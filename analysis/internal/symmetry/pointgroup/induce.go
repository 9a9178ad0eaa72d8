package pointgroup

import (
	"maps"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action"
)

const (
	// wholeTrace is how near a whole number the trace of an exact operation comes, if it is one.
	wholeTrace = 1e-13
	// likenessSteps is how finely characters are told apart. Those of items that
	// differ do so by about 1 somewhere in the sample, and those alike by rounding.
	likenessSteps = 16
	// A row that is empty at an exact position is up to rowSlips tolerances long at one
	// that is not. mostRowFloor keeps that well below a true row, of order one. Both are empirical.
	rowSlips     = 16
	mostRowFloor = 0.01
)

// An inducer finds the character of an orbit from the elements that keep its first item.
// By Frobenius' formula for an induced character, a class gets their characters on
// that item, times the size of the orbit over the size of the class.
type inducer struct {
	*Symmetry
	// trace is the character of an operation on an item that it keeps, and size that of the identity.
	trace func(op *action.Operation, item int) float64
	size  func(item int) int
	// recent spares the work of building the few operations that keep most items.
	recent map[int]*action.Operation
}

func (s *Symmetry) geometryInducer() inducer {
	system := s.scene.system
	return inducer{
		s, func(op *action.Operation, b int) float64 { return op.Trace(system, s.scene.x, b) },
		func(b int) int { return system.Geometries[b].Freedoms }, map[int]*action.Operation{},
	}
}

func (s *Symmetry) bundleInducer(jacobian *sparse.Matrix) inducer {
	bundles := s.scene.bundles
	rows := action.Rows{System: s.scene.system, X: s.scene.x, Jacobian: jacobian, Floor: min(rowSlips*s.scene.tol, mostRowFloor)}
	trace := func(op *action.Operation, b int) float64 {
		e := bundles.First(b)
		compared := rows.Compare(op, e, e)
		// Rows that say nothing, as of a segment's end on that segment, are stresses by themselves.
		// Any action on those is consistent with the matrix, so every operation is taken to keep them.
		idle := s.scene.system.Equations[e].Rows - compared.Rank
		return float64(len(bundles.Members(b))) * (compared.Trace + float64(idle))
	}
	size := func(b int) int { return len(bundles.Members(b)) * s.scene.system.Equations[bundles.First(b)].Rows }
	return inducer{s, trace, size, map[int]*action.Operation{}}
}

// local is the character of an element on an item that it keeps. Where that must be a
// whole number it is rounded, so that the errors of many items do not add up.
func (in inducer) local(e, item int) float64 {
	if e == 0 {
		return float64(in.size(item))
	}
	op := in.recent[e]
	if op == nil {
		if len(in.recent) > mostPolyhedral {
			clear(in.recent)
		}
		op = in.operation(e)
		in.recent[e] = op
	}
	trace := in.trace(op, item)
	diagonal := 0.0
	for k := 0; k < len(op.Linear); k += in.scene.system.Dim + 1 {
		diagonal += op.Linear[k]
	}
	if math.Abs(diagonal-math.Round(diagonal)) < wholeTrace {
		return math.Round(trace)
	}
	return trace
}

// add adds the character of an item's orbit, times weight over the size of the orbit.
func (in inducer) add(character []float64, item int, keeping []int, weight int) {
	for _, e := range keeping {
		class := in.Group.ClassOf(e)
		character[class] += in.local(e, item) * float64(weight) / float64(in.Group.Classes[class].Size)
	}
}

// rows sums the characters of all the items, sort by sort. An item on the axis of a
// large group costs a pass over the group, so those that agree on the sample share one.
func (in inducer) rows(items *permutations, sortOf func(item int) int) []Row {
	sums := map[int]Row{}
	var keeping []int
	// alike is the first item on the axis of each likeness, and weights counts the items that it stands for.
	weights := map[int]int{}
	alike := map[uint64]int{}
	for o := range items.orbits() {
		sort := sortOf(o.first)
		if sums[sort].Character == nil {
			sums[sort] = Row{o.first, make([]float64, len(in.Group.Classes))}
		}
		keeping = o.keeping(keeping[:0])
		if !items.onAxis(o.first) {
			in.add(sums[sort].Character, o.first, keeping, o.size)
			continue
		}
		likeness := uint64(sort)
		for _, e := range keeping {
			likeness = mix(mix(likeness, uint64(e)), uint64(int64(math.Round(likenessSteps*in.local(e, o.first)))))
		}
		if _, known := alike[likeness]; !known {
			alike[likeness] = o.first
		}
		weights[alike[likeness]] += o.size
	}
	for _, item := range slices.Sorted(maps.Keys(weights)) {
		_, all := items.orbitOf(item)
		in.add(sums[sortOf(item)].Character, item, all, weights[item])
	}
	var rows []Row
	for _, sort := range slices.Sorted(maps.Keys(sums)) {
		rows = append(rows, sums[sort])
	}
	return rows
}

// keeping appends the elements that keep the orbit's first item.
func (o orbit) keeping(elements []int) []int {
	for i, e := range o.elements {
		if o.images[i] == o.first {
			elements = append(elements, e)
		}
	}
	return elements
}
