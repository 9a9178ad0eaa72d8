package tension

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// A part's Noise has a margin of ten over the error of a stress. A force counts from
	// noiseShare of it, and the programme may leave dampingShare of it out of balance.
	noiseShare, dampingShare = 0.3, 0.1
	// leastDamping keeps the motions, which grow to one over it, from drowning the strains in rounding error.
	leastDamping = 1e-12
	// cutGrowth widens the band of forces that go in one round, so that few rounds cover them all.
	cutGrowth = 3
	// mostFaint is the largest share of the greatest force that the tolerance may explain away.
	mostFaint = 0.01
)

// Engagement is a system at its solved position, without its slack limits.
type Engagement struct {
	// Part has the engaged limits as bars.
	*rigidity.Part
	// Equations gives, for each of its own, the index in the system that was asked about.
	Equations []int32
	// Stress is a proper self-stress that loads every limit of Part. It is nil if there is none.
	Stress []float64
}

// Engage finds the engaged limits of a part whose limits are all reached, and taken as bars.
//
// What counts as a self-stress is left to the rank, with all its care for the tolerance.
// The programme only chooses the limits to let go, and what is left is analysed afresh,
// until a self-stress of that rank is seen to load every limit in it.
func Engage(ctx context.Context, reached *rigidity.Part, options rigidity.Options) (*Engagement, error) {
	all := &Engagement{Part: reached, Equations: lists.UpTo[int32](len(reached.System.Equations))}
	engaged, err := all.narrowed(ctx, options)
	if err != nil || engaged.Stress == nil {
		return engaged, err
	}
	// An error within the tolerance turns a member, and so lends a faint force to one that
	// should have none. Such a one is slack if the others are engaged without it.
	faint := min(mostFaint, options.Tolerance/reached.System.Shortest()) * sparse.MaxAbs(engaged.Stress)
	if engaged.weakest(engaged.Stress) > faint {
		return engaged, nil
	}
	firm, err := engaged.without(ctx, engaged.Stress, faint, options)
	if err != nil || !firm.System.HasLimits() {
		return engaged, err
	}
	firmer, err := firm.narrowed(ctx, options)
	if err != nil || len(firmer.Equations) < len(firm.Equations) {
		return engaged, err
	}
	return firmer, nil
}

// narrowed lets limits go, the least loaded first, until all the others are engaged.
func (e *Engagement) narrowed(ctx context.Context, options rigidity.Options) (*Engagement, error) {
	for band := float64(cutGrowth); e.System.HasLimits(); band *= cutGrowth {
		senses := e.System.Senses()
		if e.Stresses() == 0 {
			return e.without(ctx, senses, math.Inf(1), options)
		}
		// The stress that is nearest to loading all alike often does, and costs no factorisation.
		if e.adopt(senses) {
			break
		}
		centre, err := e.centre(ctx)
		if err != nil {
			return nil, err
		}
		if e.adopt(centre.Stress) {
			break
		}
		cut := max(noiseShare*e.Noise, band*e.weakest(centre.Stress))
		e, err = e.without(ctx, centre.Stress, cut, options)
		if err != nil {
			return nil, err
		}
	}
	return e, nil
}

func (e *Engagement) centre(ctx context.Context) (*Centre, error) {
	plan, err := e.System.Structure()
	if err != nil {
		return nil, err
	}
	damping := max(leastDamping, e.Dropped, dampingShare*e.Noise*e.Kept)
	programme := Programme{Matrix: e.Matrix, Plan: plan, Senses: e.System.Senses(), Damping: damping}
	return programme.Centre(ctx)
}

// adopt takes the self-stress that is nearest to some forces, if it loads every limit the right way.
func (e *Engagement) adopt(forces []float64) bool {
	stress := slices.Clone(forces)
	e.ProjectStresses(stress)
	if !(e.weakest(stress) > noiseShare*e.Noise*max(sparse.MaxAbs(forces), sparse.MaxAbs(stress))) {
		return false
	}
	e.Stress = stress
	return true
}

// weakest is the least force of a limit, which is negative where it has the wrong sign.
func (e *Engagement) weakest(forces []float64) float64 {
	least := math.Inf(1)
	for row, sense := range e.System.Senses() {
		if sense != 0 {
			least = min(least, sense*forces[row])
		}
	}
	return least
}

// without analyses the system without the limits whose forces are not above a cut.
func (e *Engagement) without(ctx context.Context, forces []float64, cut float64, options rigidity.Options) (*Engagement, error) {
	s := e.System
	rest := &Engagement{}
	var own []int32
	for k := range s.Equations {
		equation := &s.Equations[k]
		sense := float64(equation.Kind().Sense)
		if sense == 0 || sense*forces[equation.Row] > cut {
			own = append(own, int32(k))
			rest.Equations = append(rest.Equations, e.Equations[k])
		}
	}
	var err error
	rest.Part, err = rigidity.Analyze(ctx, s.Only(own), e.Position, options)
	return rest, err
}
