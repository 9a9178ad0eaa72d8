package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

const (
	// The curve is tried at ways that double from shortestWay, in radians, up to
	// longestWay. The first shows a third order at the default tolerance, and past
	// the last no solve converges.
	shortestWay, longestWay = 0.01, 0.7
	// contraction is the most that a round of the iteration may leave of the last
	// one's correction. The corrections still to come are then less than the last.
	contraction = 0.5
	// settled is the share of the doubt at which a correction no longer matters.
	settled = 0.01
	// mostRounds halve a correction of one down to rounding error.
	mostRounds = 53
	// blockedMargin is how many times its error bound a misfit must be. The bound is
	// of first order in the errors of the values.
	blockedMargin = 3
	// blameShare is the least of the largest misfit that a circuit must have to be blamed.
	blameShare = 1e-6
)

// curve is the positions along the one flex of a subsystem that meet its equations
// in all but their self-stresses (the reduction of Lyapunov and Schmidt).
type curve struct {
	*judge
	sub *subsystem
	inv *inverse
	// flex turns the fastest constraint at a rate of one.
	flex []float64
	// doubt is how far any value may be from the one that was meant.
	doubt float64
}

// higherOrder proves rigidity at any order, where there is one flex.
//
// By the implicit function theorem the curve is analytic, and holds every solution
// nearby. Its misfit is a power series in the way along it. If any order of that is
// not zero, the misfit has no other zero nearby, and the position is rigid (Gortler,
// Holmes-Cerfon and Theran). The series is summed and not taken term by term: one
// way at which the misfit is clearly more than zero shows that some term is, and
// needs no derivative but the first. With two flexes there is no such curve, and a
// motion may leave by a cusp.
func (j *judge) higherOrder() error {
	if j.part.System.HasLimits() {
		// The misfit that it finds may be one that a cable or a strut is free to have.
		return nil
	}
	p := j.part
	if p.Nullity == 1 && j.Whole.Verdict == model.Unknown {
		return j.blockAtAnyOrder(wholePart, lists.UpTo[int32](len(p.System.Equations)))
	}
	// The pins stand for the rigid motions only where those are sure to go on.
	if j.Whole.Verdict != model.Finite {
		return nil
	}
	for _, g := range j.openGroups() {
		if j.layout.Groups[g].Freedoms > 1 {
			continue
		}
		err := j.blockAtAnyOrder(g, j.equationsApartFromOthers(g))
		if err != nil {
			return err
		}
	}
	return nil
}

// equationsApartFromOthers returns the equations that touch no other group. What
// they hold rigid by themselves is rigid, whatever the other groups do.
func (j *judge) equationsApartFromOthers(g int) []int32 {
	others := make([]bool, len(j.part.System.Equations))
	for other, group := range j.layout.Groups {
		for _, e := range group.Equations {
			others[e] = other != g
		}
	}
	return slices.DeleteFunc(lists.UpTo[int32](len(others)), func(e int32) bool { return others[e] })
}

// blockAtAnyOrder calls a group, or wholePart, shaky if some equations leave it
// one flex, and their misfit grows along it.
func (j *judge) blockAtAnyOrder(group int, chosen []int32) error {
	c, err := j.curveOf(chosen)
	if c == nil {
		return err
	}
	for _, sign := range []float64{1, -1} {
		misfit, err := c.blockage(sign)
		if err != nil {
			return err
		}
		if misfit != nil {
			j.recordBlockage(group, c, misfit)
			return nil
		}
	}
	return nil
}

// curveOf returns the curve of some equations, or nil unless they have just one flex.
func (j *judge) curveOf(chosen []int32) (*curve, error) {
	sub, err := j.subsystemOf(chosen, anyGeometry, j.layout.Pins)
	if err != nil {
		return nil, err
	}
	spectrum, err := j.spectrumOf(sub, sub.position)
	if err != nil || spectrum.Nullity != 1 || spectrum.Blurred {
		return nil, err
	}
	inv, err := newInverse(j.ctx, spectrum, sub.plan)
	if err != nil {
		return nil, err
	}
	flex := spectrum.KernelBasis()[0]
	floats.Scale(1/sub.pace(flex), flex)
	return &curve{judge: j, sub: sub, inv: inv, flex: flex, doubt: j.doubt()}, nil
}

// blockage goes along the curve to one side, and returns the first misfit that no
// error in the values explains. It is nil if the curve is lost before.
func (c *curve) blockage(sign float64) ([]float64, error) {
	for way := shortestWay; way < longestWay; way *= 2 {
		step, misfit, err := c.at(sign * way)
		if misfit == nil {
			return nil, err
		}
		size := sparse.Norm(misfit)
		if size <= blockedMargin*c.doubt {
			continue
		}
		floats.Scale(1/size, misfit)
		weights, err := c.weightsAt(step, misfit)
		if weights == nil {
			return nil, err
		}
		if size > blockedMargin*c.doubt*errorOf(weights) {
			return misfit, nil
		}
	}
	return nil, nil
}

// at returns the step to the curve's position at a way, and the self-stress that is
// its residual there. Both are nil where it is not found.
//
// The iteration is Newton's with the matrix of the solved position, and each round
// of it gains one order of the series. It contracts only where the matrix has changed
// little, and so cannot come to rest on some other branch.
func (c *curve) at(way float64) (step, misfit []float64, err error) {
	step = make([]float64, len(c.flex))
	sparse.AddScaled(step, way, c.flex)
	converged, err := c.iterate(settled*c.doubt, func() float64 {
		misfit = c.sub.system.Residual(c.sub.moved(step))
		correction := c.inv.movement(misfit)
		floats.Sub(step, correction)
		return sparse.Norm(correction)
	})
	if !converged {
		return nil, nil, err
	}
	c.inv.ProjectStresses(misfit)
	return step, misfit, nil
}

// weightsAt returns how the misfit along a self-stress depends on each value, at a
// step along the curve. That is the stress which has the same share of the
// self-stresses here, and exerts no force there but along the flex.
func (c *curve) weightsAt(step, stress []float64) ([]float64, error) {
	jacobian := c.sub.jacobian(c.sub.moved(step))
	weights := slices.Clone(stress)
	converged, err := c.iterate(settled, func() float64 {
		correction := c.inv.stress(jacobian.MulTransposed(weights))
		floats.Sub(weights, correction)
		return sparse.Norm(correction)
	})
	if !converged {
		return nil, err
	}
	return weights, nil
}

// iterate repeats a round, which returns the size of its correction, until that is
// small enough. It gives up unless every two rounds contract: an error in one
// direction may first pass whole into another.
func (c *curve) iterate(enough float64, round func() float64) (bool, error) {
	last, beforeLast := math.Inf(1), math.Inf(1)
	for range mostRounds {
		err := c.spend(2 * solveShare * c.sub.factorFlops)
		if err != nil {
			return false, err
		}
		size := round()
		if size <= enough {
			return true, nil
		}
		if !(size < contraction*contraction*beforeLast) {
			break
		}
		beforeLast, last = last, size
	}
	return false, nil
}

// recordBlockage blames every circuit that has a share in the misfit. The orders
// are not told apart, so it is not known which of them would do alone.
func (j *judge) recordBlockage(group int, c *curve, misfit []float64) {
	p := j.part
	stress := scatter(misfit, c.sub.rows, p.System.Rows)
	flex := scatter(c.flex, c.sub.columns, p.System.Columns)
	block := &Block{Freedoms: 1, Proof: model.HigherOrder}
	block.Motions = func() [][]float64 { return [][]float64{slices.Clone(flex)} }
	least := max(blameShare, p.Noise) * sparse.MaxAbs(stress)
	for row, force := range stress {
		if math.Abs(force) > least {
			block.Equations = append(block.Equations, p.System.EquationAt(int32(row)))
		}
	}
	block.Equations = slices.Compact(block.Equations)
	for k, row := range j.dependence.Rows {
		if math.Abs(stress[row]) > least {
			block.Circuits = append(block.Circuits, k)
		}
	}
	*j.finding(group) = shakyBy(block)
	if group == wholePart {
		j.WholeBlock = block
	}
}
