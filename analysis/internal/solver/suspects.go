package solver

import (
	"cmp"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/parser"
)

// How many equations are looked at. Each trades time against a slip that is missed.
const (
	// A small system is solved without each of smallSuspects equations, and a large
	// one without each of largeSuspects. Up to smallTrial rows, all are suspects.
	smallSuspects = 8
	largeSuspects = 2
	// mostScreened is how many of a large system's most strained equations have their relief found.
	mostScreened = 24
)

const (
	// tellingRelief is the share of the greatest relief from which an equation may
	// as well be the slip. The rest is left for the error of the linear model.
	tellingRelief = 0.9
	// leastRedundancy is what slideDamping leaves in doubt of a redundancy of zero.
	leastRedundancy = 1e-6
	// wordOdds multiplies the movement for a constraint that has no number to
	// mistype. It must explain the drawing clearly better than one that has. The value is empirical.
	wordOdds = 2
)

// suspect is an equation that may be the slip, with the trial of all the others.
type suspect struct {
	equation int32
	rest     trial
	// movement is how far that trial ended from the drawing.
	movement float64
}

// cures reports whether all the others can be met.
func (s suspect) cures() bool { return s.rest.Met }

// weigh tries a failed trial, which has all the geometry, without each of its
// candidates. It returns them with the likeliest slip first.
//
// A slip must cure the conflict. Where several would, the values cannot tell, but
// the drawing can: it is the intended shape with some error, and the likeliest
// shape is the one that needs the least error.
func (q *inquiry) weigh(failed trial) ([]suspect, error) {
	candidates, err := q.candidates(failed)
	if err != nil {
		return nil, err
	}
	var suspects []suspect
	for _, e := range candidates {
		next, err := q.suspect(failed, e)
		if err != nil {
			return nil, err
		}
		suspects = append(suspects, next)
		if next.cures() && !q.isSmall() {
			break
		}
	}
	slices.SortFunc(suspects, q.compare)
	return suspects, nil
}

func (q *inquiry) suspect(failed trial, e int32) (suspect, error) {
	// The second start is for a drawing that leads into a false valley, which the search has left.
	second := failed.Position
	if failed.collapses() {
		// Nothing pulls a collapse apart again.
		second = q.system.Move(q.scaled, 1, q.system.Jitter(sparse.Seeded(1)))
	}
	rest, err := q.tryFrom(without(failed.equations, e), q.scaled, second)
	if err != nil {
		return suspect{}, err
	}
	return suspect{equation: e, rest: rest, movement: q.movement(rest.Position)}, nil
}

// compare orders suspects by the misfit that they leave, and then by the movement. Of equals, the later comes first.
func (q *inquiry) compare(a, b suspect) int {
	misfit := func(s suspect) float64 {
		switch {
		case s.cures():
			return math.Inf(-1)
		case !q.hasNumber(s.equation):
			// Among several slips, a pin between two wrong lengths would relieve the most.
			return math.Inf(1)
		}
		return level(sparse.Norm(s.rest.Residual) + q.system.Tolerance)
	}
	movement := func(s suspect) float64 {
		odds := 1.0
		if !q.hasNumber(s.equation) {
			odds = wordOdds
		}
		return level(odds * (s.movement + q.system.Tolerance))
	}
	return cmp.Or(cmp.Compare(misfit(a), misfit(b)), cmp.Compare(movement(a), movement(b)), cmp.Compare(b.equation, a.equation))
}

// hasNumber reports whether an equation holds a value that was typed or drawn.
func (q *inquiry) hasNumber(e int32) bool {
	c := q.system.Constraint(int(e))
	return holdsDrawing(c) || c.ValueSpan != parser.Span{}
}

// candidates lists the equations of a failed trial that are worth a trial of the rest.
// It takes in turn from two rankings: that by relief finds a slight slip, which
// the roughness of a drawing hides, and that by the drawing finds a gross one, for
// which the linear model is no guide.
func (q *inquiry) candidates(failed trial) ([]int32, error) {
	if failed.system.Rows <= smallTrial {
		return failed.equations, nil
	}
	byRelief, err := q.byRelief(failed)
	if err != nil {
		return nil, err
	}
	byDrawing := q.byDrawing(failed.equations)
	most := largeSuspects
	if q.isSmall() {
		most = smallSuspects
	}
	var candidates []int32
	for k := 0; k < len(byRelief) && len(candidates) < most; k++ {
		for _, e := range []int32{byRelief[k], byDrawing[k]} {
			if !slices.Contains(candidates, e) {
				candidates = append(candidates, e)
			}
		}
	}
	return candidates, nil
}

// byRelief sorts a failed trial's equations by how much of its cost would go with each.
// Those that the values hardly tell apart come in the order of byDrawing.
//
// In linear least squares a row with the residual r and the redundancy p takes
// r²/p of the cost with it, which for a sole slip is all. This is how surveyors
// find a blunder (Baarda's data snooping).
func (q *inquiry) byRelief(failed trial) ([]int32, error) {
	if failed.collapses() {
		return failed.around(failed.worst(), mostScreened), nil
	}
	screened := failed.equations
	if failed.system.Rows > smallSystem {
		screened = descending(screened, func(e int32) float64 { return failed.strain(failed.index(e)) })
		screened = screened[:min(len(screened), mostScreened)]
	}
	d := q.descent(failed.system, failed.Position)
	if err := d.linearise(q.ctx, failed.Position, slideDamping); err != nil {
		return nil, err
	}
	relief := map[int32]float64{}
	for _, e := range screened {
		equation := &failed.system.Equations[failed.index(e)]
		for row := equation.Row; row < equation.Row+equation.Rows; row++ {
			relief[e] += failed.Residual[row] * failed.Residual[row] / max(d.redundancy(row), leastRedundancy)
		}
	}
	sorted := descending(screened, func(e int32) float64 { return relief[e] })
	telling := 1
	for telling < len(sorted) && relief[sorted[telling]] >= tellingRelief*relief[sorted[0]] {
		telling++
	}
	return append(q.byDrawing(sorted[:telling]), sorted[telling:]...), nil
}

// redundancy is the share of an error in a row that no movement can take up: 0 for
// a row that is independent, and 1 for one that the others hold fast. For the row j
// it is 1 - j(JᵀJ)⁺jᵀ, at the position that was last linearised.
func (d *Descent) redundancy(row int) float64 {
	columns, values := d.jacobian.Row(row)
	gradient := make([]float64, d.System.Columns)
	for k, j := range columns {
		gradient[j] += values[k]
	}
	response := slices.Clone(gradient)
	d.factor.Solve(response)
	return 1 - sparse.Dot(gradient, response)
}

// descending returns a set sorted by a key, the greatest first. Of equals, the later comes first.
func descending(set []int32, key func(e int32) float64) []int32 {
	type keyed struct {
		equation int32
		key      float64
	}
	pairs := make([]keyed, len(set))
	for k, e := range set {
		pairs[k] = keyed{e, key(e)}
	}
	slices.SortFunc(pairs, func(a, b keyed) int { return cmp.Or(cmp.Compare(b.key, a.key), cmp.Compare(b.equation, a.equation)) })
	sorted := make([]int32, len(set))
	for k, pair := range pairs {
		sorted[k] = pair.equation
	}
	return sorted
}
