package motion

import (
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/model"
)

// hingedPieces finds the groups with a piece that moves as a rigid whole, on a
// hinge, a pivot or too few equations. It needs no rank of the rest, and so
// serves where that is too large, too rough or too singular for any other argument.
func (j *judge) hingedPieces() error {
	open := len(j.openGroups())
	if open == 0 {
		return nil
	}
	groupOf := map[int]int{}
	for _, g := range j.openGroups() {
		for _, column := range j.layout.Groups[g].Columns {
			groupOf[column] = g
		}
	}
	j.allow(budget.MotionHinges + budget.MotionFactorisations*j.factorFlops)
	for hinge := range j.part.Hinges(j.layout, j.work) {
		for n, column := range hinge.Columns {
			g, grouped := groupOf[column]
			if grouped && j.Groups[g].Verdict == model.Unknown && movesFreedom(hinge.Motions, n, j.margin()) {
				j.Groups[g].moves(model.Hinged)
				open--
			}
		}
		if open == 0 {
			return nil
		}
	}
	return j.work.Err()
}

// movesFreedom reports whether entry n of some unit motion is more than its noise.
func movesFreedom(motions [][]float64, n int, noise float64) bool {
	least := max(leastShare, noise)
	for _, v := range motions {
		if max(v[n], -v[n]) > least {
			return true
		}
	}
	return false
}
