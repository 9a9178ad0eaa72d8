package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// sweeps is how many pieces of a group are tried, since some may only shake.
const sweeps = 6

// A part that is too large to push whole is also slow to test for each subgroup
// of its symmetry, so its pieces come before that.
func (j *judge) piecesOfALargePart() error { return j.pushPieces(true) }
func (j *judge) piecesOfASmallPart() error { return j.pushPieces(false) }

// pushPieces gives a linear push to a small piece of each group, with all else
// held. A motion of the piece is one of the part, however the other flexes fare.
// One storey of a tube shears so, though it does not move as a rigid whole.
func (j *judge) pushPieces(large bool) error {
	if !j.exactEnough() || large != (j.part.System.Columns > budget.MotionPushFreedoms) {
		return nil
	}
	j.allow(budget.MotionPieces + budget.MotionFactorisations*j.factorFlops)
	for _, g := range j.openGroups() {
		if j.layout.Groups[g].Freedoms > budget.MotionStressedFlexes {
			continue
		}
		err := j.pushPiecesOf(g)
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *judge) pushPiecesOf(g int) error {
	p := j.part
	group := j.layout.Groups[g]
	basisFlops := float64(deflateFlops * group.Freedoms * group.Freedoms * p.System.Columns)
	err := j.spend(basisFlops + float64(group.Freedoms)*solveShare*j.factorFlops)
	if err != nil {
		return err
	}
	flexes := sparse.Span(p.GroupMotions(j.layout, g, group.Freedoms+reserve, seedPieces), 0)
	flexes = flexes[:min(len(flexes), group.Freedoms)]
	rng := sparse.Seeded(seedPieces)
	var tried [][]int32
	for range min(sweeps, group.Freedoms) {
		err := j.spend(basisFlops + j.factorFlops)
		if err != nil {
			return err
		}
		start := group.Geometries[rng.IntN(len(group.Geometries))]
		piece := j.pieceMovedBy(j.lastToMove(flexes, j.outwardFrom(start)))
		if slices.ContainsFunc(tried, func(other []int32) bool { return slices.Equal(other, piece) }) {
			continue
		}
		tried = append(tried, piece)
		err = j.pushPiece(piece)
		if err != nil || j.Groups[g].Verdict != model.Unknown {
			return err
		}
	}
	return nil
}

// outwardFrom lists the part's geometry by its number of equations from a start.
func (j *judge) outwardFrom(start int32) []int32 {
	s := j.part.System
	incidence := s.Incidence()
	seen := make([]bool, len(s.Geometries))
	seen[start] = true
	order := []int32{start}
	for k := 0; k < len(order); k++ {
		for _, e := range incidence[order[k]] {
			for _, g := range s.Equations[e].Operands() {
				if !seen[g] {
					seen[g] = true
					order = append(order, g)
				}
			}
		}
	}
	return order
}

// lastToMove holds each geometry in turn, unless that would stop all the flexes
// that are left. It returns those, which move as little geometry as any can.
func (j *judge) lastToMove(flexes [][]float64, order []int32) [][]float64 {
	least := max(leastShare, j.margin())
	for _, g := range order {
		speeds := make([][]float64, len(flexes))
		for k, v := range flexes {
			speeds[k] = slices.Clone(j.part.System.Of(v, int(g)))
		}
		stopped := len(sparse.Span(cloneAll(speeds), least))
		if stopped > 0 && stopped < len(flexes) {
			flexes = vanishing(cloneAll(flexes), speeds, least)
			for _, v := range flexes {
				floats.Scale(1/sparse.Norm(v), v)
			}
		}
	}
	return flexes
}

func cloneAll(vectors [][]float64) [][]float64 {
	clones := make([][]float64, len(vectors))
	for k, v := range vectors {
		clones[k] = slices.Clone(v)
	}
	return clones
}

// pieceMovedBy returns, ascending, what some flexes move, with the geometry that this
// cuts off from the largest still set and from the supports. That may move at second order.
func (j *judge) pieceMovedBy(flexes [][]float64) (piece []int32) {
	s := j.part.System
	speeds, fastest := j.part.Speeds(flexes...)
	isStill := func(g int32) bool { return speeds[g] <= max(leastShare, j.margin())*fastest }
	for g := range int32(len(speeds)) {
		if !isStill(g) {
			piece = append(piece, g)
		}
	}
	sets, touching := s.Components(isStill)
	largest := 0
	for k := range sets {
		if len(sets[k]) > len(sets[largest]) {
			largest = k
		}
	}
	for k := range sets {
		supported := slices.ContainsFunc(touching[k], func(e int32) bool { return s.Constraint(int(e)).Fixes() })
		if k != largest && !supported {
			piece = append(piece, sets[k]...)
		}
	}
	slices.Sort(piece)
	return piece
}

// pushPiece records the groups that a linear push of a piece moves.
func (j *judge) pushPiece(piece []int32) error {
	s := j.part.System
	inside := func(g int32) bool { return lists.Has(piece, g) }
	freedoms := 0
	for _, g := range piece {
		freedoms += s.Geometries[g].Freedoms
	}
	if freedoms == 0 || freedoms > budget.MotionPushFreedoms {
		return nil
	}
	var touching []int32
	for e := range s.Equations {
		if slices.ContainsFunc(s.Equations[e].Operands(), inside) {
			touching = append(touching, int32(e))
		}
	}
	sub, err := j.subsystemOf(touching, inside, j.layout.Pins)
	if err != nil {
		return err
	}
	here, err := j.spectrumOf(sub, sub.position)
	if err != nil {
		return err
	}
	flexes, err := j.push(here.KernelBasis(), func(direction []float64) ([][]float64, error) {
		floats.Scale(stepTurn/sub.pace(direction), direction)
		there, err := j.spectrumOf(sub, sub.moved(direction))
		if err != nil || there.Nullity != here.Nullity {
			return nil, err
		}
		return sub.pulledBack(direction, there.KernelBasis()), nil
	})
	for k, v := range flexes {
		flexes[k] = scatter(v, sub.columns, s.Columns)
	}
	for _, g := range j.movedBy(flexes) {
		j.Groups[g].moves(model.LinearPush)
	}
	return err
}

// pulledBack returns a basis, in the chart of the subsystem's position, of some motions a step away.
func (sub *subsystem) pulledBack(step []float64, motions [][]float64) [][]float64 {
	for k, v := range motions {
		motions[k] = sub.widen(v)
	}
	sub.system.PullBack(sub.position, sub.widen(step), motions)
	for k, v := range motions {
		motions[k] = lists.Pick(v, sub.free)
	}
	return sparse.Span(motions, 0)
}
