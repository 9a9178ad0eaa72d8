package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
)

var flexRule = Rule{
	Code:     "flex",
	Severity: Warning,
	Summary:  "Part of the model can move against the rest.",
	needs:    wholeModel,
	find:     findFlexes,
}

// arguments puts each proof in a user's words.
var arguments = map[analysis.Proof]string{
	analysis.NoStress:         "no constraint here depends on the others, so none can block it",
	analysis.RegularPoint:     "the model has the same freedom at every position nearby",
	analysis.RegularExtrusion: "it exists at every nearby position that keeps the extrusion",
	analysis.RegularSymmetric: "it exists at every nearby position that keeps the symmetry",
	analysis.LinearPush:       "it is still there after the points are pushed along it",
	analysis.Followed:         "riglint followed the motion numerically, which is evidence and not a proof",
	analysis.Undecided:        "it can start to move, and no test shows whether it can go on or is blocked",
	analysis.OverBudget:       "it can start to move, and the model is too large to test whether it can go on",
}

func findFlexes(p *pass) error {
	flexes := p.mechanisms(func(m *analysis.Mechanism) bool {
		return m.Scope != analysis.WholeBody && m.Verdict != analysis.Shaky
	})
	for _, group := range shown(p, flexes, p.mechanismPlace) {
		finding := p.flexFinding(group)
		finding.Message += p.whenItMoves(p.ctx, group)
		finding.Notes = append(finding.Notes, p.braceNotes(group)...)
		p.add(finding)
	}
	return nil
}

// mechanisms gives the indices of the mechanisms that are wanted.
func (r *Result) mechanisms(wanted func(*analysis.Mechanism) bool) []int {
	var indices []int
	for i := range r.Facts.Mechanisms {
		if wanted(&r.Facts.Mechanisms[i]) {
			indices = append(indices, i)
		}
	}
	return indices
}

func (p *pass) mechanismPlace(mechanism int) place {
	return p.geometryPlace(p.Facts.Mechanisms[mechanism].Lead)
}

// flexFinding tells of the mechanisms that one place in the file declares.
func (r *Result) flexFinding(group []int) Finding {
	first := &r.Facts.Mechanisms[group[0]]
	whole := r.together(group)
	finding := Finding{
		Span:    r.model().Geometries[first.Lead].Span,
		Message: r.movement(group, whole, "can move") + "; " + r.certainty(group),
		Label:   r.model().Geometries[first.Lead].Name + " can move",
		Related: r.relatedGeometries(without(whole.Moving, first.Lead), "moves too"),
		fixes:   r.motionFixes(group[0]),
	}
	finding.Notes = r.instanceNotes(group)
	for _, i := range group {
		if why := argument(&r.Facts.Mechanisms[i]); why != "" && !slices.Contains(finding.Notes, why) {
			finding.Notes = append(finding.Notes, why)
		}
	}
	return finding
}

func (r *Result) motionFixes(mechanism int) func(context.Context) []Fix {
	return func(context.Context) []Fix {
		return append(r.braceFix(mechanism), r.expectFix("flexes")...)
	}
}

// together joins mechanisms into one, with their moving geometry, blocking constraints and freedoms.
func (r *Result) together(group []int) analysis.Mechanism {
	if len(group) == 1 {
		return r.Facts.Mechanisms[group[0]]
	}
	var whole analysis.Mechanism
	for _, i := range group {
		m := &r.Facts.Mechanisms[i]
		whole.Moving = append(whole.Moving, m.Moving...)
		whole.Blocking = append(whole.Blocking, m.Blocking...)
		whole.Freedoms += m.Freedoms
	}
	slices.Sort(whole.Moving)
	slices.Sort(whole.Blocking)
	whole.Moving, whole.Blocking = slices.Compact(whole.Moving), slices.Compact(whole.Blocking)
	return whole
}

// movement says what moves, in how many ways, and against what.
func (r *Result) movement(group []int, whole analysis.Mechanism, verb string) string {
	text := r.geometryNames(whole.Moving, mostNamed) + " " + verb
	if whole.Freedoms > 1 {
		text += " in " + count(whole.Freedoms, "way")
	}
	switch {
	case len(group) > 1:
		return text + ", as " + count(len(group), "separate part")
	case whole.Scope == analysis.WholeBody:
		return text + " on the supports"
	case whole.Scope == analysis.Loose:
		return text + ", since nothing ties " + agree(len(whole.Moving), "it", "them") + " to the rest"
	case len(whole.Against) == 0:
		return text + " against the supports"
	}
	return text + " against " + r.geometryNames(whole.Against, mostNamed)
}

func (r *Result) instanceNotes(group []int) []string {
	if len(group) == 1 {
		return nil
	}
	return []string{"one part at each of: " + list(group, mostNoted, func(i int) string {
		return r.model().Geometries[r.Facts.Mechanisms[i].Lead].Name
	})}
}

// certainty says how much is known of whether the motions go on.
func (r *Result) certainty(group []int) string {
	proved, followed, freedoms, every := 0, 0, 0, true
	for _, i := range group {
		m := &r.Facts.Mechanisms[i]
		freedoms += m.Freedoms
		switch {
		case m.Verdict != analysis.Finite:
		case m.Proof == analysis.Followed:
			followed++
		default:
			proved++
			// The other proofs find one motion, and say nothing of the rest.
			every = every && (m.Freedoms == 1 || m.Proof == analysis.NoStress || m.Proof == analysis.RegularPoint)
		}
	}
	subject := agree(freedoms, "the motion is", "at least one motion is")
	switch {
	case proved == len(group) && every:
		return agree(freedoms, "the motion is", "the motions are") + " proved finite"
	case proved > 0:
		return subject + " proved finite"
	case followed > 0:
		return subject + " probably finite, but that is not proved"
	}
	return fmt.Sprintf("it is not known whether %s motion is finite", agree(freedoms, "the", "any"))
}

// argument gives the reason for a mechanism's verdict, if there is one to add.
func argument(m *analysis.Mechanism) string {
	why, known := arguments[m.Proof]
	switch {
	case !known || m.Scope == analysis.Loose:
		return ""
	case m.Verdict == analysis.Finite && m.Proof != analysis.Followed:
		return "a real motion, not a wobble: " + why
	}
	return why
}

func without(indices []int, index int) []int {
	return slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return i == index })
}
