package linkage

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

const (
	// placesPerBody is how many of a body's other joints lend their place to a joint that has none.
	placesPerBody = 2
	// axisSteps rounds a second axis to hundredths, since it is written into the file and need not be exactly square.
	axisSteps = 100
)

// An option is a looser joint that could stand for one of the model's.
type option struct {
	joint *constraint.Joint
	// releases is an orthonormal basis of the rates of the old joint's rows that the new one allows.
	releases [][]float64
}

// optionsOf returns the ways to relax joint e, those that release most first.
func (r *relaxer) optionsOf(e int32) (options []option) {
	s := r.System
	equation := &s.Equations[e]
	freedoms := len(equation.Kind().Pairing.In(s.Dim).Leaves)
	for _, kind := range looserKinds(equation.Kind()) {
		fit := kind.Pairing.In(s.Dim)
		if fit == nil {
			continue
		}
		gained := len(fit.Leaves) - freedoms
		for _, joint := range r.variants(e, kind.Name, fit.Clauses) {
			// The screws that were free already give only rounding error, which Span takes last.
			releases := sparse.Span(r.rowRates(e, joint), 0)
			options = append(options, option{joint, releases[:min(gained, len(releases))]})
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return len(b.releases) - len(a.releases) })
	return options
}

// looserKinds follows a joint's Relaxed as far as that goes, the nearest first.
func looserKinds(kind *constraint.Kind) []*constraint.Kind {
	kinds := []*constraint.Kind{kind}
	// The list grows as it is read.
	for k := 0; k < len(kinds); k++ {
		for _, id := range kinds[k].Pairing.Relaxed {
			if looser := constraint.KindOf(id); !slices.Contains(kinds, looser) {
				kinds = append(kinds, looser)
			}
		}
	}
	return kinds[1:]
}

// variants gives joint e another keyword, and the clauses that go with that. It keeps the place
// and axis that the joint has, and tries a few for each that it lacks. Independence is
// linear in an axis, so if any axis would do, then one of a basis does.
func (r *relaxer) variants(e int32, keyword string, clauses constraint.Clauses) (joints []*constraint.Joint) {
	old := r.System.Constraint(int(e)).Joint
	places, axes := [][]float64{nil}, [][]float64{nil}
	switch {
	case clauses.At && old.At != nil:
		places[0] = old.At
	case clauses.At:
		places = r.placesNear(e)
	}
	switch {
	case clauses.Axes > 0 && old.Axis != nil:
		axes[0] = old.Axis
	case clauses.Axes > 0:
		axes = complement(nil, r.System.Dim)
	}
	for _, at := range places {
		for _, axis := range axes {
			seconds := [][]float64{nil}
			if clauses.Axes > 1 {
				seconds = axesAcross(axis)
			}
			for _, second := range seconds {
				joints = append(joints, &constraint.Joint{Keyword: keyword, Label: old.Label, At: at, Axis: axis, SecondAxis: second})
			}
		}
	}
	return joints
}

// placesNear returns the places of some other joints of the bodies of joint e, or else the middle of its second body.
func (r *relaxer) placesNear(e int32) (places [][]float64) {
	s := r.System
	bodies := s.Equations[e].Named()
	for _, body := range slices.Backward(bodies) {
		most := len(places) + placesPerBody
		for _, other := range r.incidence[body] {
			joint := s.Constraint(int(other)).Joint
			if joint != nil && joint.At != nil {
				places = append(places, joint.At)
			}
			if len(places) == most {
				break
			}
		}
	}
	if places == nil {
		return [][]float64{s.Model.Geometries[s.Geometries[bodies[1]].Index].At}
	}
	return places
}

// axesAcross returns two directions, of few digits, that are about square to an axis and to each other.
func axesAcross(axis []float64) [][]float64 {
	across := complement([][]float64{axis}, len(axis))
	for _, direction := range across {
		floats.Scale(axisSteps/sparse.MaxAbs(direction), direction)
		for k := range direction {
			direction[k] = math.Round(direction[k])
		}
		floats.Scale(1/sparse.Norm(direction), direction)
	}
	return across
}

// rowRates gives the rates of the rows of joint e in each motion that another joint would leave free.
func (r *relaxer) rowRates(e int32, joint *constraint.Joint) (rates [][]float64) {
	s := r.System
	equation := &s.Equations[e]
	first, second := int(equation.Named()[0]), int(equation.Named()[1])
	for _, screw := range constraint.FreeScrews(joint, s.Dim, r.placement(first), r.placement(second)) {
		screw.At = r3.Scale(1/s.Scale, r3.Sub(screw.At, shape.InSpace(s.Centre)))
		screw.Shift = r3.Scale(1/s.Scale, screw.Shift)
		motion := freedomsOf(s, r.Position, second, screw)
		floats.Scale(1/sparse.Norm(motion), motion)
		rate := make([]float64, equation.Rows)
		for row := range rate {
			rate[row] = sparse.Dot(entriesOf(r.jacobian, equation.Row+row, &s.Geometries[second]), motion)
		}
		rates = append(rates, rate)
	}
	return rates
}

// placement is that of body g, in the file's units.
func (r *relaxer) placement(g int) shape.Placement {
	s := r.System
	return shape.PlacementOf(&s.Model.Geometries[s.Geometries[g].Index], s.Pose(r.Position, g))
}
