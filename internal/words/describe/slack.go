package describe

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/words"
)

// Slack says that a cable or strut is slack, and by how much or which way the model gives.
func (d *Describer) Slack(limit model.Limit) string {
	return d.Constraint(limit.Constraint) + " is slack: " + d.WhySlack(limit)
}

// WhySlack is Slack without its subject.
func (d *Describer) WhySlack(limit model.Limit) string {
	longer, why := "longer", "nothing keeps it taut"
	if constraint.Of(&d.model.Constraints[limit.Constraint]).Sense == constraint.AtLeast {
		longer, why = "shorter", "nothing presses on it"
	}
	if limit.Gap > 0 {
		return fmt.Sprintf("it is %s %s than the gap that it spans", words.Figure(limit.Gap), longer)
	}
	if give := d.Give(limit.Constraint); give != "" {
		return why + ", so " + give
	}
	return why
}

// Give says how the model moves to loosen constraint c, a slack limit that is reached. It may be empty.
func (d *Describer) Give(c int) string {
	give, found := d.facts.Give(c)
	if !found {
		return ""
	}
	text := d.model.Geometries[give.End].Name + " can give along " + words.Direction(give.Along)
	if give.Mechanism < 0 {
		return text
	}
	if against := d.Named(d.facts.Mechanisms[give.Mechanism].Against); len(against) > 0 {
		text += " against " + d.Geometries(against, words.MostNamed)
	}
	return text
}

// LimitNouns names the sorts of some limits, in the plural: "cables", or "cables and struts".
func (d *Describer) LimitNouns(limits []model.Limit) string {
	var nouns []string
	for _, limit := range limits {
		if noun := words.Plural(d.model.Constraints[limit.Constraint].Keyword); !slices.Contains(nouns, noun) {
			nouns = append(nouns, noun)
		}
	}
	slices.Sort(nouns)
	return words.And(nouns)
}

// Force puts a force of the prestress in words.
func Force(force float64) string {
	// More digits would only show how well the stress was found.
	const slack = 5e-4
	if force < 0 {
		return "compression " + words.Literal(-force, -force*slack)
	}
	return "tension " + words.Literal(force, force*slack)
}

// Unstable lists the mechanisms that no prestress is proved to block.
func (d *Describer) Unstable() []int {
	return d.Mechanisms(func(m *analysis.Mechanism) bool {
		return m.Scope != analysis.WholeBody && (m.Verdict != analysis.Shaky || m.Proof != model.SecondOrder)
	})
}

// Stability says how a model with a prestress stands.
func (d *Describer) Stability(prestress model.Prestress) string {
	switch {
	case prestress.SuperStable:
		return "super stable: it has no other shape, and stands at any level of prestress"
	case d.facts.Flexes == 0:
		return "rigid to first order: it stands without prestress"
	case len(d.Unstable()) == 0:
		return "stable: the prestress stiffens every flex, if it is small beside the stiffness of the members"
	}
	return "not shown to be stable: no prestress was found that stiffens every flex"
}
