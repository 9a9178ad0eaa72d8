package general

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// relationMisfit is the most by which a relation may be off in general
	// position: as little as a descent can be sure to reach.
	relationMisfit = 1e-12
	// placedTolerance is how near a singular position must be to count as that one.
	// It is well above that misfit, and a random position is almost never so near.
	placedTolerance = 1e-10
	// doubleRootGap is the singular value below which a gain in rank is not trusted where there are circles.
	// It is the root of relationMisfit, with a margin for a radius of a ten thousandth of the model.
	doubleRootGap = 1e-4
	// firstSeed is arbitrary. Each try takes the next.
	firstSeed = 100
)

// spreads are the shares of its reach by which each geometry is moved, try by try.
// Moving it little keeps it from collapsing, and on the drawn branch of the relations.
var spreads = []float64{0.2, 0.1, 0.2, 0.05, 0.02, 0.01}

// posed returns the model of a system, drawn at x. Only its relations keep their values.
func posed(s *equations.System, x equations.Position) *model.Model {
	geometries, constraints := members(s)
	m := restrictTo(s.Model, geometries, constraints)
	m.Extent = s.Scale
	m.Tolerance = placedTolerance * s.Scale
	readsCoordinates := s.Has(func(c *model.Constraint) bool { return constraint.CoordinatesRead(c) != 0 })
	placements := map[int]shape.Placement{}
	for b := range m.Geometries {
		pose := s.Pose(x, b)
		g := &m.Geometries[b]
		// Far from the origin, rounding would undo the relations. But a formula may have no value elsewhere.
		if !readsCoordinates {
			floats.ScaleTo(pose.At, s.Scale, s.At(x, b))
		}
		if pose.Frame != nil {
			placements[b] = shape.PlacementOf(g, pose)
		}
		shape.Redraw(g, pose)
	}
	for i := range m.Constraints {
		c := &m.Constraints[i]
		c.Relation = c.Relation && !constraint.Of(c).StandsForSize
		c.Stated = c.Relation
		c.Value = 0
		constraint.ReplaceJoints(c, func(j *constraint.Joint, bodies []int) *constraint.Joint {
			return j.Moved(placements[bodies[0]], placements[bodies[1]])
		})
	}
	return m
}

// scatter draws the model at a random position that meets its relations, or
// returns nil if this try finds none.
func scatter(ctx context.Context, m *model.Model, try int) (*model.Model, error) {
	if slices.ContainsFunc(m.Geometries, isBody) {
		return scatterBodies(ctx, m, try)
	}
	s, x := equations.New(m)
	x = s.Move(x, spreads[try], s.Jitter(sparse.Seeded(uint64(firstSeed+try))))
	relations := slices.DeleteFunc(lists.UpTo[int32](len(m.Constraints)), func(c int32) bool { return !m.Constraints[c].Relation })
	if len(relations) == 0 {
		return posedAlike(s, x), nil
	}
	related := s.Touched(relations)
	sub, y := s.Restrict(x, related, relations)
	descent := solver.NewDescent(sub, y)
	descent.Tolerance = relationMisfit
	descent.Iterations = budget.RelationRounds
	out, err := descent.Run(ctx, y)
	if err != nil || !out.Met {
		return nil, err
	}
	s.Insert(x, related, sub, out.Position)
	return posedAlike(s, x), nil
}

// posedAlike is posed, or nil if something has collapsed, or if a constraint drawn at x would be another
// equation than it is in the system, as is the gap of a circle that has left the one around it. It aims the system anew.
func posedAlike(s *equations.System, x equations.Position) *model.Model {
	if s.Collapsed(x) >= 0 {
		return nil
	}
	branches := s.Branches()
	s.Aim(x, func(c *model.Constraint) bool { return constraint.Of(c).Branches })
	if !slices.Equal(s.Branches(), branches) {
		return nil
	}
	return posed(s, x)
}

// flopsPerStep converts the cost of a factorisation, with the solves that follow it, into steps.
const flopsPerStep = 2

// analyzeDrawn finds the rank of a model where it is drawn.
func analyzeDrawn(m *model.Model, work *budget.Budget) (*rigidity.Part, error) {
	s, x := equations.New(m)
	plan, err := s.Structure()
	if err != nil {
		return nil, budget.ErrSpent
	}
	work.Spend(int(plan.Work() / flopsPerStep))
	if work.Err() != nil {
		return nil, work.Err()
	}
	return rigidity.Analyze(work.Context(), s, x, rigidity.Options{Tolerance: placedTolerance})
}

// placedRank is the rank in general position of a part that has no Matrix. It
// takes the better of two random positions, unless one has no room to improve.
func placedRank(solved *rigidity.Part, work *budget.Budget) (best *rigidity.Part, err error) {
	start := posed(solved.System, solved.Position)
	sound := 0
	for try := 0; try < len(spreads) && sound < 2; try++ {
		m, err := scatter(work.Context(), start, try)
		if err != nil {
			return nil, err
		}
		if m == nil {
			continue
		}
		part, err := analyzeDrawn(m, work)
		if err != nil {
			return nil, err
		}
		// A lower rank than the solved position's shows a collapse.
		if part.Rank < solved.Rank || part.Rank > solved.Rank && mayBeDoubleRoot(part) {
			continue
		}
		sound++
		if best == nil || part.Rank > best.Rank {
			best = part
		}
		if part.Stresses() == 0 || part.Flexes() == 0 {
			break
		}
	}
	if best == nil {
		return nil, budget.ErrSpent
	}
	return best, nil
}

// mayBeDoubleRoot reports whether a placed part's rank may be too high. Where the relations hold a point on
// two curves that touch, they are singular everywhere. A descent then stops short by the root
// of its misfit, and leaves a singular value of that size where there should be none.
func mayBeDoubleRoot(part *rigidity.Part) bool {
	isCircle := func(g model.Geometry) bool { return shape.Offers(&g, shape.AsCircle) }
	return part.Kept < doubleRootGap && slices.ContainsFunc(part.System.Model.Geometries, isCircle)
}

// placedMotions counts the rigid motions that a system with lines or planes allows in general position.
func placedMotions(ctx context.Context, s *equations.System, x equations.Position) (int, error) {
	start := posed(s, x)
	for try := range spreads {
		m, err := scatter(ctx, start, try)
		if err != nil {
			return 0, err
		}
		if m != nil {
			return len(rigidity.AllowedMotions(equations.New(m))), nil
		}
	}
	return 0, budget.ErrSpent
}

// placedGains is exactGains for a model that is drawn in general position. It
// needs the last row of each circuit to be blamed, which holds up to a size.
func placedGains(m *model.Model, from int, work *budget.Budget) ([]int, error) {
	part, err := analyzeDrawn(m, work)
	if err != nil {
		return nil, err
	}
	if part.System.Rows > rigidity.FileOrderRows {
		return nil, budget.ErrSpent
	}
	dependence, err := part.Dependence(work.Context())
	if err != nil {
		return nil, err
	}
	var gains []int
	for _, e := range part.System.Equations[from:] {
		first, _ := slices.BinarySearch(dependence.Rows, int32(e.Row))
		end, _ := slices.BinarySearch(dependence.Rows, int32(e.Row+e.Rows))
		gains = append(gains, e.Rows-(end-first))
	}
	return gains, nil
}
