package analysis

import (
	"slices"

	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/lists"
	"riglint/internal/model"
)

// source is where a Mechanism came from.
type source struct {
	part *part
	// group is the index in the part's layout, or -1 for the part as a whole.
	group int
	block *motion.Block
}

func (f *Facts) addMechanism(m Mechanism, from source) {
	if from.block != nil {
		m.Verdict, m.Proof = Shaky, from.block.Proof
		m.Blocking = pick(from.part.constraints, from.block.Equations)
	}
	m.Moving = f.withCarried(m.Moving)
	f.Mechanisms = append(f.Mechanisms, m)
	f.sources = append(f.sources, from)
}

// withCarried adds to an ascending list of geometry all that is built on it.
func (f *Facts) withCarried(geometries []int) []int {
	all := slices.Clone(geometries)
	// The list grows as it is read, since what is carried may carry more.
	for k := 0; k < len(all); k++ {
		all = append(all, f.carried[all[k]]...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// gatherMechanisms lists each part's motion as a whole, and then its groups.
func (f *Facts) gatherMechanisms() {
	supported := f.system.Has((*model.Constraint).Fixes)
	f.anchor = f.chooseAnchor(supported)
	if f.anchor != nil {
		f.against = pick(f.anchor.geometries, f.anchor.stillness.rigidSet)
	}
	f.carried = map[int][]int{}
	for g := range f.system.Geometries {
		for _, base := range f.system.Geometries[g].BuiltOn {
			f.carried[int(base)] = append(f.carried[int(base)], g)
		}
	}
	for _, p := range f.parts {
		switch {
		case p == f.anchor && supported:
			f.addWhole(p, Mechanism{Scope: WholeBody})
		case p == f.anchor:
			// Without supports, its rigid motions are the model's and no fault.
		case p.Supported():
			f.addWhole(p, Mechanism{Scope: Internal})
		default:
			f.addWhole(p, Mechanism{Scope: Loose, Against: f.against})
		}
		f.addGroups(p)
	}
	f.creditRigidMotions(supported)
	f.sumUpMotion()
}

// creditRigidMotions makes the freedoms add up where the whole model has rigid
// motions that leave the anchor still, such as a turn about a lone point.
func (f *Facts) creditRigidMotions(supported bool) {
	surplus := f.RigidMotions
	if f.anchor != nil {
		surplus -= len(f.anchor.Rigid)
	}
	for k, from := range f.sources {
		m := &f.Mechanisms[k]
		taken := min(surplus, m.Freedoms-1)
		if taken <= 0 || from.group >= 0 || from.part == f.anchor || m.Verdict != Finite {
			continue
		}
		m.Freedoms -= taken
		surplus -= taken
		if supported {
			whole := *m
			whole.Scope = WholeBody
			whole.Against = nil
			whole.Freedoms = taken
			f.addMechanism(whole, from)
		}
	}
}

// chooseAnchor returns the part whose motions pass for the whole model's: the one
// with the largest rigid set. It is nil where the ground itself holds the model.
func (f *Facts) chooseAnchor(supported bool) (anchor *part) {
	if supported && f.RigidMotions == 0 {
		return nil
	}
	merit := func(p *part) []int {
		held := 0
		if p.Supported() {
			held = 1
		}
		return []int{held, p.CountFree(p.layout.Reference), p.CountFree(lists.UpTo[int32](len(p.geometries)))}
	}
	for _, p := range f.parts {
		// Under supports, a part with more motions than the whole moves against the rest.
		if supported && (len(p.Rigid) == 0 || len(p.Rigid) > f.RigidMotions) {
			continue
		}
		if anchor == nil || slices.Compare(merit(p), merit(anchor)) > 0 {
			anchor = p
		}
	}
	return anchor
}

// addWhole lists a part's rigid motions, those that a stress blocks apart from the others.
func (f *Facts) addWhole(p *part, m Mechanism) {
	if len(p.Rigid) == 0 {
		return
	}
	moving, speeds := p.movedAsAWhole()
	m.Moving = pick(p.geometries, moving)
	m.Lead = int(p.geometries[p.Lead(moving, speeds)])
	if !p.Supported() {
		m.Lead = m.Moving[0]
	}
	m.Freedoms = len(p.Rigid)
	if block := p.judgement.WholeBlock; block != nil {
		blocked := m
		blocked.Freedoms = block.Freedoms
		m.Freedoms -= block.Freedoms
		f.addMechanism(blocked, source{p, -1, block})
	}
	if m.Freedoms > 0 {
		m.Verdict, m.Proof = p.judgement.Whole.Verdict, p.judgement.Whole.Proof
		f.addMechanism(m, source{p, -1, nil})
	}
}

// movedAsAWhole returns the geometry whose own freedoms the part's rigid motions move, and every speed.
func (p *part) movedAsAWhole() (moving []int32, speeds []float64) {
	speeds, fastest := p.Speeds(p.Rigid...)
	still := func(b int32) bool { return speeds[b] <= p.Noise*fastest }
	return slices.DeleteFunc(lists.UpTo[int32](len(speeds)), still), speeds
}

// addGroups lists a part's flexes, those that a stress blocks apart from the others.
func (f *Facts) addGroups(p *part) {
	if len(p.layout.Groups) == 0 {
		return
	}
	var against []int
	if !p.layout.Grounded {
		against = pick(p.geometries, p.stillness.rigidSet)
	}
	for g, group := range p.layout.Groups {
		finding := p.judgement.Groups[g]
		movers := p.stillness.movers[g]
		m := Mechanism{
			Moving: pick(p.geometries, movers.geometries), Lead: int(p.geometries[movers.lead]), Against: against,
			MayFollow: movers.mayFollow, Freedoms: group.Freedoms, Verdict: finding.Verdict, Proof: finding.Proof,
		}
		m.BySlack = p.limits != nil && p.limits.bySlack[g]
		if finding.Verdict == Shaky {
			f.addMechanism(m, source{p, g, finding.Block})
			continue
		}
		if block := finding.Block; block != nil {
			m.Freedoms -= block.Freedoms
			f.addMechanism(Mechanism{
				Moving: pick(p.geometries, block.Moving), Lead: int(p.geometries[block.Lead]),
				Against: pick(p.geometries, block.Against), Freedoms: block.Freedoms,
			}, source{p, g, block})
		}
		f.addMechanism(m, source{p, g, nil})
	}
}

// sumUpMotion takes a proof of motion over evidence of it, that over doubt, and
// calls the model shaky only if every flex is.
func (f *Facts) sumUpMotion() {
	f.Motion, f.MotionProof = None, model.FirstOrderRigid
	if f.Flexes == 0 {
		return
	}
	f.Motion, f.MotionProof = Unknown, model.Undecided
	best := 0
	for _, m := range f.Mechanisms {
		weight := map[Verdict]int{Shaky: 1, Unknown: 2, Finite: 4}[m.Verdict]
		if m.Proof == model.Followed {
			weight--
		}
		if m.Scope != WholeBody && weight > best {
			best = weight
			f.Motion, f.MotionProof = m.Verdict, m.Proof
		}
	}
}
