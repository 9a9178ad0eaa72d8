package general

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

func isBody(g model.Geometry) bool { return shape.Offers(&g, shape.AsBody) }

// scatterBodies is scatter for a model with bodies. To move those would keep their sizes and
// axes. So they stay, while what they carry is let loose and scattered, and each joint is
// drawn anew. A joint is assembled however it is drawn.
func scatterBodies(ctx context.Context, m *model.Model, try int) (*model.Model, error) {
	s, _ := equations.New(m)
	loose, numbers := withoutBodies(m)
	result := *m
	result.Geometries, result.Constraints = slices.Clone(m.Geometries), slices.Clone(m.Constraints)
	if len(numbers) > 0 {
		scattered, err := scatter(ctx, loose, try)
		if err != nil || scattered == nil {
			return nil, err
		}
		// Scattering may move the origin, which is undone by bringing the mean of the places back.
		back := vector.Difference(meanPlace(loose), meanPlace(scattered))
		for k, g := range numbers {
			pose := shape.Drawn(&scattered.Geometries[k])
			floats.Add(pose.At, back)
			shape.Redraw(&result.Geometries[g], pose)
		}
	}
	rng := sparse.Seeded(uint64(firstSeed - 1 - try))
	// A travel must go on driving its own joint, which it knows by the label.
	labelled := map[string]*constraint.Joint{}
	for i := range result.Constraints {
		if c := &result.Constraints[i]; constraint.IsJoint(c) {
			reach := min(s.Geometries[c.Operands[0]].Reach, s.Geometries[c.Operands[1]].Reach) * s.Scale
			c.Joint = shaken(c.Joint, spreads[try], reach, rng)
			labelled[c.Joint.Label] = c.Joint
		}
	}
	for i := range result.Constraints {
		constraint.ReplaceJoints(&result.Constraints[i], func(j *constraint.Joint, _ []int) *constraint.Joint {
			if j.Label == "" {
				return j
			}
			return labelled[j.Label]
		})
	}
	return &result, nil
}

// withoutBodies returns a model of the other geometries, none of which is carried, and of their
// relations. It also lists those geometries.
func withoutBodies(m *model.Model) (*model.Model, []int) {
	loose := *m
	loose.Geometries = slices.Clone(m.Geometries)
	var others []int
	for g := range loose.Geometries {
		geometry := &loose.Geometries[g]
		if geometry.Carried && isBody(m.Geometries[geometry.BuiltOn[0]]) {
			geometry.BuiltOn = nil
		}
		geometry.Carried = false
		if !isBody(*geometry) {
			others = append(others, g)
		}
	}
	relations := slices.DeleteFunc(slices.Clone(m.Constraints), func(c model.Constraint) bool { return !c.Relation || constraint.IsJoint(&c) })
	return model.Restrict(&loose, others, relations), others
}

func meanPlace(m *model.Model) []float64 {
	mean := make([]float64, m.Dim)
	for g := range m.Geometries {
		floats.AddScaled(mean, 1/float64(len(m.Geometries)), m.Geometries[g].At)
	}
	return mean
}

// shaken moves a joint's place by a share of a length, and its axes and pitch by that share of themselves.
func shaken(j *constraint.Joint, share, length float64, rng *rand.Rand) *constraint.Joint {
	moved := func(v []float64, by float64) []float64 {
		if v == nil {
			return nil
		}
		return floats.AddScaledTo(make([]float64, len(v)), v, by, sparse.Random(rng, 1, len(v))[0])
	}
	other := *j
	other.At = moved(j.At, share*length)
	other.Axis, other.SecondAxis = moved(j.Axis, share), moved(j.SecondAxis, share)
	vector.Normalise(other.Axis)
	vector.Normalise(other.SecondAxis)
	other.Pitch *= 1 + share*rng.Float64()
	return &other
}
