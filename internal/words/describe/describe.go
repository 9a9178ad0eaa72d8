// Package describe holds the names and sentences that findings, fixes and reports
// share, so that they say one thing in one way.
package describe

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// Describer puts one model, and the facts about it, into words.
type Describer struct {
	model     *analysis.Model
	facts     *analysis.Facts
	hasBodies func() bool
}

// New describes a model. Without facts it can only name geometries and constraints.
func New(model *analysis.Model, facts *analysis.Facts) *Describer {
	hasBodies := sync.OnceValue(func() bool {
		return slices.ContainsFunc(model.Geometries, func(g analysis.Geometry) bool { return shape.Offers(&g, shape.AsBody) })
	})
	return &Describer{model: model, facts: facts, hasBodies: hasBodies}
}

// Geometries lists geometries by name.
func (d *Describer) Geometries(geometries []int, most int) string {
	return words.List(geometries, most, func(g int) string { return d.model.Geometries[g].Name })
}

// Pieces is what a model is placed by, as a plural: "bodies" if it has any, and else "points".
func (d *Describer) Pieces() string {
	if d.hasBodies() {
		return "bodies"
	}
	return "points"
}

// Constraint is a constraint's label, or else its source. A label that
// covers several constraints is not enough.
func (d *Describer) Constraint(c int) string {
	constraint := &d.model.Constraints[c]
	switch {
	case constraint.Label == "":
		return d.model.Describe(c)
	case constraint.IsWritten() && !constraint.InLoop && !constraint.Fixes():
		return constraint.Label
	}
	return constraint.Label + ": " + d.model.Describe(c)
}

// Places gives "distance A B (line 6), B C (7) and C A (8)". Where the
// keywords differ, it gives each.
func (d *Describer) Places(constraints []int) string {
	all := d.model.Constraints
	alike := !slices.ContainsFunc(constraints[:min(len(constraints), words.MostNoted+1)], func(c int) bool {
		return all[c].Keyword != all[constraints[0]].Keyword || all[c].Label != "" || all[c].Fixes()
	})
	return words.List(constraints, words.MostNoted, func(c int) string {
		name := d.Constraint(c)
		line := all[c].Span.Line + 1
		switch {
		case c == constraints[0]:
			return fmt.Sprintf("%s (line %d)", name, line)
		case alike:
			name = strings.TrimPrefix(name, all[c].Keyword+" ")
		}
		return fmt.Sprintf("%s (%d)", name, line)
	})
}

// Statement gives a constraint without its value, spaced as the formatter would.
func (d *Describer) Statement(c *analysis.Constraint) string {
	// The first pair keeps the second from doubling a space.
	return strings.NewReplacer(", ", ", ", ",", ", ").Replace(d.model.Source(c))
}

// valueMargin keeps a written value this many times inside the tolerance, so that
// its rounding leaves room for that of the other values.
const valueMargin = 10

// ValueSource writes a length, angle or direction with the digits that the tolerance calls for.
func (d *Describer) ValueSource(value []float64, isAngle bool) string {
	slack := d.model.Tolerance / valueMargin
	if isAngle || len(value) > 1 {
		// A turn by this angle moves the far end of the model by the slack.
		slack /= d.model.Extent
	}
	if len(value) > 1 { // (1, 1) reads better than a unit vector
		value = floats.ScaleTo(make([]float64, len(value)), 1/floats.Norm(value, math.Inf(1)), value)
	}
	if isAngle {
		slack *= 180 / math.Pi
	}
	return words.Tuple(value, func(x float64) string { return words.Literal(x, slack) })
}

// Without gives a copy of indices that lacks one index.
func Without(indices []int, index int) []int {
	return slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return i == index })
}

// UnlessOpen drops the errors that only say that a question has no answer here.
func UnlessOpen(err error) error {
	if errors.Is(err, analysis.ErrUndecided) || errors.Is(err, analysis.ErrNotApplicable) {
		return nil
	}
	return err
}
