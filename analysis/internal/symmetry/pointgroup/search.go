package pointgroup

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// A search finds a scene's operations. An operation is decided by where it takes
// two reference vectors and whether it reflects. Only candidates that those found
// so far do not generate are tried, so that few need a pass over the whole model.
type search struct {
	*scene
	pole, side reference
	// strict is how far a site may land from its image under a well-fitted
	// operation, and loose under one made from the references alone.
	strict, loose float64

	generators []generator
	members    []candidate
	known      map[candidate]bool

	// The sites and bundles that last refuted a candidate are tried first on the next.
	siteWitnesses, bundleWitnesses []int
	work                           int
}

// A candidate is the operation that takes the two references to these of their peers.
type candidate struct {
	pole, side int32
	reflects   bool
}

// generator is how an operation permutes the references.
type generator struct {
	poles, sides []int32
	reflects     bool
}

// witnesses is how many refuting sites or bundles are kept. It is empirical. One
// candidate brings at most half of them, so that it cannot push out all the others.
const witnesses = 8

// The costs of a search, in steps. They are empirical.
const (
	// lookupCost is that of taking one site to its image, besides the index's own steps.
	lookupCost = 4
	// checkCost is for each item when a candidate is fitted, lifted and held against
	// the bundles, and roundCost for each round of colouring in that.
	checkCost = 4
	roundCost = 2
	// clearedPerStep is how many entries of fresh memory cost one step.
	clearedPerStep = 16
)

func newSearch(s *scene, a arms, tol float64) *search {
	slip := 2 * tol // the centre may be off as well
	pole := fixedReference(0, r3.Vec{Z: 1})
	if !s.plane() {
		pole = a.pole(slip)
	}
	axis := r3.Unit(pole.vector(0))
	_, radius := longest(a.vectors, r3.Vec{})
	_, width := longest(a.vectors, axis)
	side := a.rarest(axis, slip)
	// A site and its image may each slip. The references' errors turn the operation,
	// at either end, and that moves a site by its distance from the turn's axis.
	loose := 2*slip + 2*width*side.wobble + 4*radius*pole.wobble
	return &search{
		scene: s, pole: pole, side: side, strict: 3 * tol, loose: loose,
		members: []candidate{{}}, known: map[candidate]bool{{}: true},
	}
}

// run gives the operations, and says whether it tried every candidate.
func (s *search) run(ctx context.Context) (ops []matrix, complete bool) {
	complete = s.tryAll(ctx)
	for _, member := range s.members {
		ops = append(ops, s.matrix(member))
	}
	return ops, complete
}

// tryAll tries each pair of peers that makes the same angle as the references do.
func (s *search) tryAll(ctx context.Context) bool {
	limit := s.sites.index.Steps + budget.GroupSteps + budget.GroupStepsPerItem*(len(s.siteOf)+len(s.bundles.Keys))
	height := r3.Dot(r3.Unit(s.pole.vector(0)), s.side.vector(0))
	for p := range s.pole.marks {
		axis := r3.Unit(s.pole.vector(p))
		for q := range s.side.marks {
			s.work++
			if s.work+s.sites.index.Steps > limit {
				return false
			}
			if math.Abs(r3.Dot(axis, s.side.vector(q))-height) > s.loose {
				continue
			}
			if ctx.Err() != nil {
				return false
			}
			for _, reflects := range []bool{false, true} {
				if c := (candidate{int32(p), int32(q), reflects}); !s.known[c] {
					s.try(c)
				}
			}
		}
	}
	return true
}

// matrix takes the frame of the references to that of the candidate's peers.
func (s *search) matrix(c candidate) matrix {
	from := schoenflies.Frame(s.pole.vector(0), s.side.vector(0))
	if c.reflects {
		from[1] = r3.Scale(-1, from[1])
	}
	return schoenflies.Frame(s.pole.vector(int(c.pole)), s.side.vector(int(c.side))).T().Mul(from)
}

// try adds a candidate to the group if it is a symmetry.
func (s *search) try(c candidate) {
	op := s.matrix(c)
	if !s.passesWitnesses(op) {
		return
	}
	sites := s.matchSites(op)
	if sites == nil {
		return
	}
	s.work += (checkCost + roundCost*s.crowds.rounds) * (len(s.siteOf) + len(s.bundles.Keys))
	op, ok := s.fitted(op, sites)
	if !ok {
		return
	}
	geometries := s.lift(op, sites)
	if geometries == nil {
		return
	}
	if _, lost := s.bundlesUnder(op, sites, geometries, witnesses/2); lost != nil {
		s.bundleWitnesses = remember(s.bundleWitnesses, lost)
		return
	}
	s.extend(generator{s.pole.permuted(op, math.Inf(1)), s.side.permuted(op, math.Inf(1)), c.reflects})
}

func remember(old, recent []int) []int {
	all := append(recent, old...)
	return all[:min(len(all), witnesses)]
}

// siteUnder is the site of the same colour that op takes a site to, or -1.
func (s *search) siteUnder(op matrix, site int) int {
	s.work += lookupCost
	image := s.sites.nearest(s.sites.marks[site].under(op), s.loose)
	if image < 0 || s.colours[image] != s.colours[site] {
		return -1
	}
	return image
}

// passesWitnesses is the quick test. It passes a bundle whose operands position alone does not match.
func (s *search) passesWitnesses(op matrix) bool {
	if slices.ContainsFunc(s.siteWitnesses, func(site int) bool { return s.siteUnder(op, site) < 0 }) {
		return false
	}
	crowded := func(g int32) bool { return s.siteOf[g] < 0 || s.crowds.alone[s.siteOf[g]] < 0 }
	land := func(site int32) int32 { return int32(s.siteUnder(op, int(site))) }
	move := func(g int32) int32 {
		if site := land(s.siteOf[g]); site >= 0 {
			return s.crowds.alone[site]
		}
		return -1
	}
	return !slices.ContainsFunc(s.bundleWitnesses, func(b int) bool {
		key := &s.bundles.Keys[b]
		return !slices.ContainsFunc(key.Operands, crowded) && s.imageOf(b, op, land, move) < 0
	})
}

// matchSites says where op takes each site. It is nil unless that is one to one.
// It goes on past the first miss, since that may be only the site which this
// candidate happens to take to a flaw, and not the flaw that refutes them all.
func (s *search) matchSites(op matrix) []int32 {
	images := make([]int32, len(s.colours))
	taken := make([]bool, len(s.colours))
	s.work += len(images) / clearedPerStep
	var lost []int
	for site := 0; site < len(images) && len(lost) < witnesses/2; site++ {
		if image := s.siteUnder(op, site); image < 0 || taken[image] {
			lost = append(lost, site)
		} else {
			images[site] = int32(image)
			taken[image] = true
		}
	}
	if lost != nil {
		s.siteWitnesses = remember(s.siteWitnesses, lost)
		return nil
	}
	return images
}

// fitted improves op on all the sites, and says whether it then takes each to its image.
func (s *search) fitted(op matrix, images []int32) (matrix, bool) {
	var t twist
	for site, m := range s.sites.marks {
		t.add(m.under(op), s.sites.marks[images[site]])
	}
	op = t.rotation().Mul(op)
	for site, m := range s.sites.marks {
		if m.under(op).distance(s.sites.marks[images[site]]) > s.strict {
			return op, false
		}
	}
	return op, true
}

// extend adds a generator and all that follows from it.
func (s *search) extend(added generator) {
	if added.poles == nil || added.sides == nil {
		return
	}
	s.generators = append(s.generators, added)
	// No group has more than four operations for each image of a reference. More
	// come only from a matching that a coarse tolerance has confused.
	most := max(mostPolyhedral, 4*len(s.side.marks))
	for i := 0; i < len(s.members) && len(s.members) <= most; i++ {
		for _, g := range s.generators {
			c := s.members[i]
			c = candidate{g.poles[c.pole], g.sides[c.side], c.reflects != g.reflects}
			if !s.known[c] {
				s.known[c] = true
				s.members = append(s.members, c)
			}
		}
	}
}
