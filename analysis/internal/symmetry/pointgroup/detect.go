// Package pointgroup finds the point group of a solved model in the plane or in
// space, and splits its freedoms and equations by that group's irreps. The counts
// are those of Fowler, Guest and Owen, "Applications of symmetry in
// point-line-plane frameworks for CAD".
package pointgroup

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/internal/model"
)

// The margins of detection, in tolerances. They are empirical, and need only be
// generous: the final test in realise is the same whatever they let through.
const (
	// coarseTolerance is how many times the default a tolerance must be for a
	// second search, at the default, to be worth its time.
	coarseTolerance = 10
	// onLine is how near an axis or a mirror something must lie to count as on it.
	onLine = 8
	// onLineAtLeast allows for the error of a fitted frame, however fine the tolerance.
	onLineAtLeast = 1e-9
	// exactShare is the spread below which a frame fits so well that it is kept.
	exactShare = 1.0 / 1000
)

const (
	// standInOrder is the order of the turn that stands for all those about an axis.
	// It is the least whose irreps tell vectors along the axis from those across it
	// and that also takes the file's axes to one another.
	standInOrder = 4
	// fitRounds is how often a frame is fitted. Each fit about squares its error.
	fitRounds = 3
)

// searchShares are the shares of the tolerance with which a search is tried in
// turn. Operations that each only just pass need not pass together, and a
// stricter search then finds fewer.
var searchShares = []float64{1, 0.6, 0.25, 0.01}

// Symmetry is a point group and its action on a model. It is safe for concurrent use.
type Symmetry struct {
	Group *schoenflies.Group
	// Infinite marks a model that every rotation about some axis keeps. Group is
	// then its subgroup C4v, D4h or Oh, or with a screw D4, C4h or C4.
	Infinite bool
	// Partial marks a search that spent its budget. Group is then a subgroup of the model's.
	Partial bool

	scene *scene
	// The rows of frame are the axes of the group's standard setting.
	frame               matrix
	geometries, bundles permutations
}

// Applies reports whether a system can have a point group.
func Applies(s *equations.System) bool {
	return (s.Dim == 2 || s.Dim == 3) && !s.Model.Periodic() && len(s.Geometries) > 0
}

// Detect finds the largest group whose operations take constraints to constraints,
// and each geometry to within twice the tolerance of its image. That holds for any
// position within one tolerance of a symmetric one. The system, which may be part
// of a model, must be one that Applies.
func Detect(ctx context.Context, system *equations.System, x equations.Position) (*Symmetry, error) {
	tol := action.Tolerance(system)
	found, err := newScene(system, x, tol).detect(ctx)
	if err != nil || tol < coarseTolerance*model.DefaultTolerance || found.Infinite {
		return found, err
	}
	// A tolerance near the spacing of the points confuses the matching, and must not cost an exact symmetry.
	exact, err := newScene(system, x, model.DefaultTolerance).detect(ctx)
	if err != nil || exact.Group.Order > found.Group.Order {
		return exact, err
	}
	return found, nil
}

// DetectExact is Detect at no more than the default tolerance.
func DetectExact(ctx context.Context, system *equations.System, x equations.Position) (*Symmetry, error) {
	return newScene(system, x, min(action.Tolerance(system), model.DefaultTolerance)).detect(ctx)
}

// detect searches for operations, names the group that they resemble, and then
// holds that exact group against the model. Only the last step is trusted.
func (s *scene) detect(ctx context.Context) (*Symmetry, error) {
	a := s.arms()
	if symmetry := s.infinite(a); symmetry != nil {
		return symmetry, nil
	}
	for _, share := range searchShares {
		if !s.spreadOut(a, share*s.tol) {
			continue
		}
		search := newSearch(s, a, share*s.tol)
		ops, complete := search.run(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if name, frame, ok := schoenflies.Classify(ops, s.plane()); ok {
			if symmetry := s.realise(name, frame, 2*search.loose); symmetry != nil {
				symmetry.Partial = !complete
				return symmetry, nil
			}
		}
	}
	return s.trivial(), nil
}

// spreadOut reports whether the arms span enough of space to decide an operation.
func (s *scene) spreadOut(a arms, tol float64) bool {
	arm, reach := longest(a.vectors, r3.Vec{})
	if reach > 0 && !s.plane() {
		_, reach = longest(a.vectors, r3.Unit(arm))
	}
	return reach > tol/2
}

// infinite tries the groups that stand in for those of a circle, a sphere, a
// cylinder and a cone.
func (s *scene) infinite(a arms) *Symmetry {
	if s.spreadOut(a, onLine*s.tol) {
		return nil
	}
	names := []schoenflies.Name{{Family: schoenflies.Cnv, N: standInOrder}}
	frame := schoenflies.Identity()
	if arm, reach := longest(a.vectors, r3.Vec{}); !s.plane() && reach <= s.tol {
		names[0] = schoenflies.Name{Family: schoenflies.Oh}
	} else if !s.plane() {
		names = slices.Insert(names, 0, schoenflies.Name{Family: schoenflies.Dnh, N: standInOrder})
		frame = schoenflies.Frame(arm, r3.Vec{X: 1})
	}
	if slices.ContainsFunc(s.sites.marks, func(m mark) bool { return m.pitch != 0 }) {
		// A screw has no mirror through its axis, though one across it may exchange two of opposite hands.
		names = append(names, schoenflies.Name{Family: schoenflies.Dn, N: standInOrder},
			schoenflies.Name{Family: schoenflies.Cnh, N: standInOrder}, schoenflies.Name{Family: schoenflies.Cn, N: standInOrder})
	}
	for _, name := range names {
		// A half turn moves a site by twice its distance from the axis.
		if symmetry := s.realise(name, frame, 2*onLine*s.tol); symmetry != nil {
			symmetry.Infinite = true
			return symmetry
		}
	}
	return nil
}

func (s *scene) trivial() *Symmetry {
	symmetry := s.blank(schoenflies.Name{Family: schoenflies.Cn, N: 1}, schoenflies.Identity())
	still := func(n int) []int32 {
		images := make([]int32, n)
		for i := range images {
			images[i] = int32(i)
		}
		return images
	}
	symmetry.geometries.add(still(len(s.siteOf)))
	symmetry.bundles.add(still(len(s.bundles.Keys)))
	return symmetry
}

func (s *scene) blank(name schoenflies.Name, frame matrix) *Symmetry {
	group := schoenflies.New(name, s.plane())
	return &Symmetry{Group: group, scene: s, frame: frame, geometries: permutations{group: group}, bundles: permutations{group: group}}
}

// realise makes the named group act on the model, in a frame that is good enough
// to take each site within radius of its image. It is nil if that is no symmetry.
// The generators make every other operation, so only they are matched.
func (s *scene) realise(name schoenflies.Name, frame matrix, radius float64) *Symmetry {
	if name.Order() == 1 {
		return s.trivial()
	}
	symmetry := s.blank(name, frame)
	symmetry.frame = s.bestSetting(symmetry.Group, frame)
	sites := permutations{group: symmetry.Group}
	for i := range symmetry.Group.Periods {
		op := symmetry.matrix(symmetry.Group.Generator(i))
		images := s.sites.permuted(op, radius)
		if images == nil {
			return nil
		}
		geometries := s.lift(op, images)
		if geometries == nil {
			return nil
		}
		bundles, lost := s.bundlesUnder(op, images, geometries, 1)
		if lost != nil {
			return nil
		}
		periodic := sites.add(images) && symmetry.geometries.add(geometries) && symmetry.bundles.add(bundles)
		if !periodic {
			return nil
		}
	}
	for range fitRounds {
		better, spread := symmetry.fit(&sites)
		symmetry.frame = better
		if spread <= 2*s.tol {
			return symmetry
		}
	}
	return nil
}

// bestSetting settles which irrep is B1 and which B2, as Mulliken does: the axis z,
// the axis x and the plane xz hold as many points as they can. Then the file's own
// axes are preferred.
func (s *scene) bestSetting(group *schoenflies.Group, found matrix) matrix {
	frames := group.Settings(found)
	for i, frame := range frames {
		frames[i] = group.Upright(frame, s.plane())
	}
	if len(frames) == 1 {
		return frames[0]
	}
	// Merits are compared in order. The last is rounded, so that mere error breaks no tie.
	const digits = 1e6
	near := max(onLine*s.tol, onLineAtLeast)
	merit := func(frame matrix) []float64 {
		var onZ, onX, onXZ float64
		for _, site := range s.sites.marks {
			if v := frame.Apply(site.foot); site.isPoint() && math.Abs(v.Y) <= near {
				onXZ++
				onX += oneIf(math.Abs(v.Z) <= near)
				onZ += oneIf(math.Abs(v.X) <= near)
			}
		}
		upright := math.Round(digits * (math.Abs(frame[0].X) + 2*math.Abs(frame[2].Z)))
		return []float64{onZ, onX, onXZ, upright}
	}
	best := frames[0]
	most := merit(frames[0])
	for _, frame := range frames[1:] {
		if m := merit(frame); slices.Compare(m, most) > 0 {
			best, most = frame, m
		}
	}
	return best
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// fit takes every site back to the first of its orbit, where in an exact symmetry
// they would all meet. It gives how far they spread, and a frame that fits better.
func (s *Symmetry) fit(sites *permutations) (frame matrix, spread float64) {
	ops := make([]matrix, s.Group.Order)
	for e := range ops {
		ops[e] = s.matrix(e)
	}
	marks := s.scene.sites.marks
	var t twist
	var gathered []mark
	for o := range sites.orbits() {
		gathered = gathered[:0]
		for i, e := range o.elements {
			gathered = append(gathered, marks[o.images[i]].under(ops[e].T()))
		}
		ideal := mean(gathered)
		// Two sweeps for the farthest find the width to within a factor of two, in linear time.
		outlier, _ := farthest(gathered, ideal)
		_, width := farthest(gathered, outlier)
		spread = max(spread, width)
		for i, e := range o.elements {
			t.add(ideal.under(ops[e]), marks[o.images[i]])
		}
	}
	if spread < exactShare*s.scene.tol {
		return s.frame, spread
	}
	return s.frame.Mul(t.rotation().T()), spread
}

func farthest(marks []mark, from mark) (best mark, distance float64) {
	best = from
	for _, m := range marks {
		if d := m.distance(from); d > distance {
			best, distance = m, d
		}
	}
	return best, distance
}

// matrix is an element's operation in the model's axes.
func (s *Symmetry) matrix(e int) matrix { return s.Group.Matrix(e).In(s.frame) }

// Has reports whether the named group is a subgroup of the model's.
func (s *Symmetry) Has(sub schoenflies.Name) bool {
	name := s.Group.Name
	switch {
	case s.scene.plane() && !sub.InPlane():
		return false
	case s.Infinite && name.Family == schoenflies.Oh:
		return true
	case s.Infinite:
		// The axis has every order, so it is given one that the subgroup's divides.
		name.N *= max(sub.N, 1)
	}
	return name.Contains(sub)
}
