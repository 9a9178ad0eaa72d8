package linkage

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

// firmness holds the least share of a stress that a release must take, beyond what
// the others do. With less, the relaxed design is close to a singular position. The
// first is tried first, and the last is a little over what makes a model near-singular.
var firmness = [...]float64{0.05, 0.003}

// A candidate is a joint that may be relaxed.
type candidate struct {
	equation int32
	choices  []choice
}

// A choice is an option, with the work that each stress of a basis does along each of its releases.
type choice struct {
	option
	loads [][]float64
}

// A chooser picks at most one choice of each candidate, so that their loads are a basis.
//
// The method is depth-first search with iterative deepening on the number of joints, so the first
// answer has the fewest. A branch ends where the joints that are left cannot reach the full rank.
type chooser struct {
	candidates []candidate
	stresses   int
	work       *budget.Budget
	// spans[i] spans the loads of the candidates from i on, and largest[i] is the most that one of those releases.
	spans   [][][]float64
	largest []int
	firm    float64
	chosen  map[int32]option
}

// choose returns the options by equation, or nil if there is no way or the budget ends.
func choose(candidates []candidate, stresses int, work *budget.Budget) map[int32]option {
	c := &chooser{candidates: candidates, stresses: stresses, work: work, chosen: map[int32]option{}}
	c.lookAhead()
	for joints := 1; joints <= min(stresses, len(candidates)); joints++ {
		for _, c.firm = range firmness {
			if c.complete(nil, 0, joints) {
				return c.chosen
			}
		}
	}
	return nil
}

func (c *chooser) lookAhead() {
	c.firm = slices.Min(firmness[:])
	c.spans = make([][][]float64, len(c.candidates)+1)
	c.largest = make([]int, len(c.candidates)+1)
	for i, candidate := range slices.Backward(c.candidates) {
		c.spans[i], c.largest[i] = slices.Clip(c.spans[i+1]), c.largest[i+1]
		for _, choice := range candidate.choices {
			c.spans[i] = c.extended(c.spans[i], choice.loads)
			c.largest[i] = max(c.largest[i], len(choice.loads))
		}
	}
}

// complete extends an orthonormal basis to a whole one by at most so many joints, from a candidate on.
func (c *chooser) complete(basis [][]float64, from, joints int) bool {
	if len(basis) == c.stresses {
		return true
	}
	for i := from; c.mayComplete(basis, i, joints); i++ {
		for _, choice := range c.candidates[i].choices {
			next := c.extended(basis, choice.loads)
			if len(next) == len(basis)+len(choice.loads) && c.complete(next, i+1, joints-1) {
				c.chosen[c.candidates[i].equation] = choice.option
				return true
			}
		}
	}
	return false
}

// mayComplete is false where complete cannot succeed, as it never can past the last candidate.
func (c *chooser) mayComplete(basis [][]float64, from, joints int) bool {
	return c.work.Err() == nil && len(basis)+joints*c.largest[from] >= c.stresses &&
		len(c.extended(slices.Clip(c.spans[from]), basis)) == c.stresses
}

// extended adds to an orthonormal basis those of some vectors that are firmly outside its span.
func (c *chooser) extended(basis, vectors [][]float64) [][]float64 {
	// stepOverhead is the cost of a call on a short vector, in multiplications.
	const stepOverhead = 20
	for _, v := range vectors {
		if len(basis) == c.stresses {
			break
		}
		c.work.Spend((1 + len(basis)) * 2 * (c.stresses + stepOverhead))
		basis = sparse.Extend(basis, slices.Clone(v), c.firm)
	}
	return basis
}
