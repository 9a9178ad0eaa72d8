package extrusion

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/symmetry/action"
)

const (
	// An eigenvalue is a squared speed, so its margin is that of four tolerances
	// squared. It stays above rounding error, and below a speed of one in a
	// hundred, however coarse the tolerance. The bounds are empirical.
	zeroSpeed      = 4
	leastZeroShare = 1e-14
	mostZeroShare  = 1e-4
	// fewItems is the most of which every subset is tried.
	fewItems = 6
)

// Count is the count of the pinned system. Each list has one number an irrep.
type Count struct {
	Freedoms, Equations []int
	// Translations is how many the supports and the pinning allow. All are fully symmetric.
	Translations int
	// Net is the freedoms less the translations and the equations.
	Net []int
	// Flexes is the number that the count proves, from the irreps in Proving.
	Flexes  int
	Proving []int
	// StressesHold is false where pinning does more than stop rigid motion. A
	// negative Net then proves no stress, since the pins may carry it.
	StressesHold bool
}

// Count makes the count for a system that can move as a whole in rigidMotions ways.
// There must be a direction.
func (s *Symmetry) Count(rigidMotions int) *Count {
	c := &Count{Freedoms: make([]int, s.Order()), Equations: make([]int, s.Order())}
	for o := range s.geometryOrbits() {
		o.addTo(c.Freedoms)
	}
	for o := range s.bundleOrbits() {
		o.addTo(c.Equations)
	}
	for irrep, freedoms := range c.Freedoms {
		c.Net = append(c.Net, freedoms-c.Equations[irrep])
	}
	allowed := action.AllowedTwists(s.system, s.x, s.jacobian, make([]float64, s.system.Dim), rigidMotions)
	rigid := s.unheld(allowed)
	c.StressesHold = s.held == nil || s.Pinned >= 0 && (len(allowed)-len(rigid) == s.system.Dim || s.isFixed(s.Pinned))
	c.Translations = len(rigid) - s.rank(s.turning(rigid))
	c.Flexes, c.Proving = s.provenFlexes(c.Net, rigid)
	c.Net[0] -= c.Translations
	return c
}

// isFixed reports whether one support holds all the freedoms of geometry g.
func (s *Symmetry) isFixed(g int) bool {
	for e, equation := range s.system.Equations {
		if s.system.Constraint(e).Fixes() && int(equation.Named()[0]) == g && equation.Rows == s.system.Geometries[g].Freedoms {
			return true
		}
	}
	return false
}

// motion is the vector of freedoms of a twist about the origin.
func (s *Symmetry) motion(twist []float64) []float64 {
	v := make([]float64, s.system.Columns)
	n := len(twist)
	rows := make([]float64, s.system.MostFreedoms()*n)
	origin := make([]float64, s.system.Dim)
	for b := range s.system.Geometries {
		s.system.RigidRows(rows, s.x, b, origin, 1)
		freedoms := s.system.Of(v, b)
		for k := range freedoms {
			freedoms[k] = floats.Dot(rows[k*n:][:n], twist)
		}
	}
	return v
}

// unheld is an orthonormal basis of the twists that leave the held freedoms at rest.
// Those are the kernel of the Gram matrix of what the twists do to the held freedoms.
func (s *Symmetry) unheld(twists [][]float64) [][]float64 {
	if s.held == nil || twists == nil {
		return twists
	}
	moved := make([][]float64, len(twists))
	for i, twist := range twists {
		for column, rate := range s.motion(twist) {
			if s.held[column] {
				moved[i] = append(moved[i], rate)
			}
		}
	}
	form := gram(moved)
	_, vectors := quadratic.EigenOrZero(form)
	kept := make([][]float64, len(twists)-s.rank(form))
	for j := range kept {
		kept[j] = make([]float64, len(twists[0]))
		for i, twist := range twists {
			floats.AddScaled(kept[j], vectors.At(i, j), twist)
		}
	}
	return kept
}

// turning is the form that vanishes on the translations among some twists.
func (s *Symmetry) turning(twists [][]float64) *mat.SymDense {
	spins := make([][]float64, len(twists))
	for i, twist := range twists {
		spins[i] = twist[s.system.Dim:]
	}
	return gram(spins)
}

// gram is the matrix of scalar products, or nil without vectors.
func gram(vectors [][]float64) *mat.SymDense {
	if len(vectors) == 0 {
		return nil
	}
	form := mat.NewSymDense(len(vectors), nil)
	for i, v := range vectors {
		for j, w := range vectors[:i+1] {
			form.SetSym(j, i, floats.Dot(v, w))
		}
	}
	return form
}

// rank counts the eigenvalues of a form that the tolerance cannot explain. A doubtful
// one counts as zero, which can only make a flex pass for a rigid motion.
func (s *Symmetry) rank(form *mat.SymDense) int {
	if form == nil {
		return 0
	}
	values, _ := quadratic.EigenOrZero(form)
	least := max(min(zeroSpeed*zeroSpeed*s.tol*s.tol, mostZeroShare), leastZeroShare) * max(1, values[len(values)-1])
	return len(slices.DeleteFunc(values, func(v float64) bool { return v <= least }))
}

// provenFlexes is the most flexes that the surplus of freedoms in a set of irreps
// proves, and that set. Motions of several irreps may add up to a rotation, so the
// rigid motions are taken off the set as a whole and not off each irrep.
//
// The set's blocks have at least their surplus of motions. The rigid motions among
// those are the ones with no part outside the set, and the rest are flexes.
func (s *Symmetry) provenFlexes(surplus []int, rigid [][]float64) (most int, proving []int) {
	parts := s.rigidParts(rigid)
	var certain, doubtful []int
	for irrep, count := range surplus {
		switch _, turns := parts[irrep]; {
		case count > 0 && turns:
			doubtful = append(doubtful, irrep)
		case count > 0:
			certain = append(certain, irrep)
		}
	}
	for _, set := range subsets(doubtful) {
		set = append(set, certain...)
		flexes := -len(rigid)
		for _, irrep := range set {
			flexes += surplus[irrep]
		}
		if len(rigid) > 0 {
			outside := mat.NewSymDense(len(rigid), nil)
			for irrep := range surplus {
				if part := parts[irrep]; part != nil && !slices.Contains(set, irrep) {
					outside.AddSym(outside, part)
				}
			}
			flexes += s.rank(outside)
		}
		if flexes > most {
			most = flexes
			proving = slices.Sorted(slices.Values(set))
		}
	}
	return most, proving
}

// subsets lists the subsets, smaller numbers first. Of a long list it gives only the
// empty set, the single items, the whole without its first, and the whole. Each
// subset gives a proof by itself, so leaving some out can only prove fewer flexes.
func subsets(items []int) [][]int {
	sets := [][]int{nil}
	for _, item := range items {
		extended := sets
		if len(items) > fewItems {
			extended = sets[:1]
		}
		for _, set := range extended {
			sets = append(sets, append(slices.Clone(set), item))
		}
	}
	if len(items) > fewItems {
		sets = append(sets, slices.Clone(items[1:]), slices.Clone(items))
	}
	return sets
}

// rigidParts gives for each irrep the mean square of the rigid motions' parts in it.
// A velocity that is linear in the position has none in an irrep of several directions.
func (s *Symmetry) rigidParts(rigid [][]float64) map[int]*mat.SymDense {
	if len(rigid) == 0 {
		return nil
	}
	rest, part := make([][]float64, len(rigid)), make([][]float64, len(rigid))
	for i, twist := range rigid {
		rest[i] = s.motion(twist)
	}
	parts := map[int]*mat.SymDense{}
	for d := range s.Directions {
		for i, v := range rest {
			part[i] = floats.SubTo(make([]float64, len(v)), v, s.Apply(1<<d, v))
			floats.Scale(0.5, part[i])
			floats.Sub(v, part[i])
		}
		parts[1<<d] = gram(part)
	}
	parts[0] = gram(rest)
	for _, form := range parts {
		form.ScaleSym(1/float64(len(s.system.Geometries)), form)
	}
	return parts
}
