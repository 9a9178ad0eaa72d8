package describe

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
)

// Dependence says that a constraint follows from so many others, and how far that is known.
func (d *Describer) Dependence(dependency analysis.Dependency, others int) string {
	name := d.Constraint(dependency.Constraint)
	var partly, order string
	if d.IsPartial(dependency) {
		partly = " partly"
	}
	if !dependency.Local {
		order = " to first order"
	}
	if others == 0 {
		return fmt.Sprintf("%s%s holds%s by itself, however the model moves", name, partly, order)
	}
	return fmt.Sprintf("%s%s follows%s from %s", name, partly, order, words.Count(others, "other constraint"))
}

// Equations is the number of equations that constraint c stands for.
func (d *Describer) Equations(c int) int { return d.model.Equations(&d.model.Constraints[c]) }

// IsPartial reports whether some of a dependent constraint's equations are needed.
func (d *Describer) IsPartial(dependency analysis.Dependency) bool {
	return dependency.Equations < d.Equations(dependency.Constraint)
}

// OthersIn gives the members of a circuit other than c, ascending.
func OthersIn(circuit []analysis.Member, c int) []int {
	others := make([]int, 0, len(circuit))
	for _, member := range circuit {
		if member.Constraint != c {
			others = append(others, member.Constraint)
		}
	}
	slices.Sort(others)
	return others
}

// ConstraintsOf gives the constraint of each dependency.
func ConstraintsOf(dependencies []analysis.Dependency) []int {
	constraints := make([]int, len(dependencies))
	for i, d := range dependencies {
		constraints[i] = d.Constraint
	}
	return constraints
}
