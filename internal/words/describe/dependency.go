package describe

import (
	"fmt"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
)

// Dependence says what a constraint follows from, and how far that is proved.
func (d *Describer) Dependence(dependency analysis.Dependency, implication model.Implication) string {
	name := d.Constraint(dependency.Constraint)
	var partly, order string
	if d.IsPartial(dependency) {
		partly = " partly"
	}
	if !implication.Proved {
		order = " to first order"
	}
	if len(implication.From) == 0 {
		return fmt.Sprintf("%s%s holds%s by itself, however the model moves", name, partly, order)
	}
	return fmt.Sprintf("%s%s follows%s from %s", name, partly, order, words.Count(len(implication.From), "other constraint"))
}

// Equations is the number of equations that constraint c stands for.
func (d *Describer) Equations(c int) int { return d.model.Equations(&d.model.Constraints[c]) }

// IsPartial reports whether some of a dependent constraint's equations are needed.
func (d *Describer) IsPartial(dependency analysis.Dependency) bool {
	return dependency.Equations < d.Equations(dependency.Constraint)
}

// ConstraintsOf gives the constraint of each dependency.
func ConstraintsOf(dependencies []analysis.Dependency) []int {
	constraints := make([]int, len(dependencies))
	for i, d := range dependencies {
		constraints[i] = d.Constraint
	}
	return constraints
}
