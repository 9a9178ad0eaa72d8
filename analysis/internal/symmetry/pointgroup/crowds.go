package pointgroup

import (
	"cmp"
	"slices"

	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// crowds matches the geometries that position alone does not: those that share a
// site, and those without one. It tells them apart by what they are tied to or built
// on, and exact twins by their order in the file, which keeps the matching a group action.
//
// The method is colour refinement. An operation moves the colours of the sites, and
// refinement treats all geometries alike, so each ends with the colour of its image.
// Bases and constraints are checked afterwards, so a clash of hashes can only lose a symmetry.
type crowds struct {
	// alone is each site's only geometry, or -1.
	alone []int32
	// ranked lists the other geometries by their colour at rest.
	ranked []coloured
	// rounds is how far along the constraints a colour must look.
	rounds int
}

type coloured struct {
	colour   uint64
	geometry int32
}

// mostRounds bounds the passes over the model for each operation. It is empirical:
// geometries that differ only further along the constraints are taken for twins.
const mostRounds = 24

func newCrowds(s *scene) crowds {
	c := crowds{alone: slices.Repeat([]int32{-1}, len(s.sites.marks))}
	tenants := make([]int, len(c.alone))
	rest := make([]int32, len(c.alone))
	for site := range rest {
		rest[site] = int32(site)
	}
	for _, site := range s.siteOf {
		if site >= 0 {
			tenants[site]++
		}
	}
	for g, site := range s.siteOf {
		if site >= 0 && tenants[site] == 1 {
			c.alone[site] = int32(g)
		} else {
			c.ranked = append(c.ranked, coloured{geometry: int32(g)})
		}
	}
	colours := s.startColours(rest)
	for distinct := 0; distinct < len(c.ranked) && c.rounds < mostRounds; {
		colours = s.refine(colours, schoenflies.Identity(), rest)
		c.rounds++
		c.ranked = c.rank(colours)
		now := len(slices.CompactFunc(slices.Clone(c.ranked), func(a, b coloured) bool { return a.colour == b.colour }))
		if now == distinct {
			break
		}
		distinct = now
	}
	return c
}

// startColours colours each geometry by its shape and the site that it is taken to.
func (s *scene) startColours(sites []int32) []uint64 {
	colours := make([]uint64, len(s.siteOf))
	for g, site := range s.siteOf {
		if site >= 0 {
			site = sites[site]
		}
		colours[g] = mix(uint64(site+1), uint64(s.system.Geometries[g].Shape))
		if s.system.Geometries[g].Carried {
			colours[g]++
		}
	}
	return colours
}

// refine mixes into each colour those of its constraints and their operands, and the sites that its joints are taken to.
func (s *scene) refine(colours []uint64, op matrix, sites []int32) []uint64 {
	next := make([]uint64, len(colours))
	for b, key := range s.bundles.Keys {
		key.Axes = axesUnder(op, key.Axes)
		colour := mix(uint64(key.Sort()), uint64(len(s.bundles.Members(b))))
		role := func(i int) uint64 {
			// The place of an operand in a formula's key tells nothing of its part.
			if key.Signature != "" {
				return 0
			}
			if !key.Seat.IsEmpty() {
				return uint64(sites[key.Seat.Site(i)])
			}
			return uint64(constraint.KindOf(key.Kind).Class(i))
		}
		for i, g := range key.Operands {
			colour += mix(colours[g], role(i))
		}
		for i, g := range key.Operands {
			next[g] += mix(colour, role(i))
		}
	}
	s.refineByBases(next, colours, !op.Proper())
	for g := range next {
		next[g] = mix(colours[g], next[g])
	}
	return next
}

// refineByBases treats a geometry and its bases as the operands of one more constraint.
func (s *scene) refineByBases(next, colours []uint64, reflects bool) {
	for g := range s.system.Geometries {
		entry := &s.system.Geometries[g]
		if len(entry.BuiltOn) == 0 {
			continue
		}
		role := func(i int) uint64 { return uint64(shape.BaseRole(entry.Shape, i, reflects)) }
		colour := colours[g]
		for i, base := range entry.BuiltOn {
			colour += mix(colours[base], role(i))
		}
		next[g] += colour
		for i, base := range entry.BuiltOn {
			next[base] += mix(colour, role(i))
		}
	}
}

func (c *crowds) rank(colours []uint64) []coloured {
	ranked := make([]coloured, len(c.ranked))
	for i, member := range c.ranked {
		ranked[i] = coloured{colours[member.geometry], member.geometry}
	}
	slices.SortFunc(ranked, func(a, b coloured) int { return cmp.Or(cmp.Compare(a.colour, b.colour), int(a.geometry-b.geometry)) })
	return ranked
}

// lift says where an operation takes each geometry, given where it takes the
// sites. It is nil if the geometries do not match.
func (s *scene) lift(op matrix, sites []int32) []int32 {
	images := s.matchColours(op, sites)
	move := func(base int32) int32 { return images[base] }
	reflects := !op.Proper()
	for g, image := range images {
		if !s.system.BuiltAlike(g, int(image), reflects, move) {
			return nil
		}
	}
	return images
}

// matchColours takes each geometry to the one of its site or its colour, or is nil.
func (s *scene) matchColours(op matrix, sites []int32) []int32 {
	images := make([]int32, len(s.siteOf))
	for site, g := range s.crowds.alone {
		if g >= 0 {
			images[g] = s.crowds.alone[sites[site]]
			if images[g] < 0 {
				return nil
			}
		}
	}
	if len(s.crowds.ranked) == 0 {
		return images
	}
	colours := s.startColours(sites)
	for range s.crowds.rounds {
		colours = s.refine(colours, op, sites)
	}
	for i, moved := range s.crowds.rank(colours) {
		if moved.colour != s.crowds.ranked[i].colour {
			return nil
		}
		images[moved.geometry] = s.crowds.ranked[i].geometry
	}
	return images
}
