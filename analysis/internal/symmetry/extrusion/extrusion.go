// Package extrusion finds the extrusion symmetry of a solved model, and splits
// its rigidity matrix by the irreps of Z2^t. The theory is that of Owen and
// Schulze, "Mobility of geometric constraint systems with extrusion symmetry".
//
// An element of the group, and equally an irrep, is a number whose bit i belongs
// to direction i. The character of irrep k on element g is -1 to the number of
// bits that they share.
package extrusion

import (
	"context"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action"
)

const (
	// largestOrder bounds the group, whose every irrep gets a count, unless the
	// model has more geometries than that.
	largestOrder = 256

	// The rows of a constraint and its image may differ by a turn of a few
	// tolerances over a length, for each of several operands: rowTolerances in
	// all. That is empirical. The misfit allowed stays above rounding error, and
	// well below that of rows that are truly unlike.
	rowTolerances  = 16
	leastRowMisfit = 1e-9
	mostRowMisfit  = 0.1
)

// Symmetry is the action of the surviving directions on a system. It is safe for
// concurrent use.
type Symmetry struct {
	// Directions survive the constraints and the pinning. There may be none.
	Directions []*Direction
	// Breaks says why each other declared direction does not.
	Breaks []Break
	// Pinned is the hyperplane that is held still, or -1. Steadied lists the other
	// flats whose axes are held. Both are geometries of the system.
	Pinned   int
	Steadied []int

	system   *equations.System
	x        equations.Position
	jacobian *sparse.Matrix
	bundles  *action.Bundles
	tol      float64
	// held marks the columns that pinning removes, or is nil.
	held []bool
}

// Direction is one direction of extrusion.
type Direction struct {
	// Declared is its index in the model's Extrusions, or -1 if it was recognised.
	// Join is then one of the equations that run along it.
	Declared, Join int
	// Vector is in the system's units.
	Vector []float64

	// A geometry moves by side times Vector to its partner. The side is 0 for a flat
	// that contains the vector, and that is its own partner. It is 0 too for what is built on both sides.
	partner []int32
	side    []int8
	// images is where the direction takes each bundle.
	images []int32
}

// Cause is why a declared direction is no symmetry.
type Cause string

// The causes. A Break's Culprit is the geometry, constraint or declared direction
// that the cause names.
const (
	// Unpaired is a geometry outside the block that has no copy.
	Unpaired Cause = "unpaired"
	// Displaced is a geometry that is not, once solved, one vector from its copy.
	Displaced Cause = "displaced"
	// Unmatched is a constraint that has no copy.
	Unmatched Cause = "unmatched"
	// Crosses is a constraint from one side to the other that is not like its copy.
	Crosses Cause = "crosses"
	// Overlaps is an earlier direction that does not commute with this one.
	Overlaps Cause = "overlaps"
	// Surplus is a direction past the most that are counted.
	Surplus Cause = "surplus"
	// Idle is a direction that copies nothing.
	Idle Cause = "idle"
	// PinnedAway is a flat that rules the direction out once the model is pinned.
	PinnedAway Cause = "pinned"
)

// Break is a declared direction that is no symmetry.
type Break struct {
	Declared int
	Cause    Cause
	Culprit  int
}

// Find gives the extrusion symmetry of a system, which may be part of a model.
// Where the model declares no extrusion, it recognises those of points and distances.
func Find(ctx context.Context, system *equations.System, x equations.Position) (*Symmetry, error) {
	s := &Symmetry{Pinned: -1, system: system, x: x, tol: action.Tolerance(system)}
	if system.Model.Periodic() {
		return s, nil
	}
	for i := range system.Model.Extrusions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d, failure := s.declared(i)
		if failure == nil {
			failure = s.admit(d)
		}
		if failure != nil {
			failure.Declared = i
			s.Breaks = append(s.Breaks, *failure)
		}
	}
	if len(system.Model.Extrusions) == 0 {
		s.recognise(ctx)
	}
	s.pin()
	return s, ctx.Err()
}

// admit adds a direction whose geometries are paired, if it is a symmetry.
func (s *Symmetry) admit(d *Direction) *Break {
	// Only flats can be copied without doubling the model, so this bars no model of points.
	if 2*s.Order() > max(largestOrder, len(s.system.Geometries)) {
		return &Break{Cause: Surplus}
	}
	if failure := s.matchConstraints(d); failure != nil {
		return failure
	}
	for _, earlier := range s.Directions {
		if !commute(d, earlier) {
			return &Break{Cause: Overlaps, Culprit: earlier.Declared}
		}
	}
	s.Directions = append(s.Directions, d)
	return nil
}

// commute reports whether two directions give the same in either order, each keeping the other's sides.
func commute(d, e *Direction) bool {
	for b := range d.partner {
		p := d.partner[b]
		q := e.partner[b]
		if e.partner[p] != d.partner[q] || e.side[p] != e.side[b] || d.side[q] != d.side[b] {
			return false
		}
	}
	return true
}

// matchConstraints finds each bundle's image. A constraint that is carried whole
// is like its image. Any other is so only if their rows say it.
func (s *Symmetry) matchConstraints(d *Direction) *Break {
	if s.bundles == nil {
		s.bundles = action.NewBundles(s.system, s.x)
		s.jacobian = s.system.Jacobian(s.x)
	}
	d.images = make([]int32, len(s.bundles.Keys))
	unmatched := -1
	for b, key := range s.bundles.Keys {
		d.images[b] = int32(s.bundles.Image(b, key.Axes, func(g int32) int32 { return d.partner[g] }))
		if d.images[b] < 0 {
			members := s.bundles.Members(b)
			unmatched = max(unmatched, int(members[len(members)-1]))
		}
	}
	if unmatched >= 0 {
		return &Break{Cause: Unmatched, Culprit: unmatched}
	}
	rows := s.rows(s.holding(-1, s.loaded(d)))
	op := s.operation([]*Direction{d}, 1)
	length := floats.Norm(d.Vector, 2)
	for b, key := range s.bundles.Keys {
		e := s.bundles.First(b)
		operands := s.system.Equations[e].Operands()
		// A shift changes the coordinates that a formula may read.
		if key.Signature == "" && !slices.ContainsFunc(operands, func(g int32) bool { return d.side[g] != d.side[operands[0]] }) {
			continue
		}
		slack := min(leastRowMisfit+rowTolerances*s.tol/min(length, s.system.Geometries[operands[0]].Reach), mostRowMisfit)
		if s.mixesIrreps(d, e) || rows.Compare(op, e, s.bundles.First(int(d.images[b]))).Misfit > slack {
			return &Break{Cause: Crosses, Culprit: e}
		}
	}
	return nil
}

// mixesIrreps reports whether equation e has several rows on a geometry that is built on both sides.
// A swap may exchange those rows, as of a fixed segment from a point to its copy. The
// count gives all the rows of an equation one sign, and so cannot take it.
func (s *Symmetry) mixesIrreps(d *Direction, e int) bool {
	equation := &s.system.Equations[e]
	straddles := func(g int32) bool { return d.side[g] == 0 && s.isBuilt(int(g)) }
	return equation.Rows > 1 && slices.ContainsFunc(equation.Named(), straddles)
}

func (s *Symmetry) rows(held []bool) *action.Rows {
	return &action.Rows{System: s.system, X: s.x, Jacobian: s.jacobian, Held: held}
}

// Order is the number of elements, and of irreps.
func (s *Symmetry) Order() int { return 1 << len(s.Directions) }

func character(irrep, element int) int { return 1 - bits.OnesCount(uint(irrep&element))%2*2 }

func (s *Symmetry) operation(directions []*Direction, element int) *action.Operation {
	return &action.Operation{
		Image: func(b int) int {
			for i, d := range directions {
				if element>>i&1 == 1 {
					b = int(d.partner[b])
				}
			}
			return b
		},
		Shift: func(b int) []float64 {
			shift := make([]float64, s.system.Dim)
			for i, d := range directions {
				floats.AddScaled(shift, float64(element>>i&1*int(d.side[b])), d.Vector)
			}
			return shift
		},
	}
}

// Apply is what an element makes of a vector of freedoms. It takes motions to
// motions if they leave the held freedoms at rest.
func (s *Symmetry) Apply(element int, v []float64) []float64 {
	return s.operation(s.Directions, element).Apply(s.system, s.x, v)
}

// Holds reports whether pinning removes a column.
func (s *Symmetry) Holds(column int) bool { return s.held != nil && s.held[column] }

// Project is the part of a vector of freedoms that belongs to an irrep, with the
// held freedoms at rest. Irrep 0 is the fully symmetric one.
// The group is a product, so its projection is that of each direction in turn.
func (s *Symmetry) Project(irrep int, v []float64) []float64 {
	v = slices.Clone(v)
	for column := range s.held {
		if s.held[column] {
			v[column] = 0
		}
	}
	for i := range s.Directions {
		floats.AddScaled(v, float64(character(irrep, 1<<i)), s.Apply(1<<i, v))
		floats.Scale(0.5, v)
	}
	return v
}
