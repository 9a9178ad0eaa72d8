package analysis

import (
	"slices"

	"riglint/analysis/internal/linkage"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Linkage says which joints are locked, and which bodies are idle.
func (f *Facts) Linkage() model.Linkage {
	f.linkageOnce.Do(f.findLinkage)
	return f.linkage
}

func (f *Facts) findLinkage() {
	for _, p := range f.jointedParts() {
		f.linkage.Locked = append(f.linkage.Locked, pick(p.constraints, linkage.Locked(p.Part, p.layout))...)
		for _, idle := range linkage.Idle(p.Part) {
			body := int(p.geometries[idle.Body])
			if m := f.mechanismOf(body); m >= 0 && f.Mechanisms[m].Verdict == Shaky {
				// It can only start to move.
				continue
			}
			f.linkage.Idle = append(f.linkage.Idle, model.IdleBody{
				Body: body, Joints: pick(p.constraints, idle.Joints), Others: pick(p.geometries, idle.Others),
				Freedoms: idle.Freedoms, Turns: idle.Turns,
			})
		}
	}
	slices.Sort(f.linkage.Locked)
	slices.SortFunc(f.linkage.Idle, func(a, b model.IdleBody) int { return a.Body - b.Body })
}

// jointedParts returns the parts that have a joint, if the model is solved.
func (f *Facts) jointedParts() (parts []*part) {
	if !f.Solved || !f.system.HasBodies() {
		return nil
	}
	for _, p := range f.parts {
		if p.system.Has(constraint.IsJoint) {
			parts = append(parts, p)
		}
	}
	return parts
}
