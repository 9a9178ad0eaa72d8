package diagnostics

import (
	"context"
	"fmt"

	"riglint/analysis"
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
	plain := max(0, p.Facts.ScalarCount())
	if p.Facts.Flexes == plain {
		return nil
	}
	extrusion, err := p.Facts.ExtrusionSymmetry(p.ctx)
	if err != nil {
		return err
	}
	group, err := p.Facts.PointGroup(p.ctx)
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
		finding = p.extrusionFinding(extrusion)
		if byGroup > plain {
			finding.Notes = append(finding.Notes, "also, "+groupProof(group, plain))
		}
	} else {
		finding = p.groupFinding(p.ctx, group)
		if byExtrusion > plain {
			finding.Notes = append(finding.Notes, "also, "+p.extrusionProof(extrusion, plain))
		}
	}
	finding.fixes = func(context.Context) []Fix { return p.expectFix("flexes") }
	p.report(finding)
	return nil
}

func proves(flexes, plain int) string {
	if plain == 0 {
		return "proves " + count(flexes, "flex") + " that the plain count hides"
	}
	return fmt.Sprintf("proves %s where the plain count shows %d", count(flexes, "flex"), plain)
}

func groupProof(g *analysis.PointGroup, plain int) string {
	return fmt.Sprintf("symmetry %s %s: it counts %s", g.Name, proves(g.ProvenFlexes(), plain), sumOfIrreps(g, g.Count().Net))
}

func (r *Result) extrusionProof(e *analysis.ExtrusionSymmetry, plain int) string {
	return fmt.Sprintf("extrusion symmetry %s along %s %s: it counts %s",
		extrusionGroup(e), list(r.directionNames(e), mostNamed, itself), proves(e.ProvenFlexes(), plain), r.extrusionNets(e, mostNamed))
}

func (r *Result) plainCount() string {
	f := r.Facts
	return fmt.Sprintf("the plain count is %s - %s - %s = %d",
		count(f.Freedoms, "freedom"), count(f.Equations, "equation"), count(f.RigidMotions, "rigid motion"), f.ScalarCount())
}

func (r *Result) groupFinding(ctx context.Context, g *analysis.PointGroup) Finding {
	involved, lead := g.Involved(ctx)
	lead = max(lead, 0)
	finding := Finding{
		Span:    r.model().Constraints[lead].Span,
		Message: groupProof(g, max(0, r.Facts.ScalarCount())),
		Label:   "one of the constraints that this symmetry makes dependent",
		Related: r.relatedConstraints(without(involved, lead), "is dependent too"),
		Notes: []string{
			r.plainCount() + "; by symmetry, a positive term is a flex and a negative one a redundancy",
		},
	}
	if len(involved) > mostRelated {
		finding.Notes = append(finding.Notes, count(len(involved), "constraint")+" depend on one another")
	}
	return finding
}

func (r *Result) extrusionFinding(e *analysis.ExtrusionSymmetry) Finding {
	finding := Finding{
		Message: r.extrusionProof(e, max(0, r.Facts.ScalarCount())),
		Notes:   []string{r.plainCount()},
	}
	for i, d := range e.Directions {
		place := Related{Span: r.model().Constraints[d.Join].Span, Message: "the model is an extrusion along this bar"}
		if d.Declared >= 0 {
			place = Related{Span: r.model().Extrusions[d.Declared].Span, Message: "some of this extrusion's constraints stop the same motion"}
		}
		if i == 0 {
			finding.Span, finding.Label = place.Span, place.Message
		} else {
			finding.Related = append(finding.Related, place)
		}
	}
	if pinning := r.pinning(e); pinning != "" {
		finding.Notes = append(finding.Notes, "the count holds "+pinning)
	}
	return finding
}
