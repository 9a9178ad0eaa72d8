package extrusion

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/symmetry/action"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

func (s *Symmetry) newDirection(declared int, vector []float64) *Direction {
	n := len(s.system.Geometries)
	return &Direction{Declared: declared, Vector: vector, partner: slices.Repeat([]int32{-1}, n), side: make([]int8, n)}
}

func (d *Direction) pair(b, duplicate int) {
	d.partner[b], d.partner[duplicate] = int32(duplicate), int32(b)
	if b != duplicate {
		d.side[b], d.side[duplicate] = 1, -1
	}
}

// declared pairs the geometries as an extrude statement does, and the rest by position.
func (s *Symmetry) declared(index int) (*Direction, *Break) {
	extrusion := &s.system.Model.Extrusions[index]
	d := s.newDirection(index, floats.ScaleTo(make([]float64, s.system.Dim), 1/s.system.Scale, extrusion.Vector))
	for _, pair := range extrusion.Pairs {
		if b, duplicate := s.local(pair[0]), s.local(pair[1]); b >= 0 && duplicate >= 0 {
			d.pair(b, duplicate)
		}
	}
	if !slices.Contains(d.side, 1) {
		return nil, &Break{Cause: Idle}
	}
	s.measure(d)
	for b, partner := range d.partner {
		if partner >= 0 && d.side[b] >= 0 && s.apart(b, d.Vector, int(partner)) > 2*s.tol {
			return nil, &Break{Cause: Displaced, Culprit: b}
		}
	}
	if b := s.pairRest(d); b >= 0 {
		return nil, &Break{Cause: Unpaired, Culprit: b}
	}
	return d, nil
}

func (s *Symmetry) isBuilt(g int) bool { return len(s.system.Geometries[g].BuiltOn) > 0 }

// pairBuilt pairs each geometry that has no partner yet with one that is built
// on the partners of its bases. It gives one that is left over, or -1.
func (s *Symmetry) pairBuilt(d *Direction) int {
	dependants := s.system.Dependants()
	move := func(base int32) int32 { return d.partner[base] }
	for g, entry := range s.system.Geometries {
		if d.partner[g] >= 0 {
			continue
		}
		candidates := dependants[move(entry.BuiltOn[0])]
		found := slices.IndexFunc(candidates, func(other int32) bool {
			return d.partner[other] < 0 && s.system.BuiltAlike(g, int(other), false, move) && s.apart(g, d.Vector, int(other)) <= 2*s.tol
		})
		if found < 0 {
			return g
		}
		other := candidates[found]
		d.partner[g], d.partner[other] = other, int32(g)
		side := d.side[entry.BuiltOn[0]]
		if !slices.ContainsFunc(entry.BuiltOn, func(base int32) bool { return d.side[base] != side }) {
			d.side[g], d.side[other] = side, -side
		}
	}
	return -1
}

// local is the system's number for a geometry of the model, or -1.
func (s *Symmetry) local(geometry int) int {
	b, ok := slices.BinarySearchFunc(s.system.Geometries, geometry, func(entry shape.Entry, g int) int { return entry.Index - g })
	if !ok {
		return -1
	}
	return b
}

// measure sets the vector to the mean over the paired points, which solving may have turned.
func (s *Symmetry) measure(d *Direction) {
	sum := make([]float64, s.system.Dim)
	pairs := 0
	for b, side := range d.side {
		if side != 0 && s.isPoint(b) {
			floats.AddScaled(sum, -float64(side), s.system.At(s.x, b))
			pairs += int(max(side, 0))
		}
	}
	if pairs > 0 {
		floats.ScaleTo(d.Vector, 1/float64(pairs), sum)
	}
}

func (s *Symmetry) isPoint(b int) bool { return s.system.Geometries[b].IsPoint() }

// across gives the part of v that does not slide within geometry g.
func (s *Symmetry) across(g int, v []float64) []float64 {
	if flat, ok := shape.FlatOf(s.system.Geometries[g].Shape); ok {
		return flat.Across(v, s.system.Frame(s.x, g, 0))
	}
	return v
}

// apart is how far geometry b, moved by a vector, lies from another. What is built on
// others lies where they do, and they are compared themselves, so only its radius counts.
func (s *Symmetry) apart(b int, vector []float64, other int) float64 {
	if s.system.Geometries[b].Shape != s.system.Geometries[other].Shape {
		return math.Inf(1)
	}
	if s.system.Offers(b, shape.AsCircle) {
		return math.Abs(s.system.Radius(s.x, b) - s.system.Radius(s.x, other))
	}
	if s.isBuilt(b) {
		return 0
	}
	gap := floats.SubTo(make([]float64, s.system.Dim), s.system.At(s.x, other), vector)
	floats.Sub(gap, s.system.At(s.x, b))
	distance := floats.Norm(s.across(b, gap), 2)
	if s.system.Offers(b, shape.AsAxis) {
		axis, otherAxis := s.system.Frame(s.x, b, 0), s.system.Frame(s.x, other, 0)
		floats.AddScaledTo(gap, axis, -math.Copysign(1, floats.Dot(axis, otherAxis)), otherAxis)
		distance = max(distance, floats.Norm(gap, 2))
	}
	return distance
}

// along is the height, along a vector, of geometry b's point nearest the origin, once
// the geometry has moved by steps times shift.
func (s *Symmetry) along(vector []float64, b int, steps float64, shift []float64) float64 {
	moved := floats.AddScaledTo(make([]float64, len(shift)), s.system.At(s.x, b), steps, shift)
	return floats.Dot(vector, s.across(b, moved))
}

// pairRest pairs the geometries that have no partner yet, and gives one that is left over, or -1.
func (s *Symmetry) pairRest(d *Direction) int {
	if g := s.pairByPlace(d); g >= 0 {
		return g
	}
	return s.pairBuilt(d)
}

// pairByPlace does that for those that are built on nothing. From the rearmost on, each must be the original of its pair.
func (s *Symmetry) pairByPlace(d *Direction) int {
	var rest []int
	heights := make([]float64, len(d.partner))
	for b, partner := range d.partner {
		if partner < 0 && !s.isBuilt(b) {
			rest = append(rest, b)
			heights[b] = s.along(d.Vector, b, 0, d.Vector)
		}
	}
	if rest == nil {
		return -1
	}
	slices.SortStableFunc(rest, func(a, b int) int { return cmp.Compare(heights[a], heights[b]) })
	skew := skewLine(s.system.Dim)
	index := action.NewIndex(len(rest), func(i int) float64 { return s.along(skew, rest[i], 0, d.Vector) })
	incidence := s.system.Incidence()
	for _, b := range rest {
		if d.partner[b] >= 0 {
			continue
		}
		best := -1
		bestMerit := -1
		index.Around(s.along(skew, b, 1, d.Vector), 2*s.tol, func(i int) {
			other := rest[i]
			if d.partner[other] >= 0 || other == b && s.isPoint(b) {
				return
			}
			if s.apart(b, d.Vector, other) <= 2*s.tol {
				if merit := s.kinship(incidence, b, other); merit > bestMerit || merit == bestMerit && other < best {
					best = other
					bestMerit = merit
				}
			}
		})
		if best < 0 || index.Steps > budget.PairingStepsPerItem*len(rest)+budget.PairingSteps {
			return b
		}
		d.pair(b, best)
	}
	return -1
}

// skewLine is a vector that no drawing is likely to be square to. It is no longer
// than a quarter, as a flat's foot magnifies errors.
func skewLine(dim int) []float64 {
	skew := make([]float64, dim)
	for k := range skew {
		skew[k] = math.Sin(float64(k+1)) / float64(4*dim)
	}
	return skew
}

// kinship ranks coincident candidates for the copy of b: itself, then one that is
// joined to it, then one with as many constraints.
func (s *Symmetry) kinship(incidence [][]int32, b, other int) int {
	const itself, joined, alike = 4, 2, 1
	if other == b {
		return itself
	}
	merit := 0
	if len(incidence[b]) == len(incidence[other]) {
		merit += alike
	}
	if slices.ContainsFunc(incidence[b], func(e int32) bool { return slices.Contains(s.system.Equations[e].Operands(), int32(other)) }) {
		merit += joined
	}
	return merit
}

// recognise finds the directions of a bar framework that is an extrusion written
// out. Every point has a join or is fixed, so one point's bars are all the candidates.
func (s *Symmetry) recognise(ctx context.Context) {
	system := s.system
	if !s.isBarFramework() {
		return
	}
	var free [][]int32
	for g, list := range system.Incidence() {
		if s.isPoint(g) && !slices.ContainsFunc(list, func(e int32) bool {
			return system.Tie(int(e)) == constraint.Pin && system.Constraint(int(e)).Axes == nil
		}) {
			free = append(free, list)
		}
	}
	if free == nil {
		return
	}
	tried := 0
	for _, join := range slices.MinFunc(free, func(a, b []int32) int { return len(a) - len(b) }) {
		ends := system.Equations[join].Operands()
		if len(ends) < 2 || tried == budget.ExtrusionCandidates || ctx.Err() != nil {
			continue
		}
		vector := floats.SubTo(make([]float64, system.Dim), system.At(s.x, int(ends[1])), system.At(s.x, int(ends[0])))
		if slices.ContainsFunc(free, func(list []int32) bool { return !s.hasBarAlong(list, vector) }) {
			continue
		}
		tried++
		d := s.newDirection(-1, s.meanBar(vector))
		unpaired := s.pairRest(d)
		if unpaired < 0 {
			d.Join = int(join)
			s.admit(d)
		}
	}
}

// isBarFramework reports whether the system is two or more pairs of points with only
// bars and supports. Segments that no equation depends on may be drawn between them.
func (s *Symmetry) isBarFramework() bool {
	points := 0
	for g := range s.system.Geometries {
		if s.isPoint(g) {
			points++
		} else if !s.system.Offers(g, shape.AsSegment) {
			return false
		}
	}
	for e := range s.system.Equations {
		if tie := s.system.Tie(e); tie != constraint.Bar && tie != constraint.Pin {
			return false
		}
	}
	return points >= 4 && points%2 == 0
}

// sense is 1 or -1 if equation e is a bar that runs with or against the vector, or else 0.
func (s *Symmetry) sense(e int, vector []float64) float64 {
	ends := s.system.Equations[e].Operands()
	if len(ends) < 2 {
		return 0
	}
	from, to := s.system.At(s.x, int(ends[0])), s.system.At(s.x, int(ends[1]))
	var with, against float64
	for k, step := range vector {
		bar := to[k] - from[k]
		with += (bar - step) * (bar - step)
		against += (bar + step) * (bar + step)
	}
	// Each of the four ends may be off by one tolerance.
	margin := 4 * s.tol
	if min(with, against) > margin*margin {
		return 0
	}
	return math.Copysign(1, against-with)
}

func (s *Symmetry) hasBarAlong(list []int32, vector []float64) bool {
	return slices.ContainsFunc(list, func(e int32) bool { return s.sense(int(e), vector) != 0 })
}

// meanBar averages the bars that match a vector, which evens out their rounding.
func (s *Symmetry) meanBar(vector []float64) []float64 {
	sum := make([]float64, len(vector))
	count := 0.0
	for e := range s.system.Equations {
		if sense := s.sense(e, vector); sense != 0 {
			ends := s.system.Equations[e].Operands()
			floats.AddScaled(sum, sense, s.system.At(s.x, int(ends[1])))
			floats.AddScaled(sum, -sense, s.system.At(s.x, int(ends[0])))
			count++
		}
	}
	return floats.ScaleTo(sum, 1/count, sum)
}
