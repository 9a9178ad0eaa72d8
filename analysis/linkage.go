package analysis

import (
	"context"
	"slices"

	"riglint/analysis/internal/linkage"
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/constraint"
	"riglint/internal/loop"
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

// Relaxation searches for looser joints that take away the model's spare equations and keep its motions.
func (f *Facts) Relaxation(ctx context.Context) model.Relaxation {
	// A search that ctx has cut short says that it gave up, and is not kept.
	relaxation, _ := f.relaxation.get(func() (model.Relaxation, error) { return f.findRelaxation(ctx), ctx.Err() })
	return relaxation
}

func (f *Facts) findRelaxation(ctx context.Context) model.Relaxation {
	relaxation := model.Relaxation{Spare: f.Redundant, Outcomes: map[int]model.Outcome{}}
	parts := f.jointedParts()
	if len(parts) == 0 {
		return relaxation
	}
	dependencies := map[*part][]Dependency{}
	for _, d := range f.Dependencies {
		p := f.partOfConstraint(d.Constraint)
		dependencies[p] = append(dependencies[p], d)
	}
	travelled := constraint.Travelled(f.Model.Constraints)
	work := budget.New(ctx, budget.RelaxSteps)
	for _, p := range parts {
		for _, relief := range f.relax(p, dependencies[p], travelled, work) {
			relaxation.Spare -= relief.Released
			for _, c := range pick(p.constraints, relief.Equations) {
				relaxation.Outcomes[c] = relief.Outcome
			}
			for e, joint := range relief.Joints {
				relaxation.Changes = append(relaxation.Changes, model.JointChange{Constraint: int(p.constraints[e]), Joint: joint})
			}
		}
	}
	slices.SortFunc(relaxation.Changes, func(a, b model.JointChange) int { return a.Constraint - b.Constraint })
	return relaxation
}

// relax searches those of a part's loops whose relaxation would add no finite motion. Without
// a stress, every first-order motion is finite. So each must be so already: the dependencies
// are proved to hold nearby, or else each group has only one flex, and that goes on.
func (f *Facts) relax(p *part, dependencies []Dependency, travelled map[string]bool, work *budget.Budget) []linkage.Relief {
	if len(dependencies) == 0 {
		return nil
	}
	allGoOn := true
	for g, group := range p.layout.Groups {
		allGoOn = allGoOn && group.Freedoms == 1 && p.judgement.Groups[g].Verdict == Finite
	}
	task := linkage.Task{Spare: make([]int, len(p.constraints)), Travelled: travelled}
	doubtful := make([]bool, len(p.constraints))
	for _, d := range dependencies {
		e := p.equation(d.Constraint)
		task.Spare[e] = d.Equations
		doubtful[e] = d.Blocks >= 0 || !d.Local && !allGoOn || p.Blurred
	}
	task.IsRegular = func(block []int32, stresses int) bool {
		return !slices.ContainsFunc(block, func(e int32) bool { return doubtful[e] }) ||
			loop.Of(f.Model, pick(p.constraints, block), f.Pose).AlwaysRepeats(stresses)
	}
	return linkage.Relax(p.Part, task, work)
}
