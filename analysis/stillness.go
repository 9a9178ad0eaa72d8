package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
)

// stillness is what is proved not to move in a part, and what is said to move
// against it. Its lists are ascending, and in the part's own indices.
type stillness struct {
	// held stays where it is against the ground.
	held []int32
	// rigidSet keeps its shape, and is what the flexes are measured against. It is
	// empty in a part that is grounded.
	rigidSet []int32
	// turns is true where that is not within the layout's reference. See turningSet.
	turns bool
	// movers has an entry for each group of the layout.
	movers []movers
}

// movers is what moves in those flexes of a group that are not reported apart as shaky.
type movers struct {
	geometries []int32
	lead       int32
	// mayFollow is in the model's indices, since many groups may share it.
	mayFollow []int
}

// proveStillness narrows what stands still to first order to what stays so.
func (p *part) proveStillness(ctx context.Context) error {
	prover := p.newProver(ctx, budget.HeldPasses)
	for g := range p.layout.Groups {
		p.stillness.movers = append(p.stillness.movers, p.moversOf(g))
	}
	// A shaky group moves nowhere, so it cannot be what lets the rest go.
	var open []rigidity.Group
	for _, g := range p.openGroups() {
		open = append(open, p.layout.Groups[g])
	}
	reference := p.WithoutOrphans(p.layout.Reference)
	proved := p.Nullity == 0 || p.CanDoWithout(ctx, p.layout, open)
	switch {
	case p.layout.Grounded && proved:
		p.stillness.held = reference
	case p.Supported():
		p.stillness.held = p.heldOf(prover, reference)
	}
	if !p.layout.Grounded {
		p.chooseRigidSet(prover, reference, proved)
	}
	p.findFollowers()
	return prover.Err()
}

// openGroups returns the groups that are not proved shaky.
func (p *part) openGroups() (open []int) {
	for g, finding := range p.judgement.Groups {
		if finding.Verdict != Shaky {
			open = append(open, g)
		}
	}
	return open
}

// heldOf returns what the supports are proved to hold, of what no flex moves.
func (p *part) heldOf(prover *rigidity.Prover, reference []int32) []int32 {
	moving, _ := p.movedAsAWhole()
	still := p.WithoutOrphans(without(reference, moving))
	if len(p.openGroups()) == 0 && p.judgement.Whole.Verdict == Shaky {
		return still
	}
	return prover.Held(still)
}

// chooseRigidSet takes the largest set that is proved to keep its shape.
func (p *part) chooseRigidSet(prover *rigidity.Prover, reference []int32, proved bool) {
	s := &p.stillness
	turning := p.turningSet()
	s.turns = turning != nil
	if s.turns {
		reference = turning
		s.movers[0].geometries = p.freeOf(without(lists.UpTo[int32](len(p.geometries)), turning))
		if !lists.Has(s.movers[0].geometries, s.movers[0].lead) {
			s.movers[0].lead = slices.Max(s.movers[0].geometries)
		}
	}
	if proved && !s.turns {
		s.rigidSet = reference
		return
	}
	// One geometry keeps its shape for want of any other.
	s.rigidSet = reference[:min(1, len(reference))]
	for set := range prover.RigidWithin(reference, 1) {
		s.rigidSet = set
		return
	}
}

// turningSet returns a larger rigid set than the layout could hold still for a lone
// mechanism, because directions or coordinates let it turn only within a flex. It is nil if there is none.
func (p *part) turningSet() []int32 {
	if len(p.layout.Groups) != 1 || p.Supported() || !p.system.Has(constraint.TiesToSpace) {
		return nil
	}
	fit := p.NewFit(rigidity.RigidFields(p.system, p.position), p.Samples(rigidity.MotionSamples))
	set := p.LargestBody(fit, lists.UpTo[int32](len(p.constraints)))
	size := p.CountFree(set)
	if size <= p.CountFree(p.layout.Reference) || size == p.CountFree(lists.UpTo[int32](len(p.geometries))) {
		return nil
	}
	return set
}

// moversOf leaves out of a group what moves only in its blocked flexes.
func (p *part) moversOf(g int) movers {
	group := p.layout.Groups[g]
	all := movers{geometries: group.Geometries, lead: group.Lead}
	finding := p.judgement.Groups[g]
	if finding.Block == nil || finding.Verdict == Shaky {
		return all
	}
	flexes := p.openMotions(g, rigidity.MotionSamples)
	moving := p.MovedBy(p.layout, flexes, group.Geometries)
	if len(moving) == 0 {
		return all
	}
	if lists.Has(moving, group.Lead) && !lists.Has(finding.Block.Moving, group.Lead) {
		return movers{geometries: moving, lead: group.Lead}
	}
	// The shaky finding has the blocked geometry, so some other is marked if any moves.
	candidates := without(moving, finding.Block.Moving)
	if len(candidates) == 0 {
		candidates = moving
	}
	speeds, _ := p.Speeds(flexes...)
	return movers{geometries: moving, lead: p.Lead(candidates, speeds)}
}

// findFollowers finds what each group that is not shaky may draw after it: whatever
// is linked to it other than through what is proved still, and does not move already.
func (p *part) findFollowers() {
	s := &p.stillness
	groups := p.openGroups()
	if len(groups) == 0 {
		return
	}
	fixed := s.rigidSet
	if p.layout.Grounded {
		fixed = s.held
	}
	moves := make([]bool, len(p.geometries))
	for _, g := range groups {
		for _, b := range s.movers[g].geometries {
			moves[b] = true
		}
	}
	for b, geometry := range p.system.Geometries {
		moves[b] = moves[b] || slices.ContainsFunc(geometry.BuiltOn, func(base int32) bool { return moves[base] })
	}
	regions, _ := p.system.Components(func(b int32) bool { return p.system.Geometries[b].Freedoms > 0 && !lists.Has(fixed, b) })
	regionOf := make([]int, len(p.geometries))
	followers := make([][]int, len(regions))
	for k, region := range regions {
		for _, b := range region {
			regionOf[b] = k
			if !moves[b] {
				followers[k] = append(followers[k], int(p.geometries[b]))
			}
		}
	}
	for _, g := range groups {
		s.movers[g].mayFollow = followers[regionOf[s.movers[g].lead]]
	}
}

// freeOf keeps the geometries that have freedoms of their own.
func (p *part) freeOf(geometries []int32) []int32 {
	return slices.DeleteFunc(geometries, func(b int32) bool { return p.system.Geometries[b].Freedoms == 0 })
}

// without returns a list less the members of an ascending one.
func without(list, ascending []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(list), func(b int32) bool { return lists.Has(ascending, b) })
}
