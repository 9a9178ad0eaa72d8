package diagnostics

import (
	"context"
	"fmt"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var symmetryCountRule = Rule{
	Code:     "symmetry-count",
	Severity: Warning,
	Summary:  "Counting by symmetry proves a flex that the plain count hides.",
	needs:    wholeModel,
	find:     findSymmetryCount,
}

func findSymmetryCount(p *pass) error {
	// Only a redundant equation can hide a flex from the plain count.
	plain := max(0, p.facts.ScalarCount())
	if p.facts.Flexes == plain {
		return nil
	}
	extrusion, err := p.facts.ExtrusionSymmetry(p.ctx)
	if err != nil {
		return err
	}
	group, err := p.facts.PointGroup(p.ctx)
	if err != nil {
		return err
	}
	byExtrusion, byGroup := extrusion.ProvenFlexes(), 0
	if group != nil {
		byGroup = group.ProvenFlexes()
	}
	if max(byExtrusion, byGroup) <= plain {
		return nil
	}
	// Both symmetries may show the same flex, so one finding speaks for the two.
	var finding Finding
	if byExtrusion > plain && (byExtrusion >= byGroup || extrusion.Directions[0].Declared >= 0) {
		finding = extrusionFinding(p, extrusion)
		if byGroup > plain {
			finding.Notes = append(finding.Notes, "also, "+groupProof(group, plain))
		}
	} else {
		finding = groupFinding(p.ctx, p, group)
		if byExtrusion > plain {
			finding.Notes = append(finding.Notes, "also, "+extrusionProof(p, extrusion, plain))
		}
	}
	finding.fixes = func(context.Context) []Fix { return p.fix.Expect("flexes") }
	p.report(finding)
	return nil
}

func proves(flexes, plain int) string {
	if plain == 0 {
		return "proves " + words.Count(flexes, "flex") + " that the plain count hides"
	}
	return fmt.Sprintf("proves %s where the plain count shows %d", words.Count(flexes, "flex"), plain)
}

func groupProof(g *analysis.PointGroup, plain int) string {
	return fmt.Sprintf("symmetry %s %s: it counts %s", g.Name, proves(g.ProvenFlexes(), plain), describe.SumOfIrreps(g, g.Count().Net))
}

func extrusionProof(p *pass, e *analysis.ExtrusionSymmetry, plain int) string {
	return fmt.Sprintf("extrusion symmetry %s along %s %s: it counts %s",
		describe.ExtrusionGroup(e), words.List(p.describe.DirectionNames(e), words.MostNamed, words.Itself), proves(e.ProvenFlexes(), plain), p.describe.ExtrusionNets(e, words.MostNamed))
}

func plainCount(p *pass) string {
	f := p.facts
	return fmt.Sprintf("the plain count is %s - %s - %s = %d",
		words.Count(f.Freedoms, "freedom"), words.Count(f.Equations, "equation"), words.Count(f.RigidMotions, "rigid motion"), f.ScalarCount())
}

func groupFinding(ctx context.Context, p *pass, g *analysis.PointGroup) Finding {
	involved, lead := g.Involved(ctx)
	lead = max(lead, 0)
	finding := Finding{
		Span:    p.model.Constraints[lead].Span,
		Message: groupProof(g, max(0, p.facts.ScalarCount())),
		Label:   "one of the constraints that this symmetry makes dependent",
		Related: relatedConstraints(p, describe.Without(involved, lead), "is dependent too"),
		Notes: []string{
			plainCount(p) + "; by symmetry, a positive term is a flex and a negative one a redundancy",
		},
	}
	if len(involved) > mostRelated {
		finding.Notes = append(finding.Notes, words.Count(len(involved), "constraint")+" depend on one another")
	}
	return finding
}

func extrusionFinding(p *pass, e *analysis.ExtrusionSymmetry) Finding {
	finding := Finding{
		Message: extrusionProof(p, e, max(0, p.facts.ScalarCount())),
		Notes:   []string{plainCount(p)},
	}
	for i, d := range e.Directions {
		place := Related{Span: p.model.Constraints[d.Join].Span, Message: "the model is an extrusion along this bar"}
		if d.Declared >= 0 {
			place = Related{Span: p.model.Extrusions[d.Declared].Span, Message: "some of this extrusion's constraints stop the same motion"}
		}
		if i == 0 {
			finding.Span, finding.Label = place.Span, place.Message
		} else {
			finding.Related = append(finding.Related, place)
		}
	}
	if pinning := p.describe.Pinning(e); pinning != "" {
		finding.Notes = append(finding.Notes, "the count holds "+pinning)
	}
	return finding
}
