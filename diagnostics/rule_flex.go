package diagnostics

import (
	"context"
	"slices"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
	"riglint/internal/words/describe"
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
	model.RegularPlanar:       "it exists at every nearby position that keeps the bodies in their plane",
	analysis.RegularSymmetric: "it exists at every nearby position that keeps the symmetry",
	model.Hinged:              "a piece of it hangs on a hinge, a pivot or too few constraints, and moves whatever the rest does",
	model.Buckles:             "its struts give way, or its cables go slack, as soon as it has moved",
	analysis.Followed:         "riglint followed the motion numerically, which is evidence and not a proof",
	analysis.Undecided:        "it can start to move, and no test shows whether it can go on or is blocked",
	analysis.OverBudget:       "it can start to move, and the model is too large to test whether it can go on",
}

func findFlexes(p *pass) error {
	// A slack finding speaks for the motions that slackness alone allows.
	toldOfSlack := !p.silenced.skips(slackCode)
	flexes := p.describe.Mechanisms(func(m *analysis.Mechanism) bool {
		return m.Scope != analysis.WholeBody && m.Verdict != analysis.Shaky && (!m.BySlack || !toldOfSlack)
	})
	for _, group := range shown(p, flexes, p.mechanismPlace) {
		finding := flexFinding(p, group)
		finding.Message += whenItMoves(p.ctx, p, group)
		finding.Notes = append(finding.Notes, braceNotes(p, group)...)
		p.add(finding)
	}
	return nil
}

func (p *pass) mechanismPlace(mechanism int) place {
	return p.geometryPlace(p.facts.Mechanisms[mechanism].Lead)
}

// flexFinding tells of the mechanisms that one place in the file declares.
func flexFinding(p *pass, group []int) Finding {
	first := &p.facts.Mechanisms[group[0]]
	whole := p.describe.Together(group)
	finding := Finding{
		Span:    p.model.Geometries[first.Lead].Span,
		Message: p.describe.Movement(group, whole, "can") + "; " + p.describe.Certainty(group),
		Label:   p.model.Geometries[first.Lead].Name + " can " + p.describe.Verb(whole),
		Related: relatedGeometries(p, describe.Without(p.describe.Named(whole.Moving), first.Lead), "moves too"),
		fixes:   motionFixes(p, group[0]),
	}
	finding.Notes = instanceNotes(p, group)
	if followers := p.describe.Followers(group); followers != "" {
		finding.Notes = append(finding.Notes, followers)
	}
	for _, i := range group {
		if why := argument(p, &p.facts.Mechanisms[i]); why != "" && !slices.Contains(finding.Notes, why) {
			finding.Notes = append(finding.Notes, why)
		}
	}
	return finding
}

func motionFixes(p *pass, mechanism int) func(context.Context) []Fix {
	return func(context.Context) []Fix {
		return append(p.fix.Brace(mechanism), p.fix.Expect("flexes")...)
	}
}

func instanceNotes(p *pass, group []int) []string {
	if len(group) == 1 {
		return nil
	}
	return []string{"one part at each of: " + words.List(group, words.MostNoted, func(i int) string {
		return p.model.Geometries[p.facts.Mechanisms[i].Lead].Name
	})}
}

// argument gives the reason for a mechanism's verdict, if there is one to add.
func argument(p *pass, m *analysis.Mechanism) string {
	why := arguments[m.Proof]
	if m.Proof == analysis.LinearPush {
		why = "it is still there after the " + p.describe.Pieces() + " are pushed along it"
	}
	switch {
	case why == "" || m.Scope == analysis.Loose:
		return ""
	case m.Verdict == analysis.Finite && m.Proof != analysis.Followed:
		return "a real motion, not a wobble: " + why
	}
	return why
}

// braceNotes suggest a brace in the finding itself, where that costs little.
func braceNotes(p *pass, group []int) []string {
	if len(group) > 1 || !p.fix.IsSmall() {
		return nil
	}
	statement, purpose := p.fix.BraceWords(group[0])
	if statement == "" {
		return nil
	}
	return []string{"adding `" + statement + "` would " + purpose}
}
