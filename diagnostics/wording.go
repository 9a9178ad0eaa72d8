package diagnostics

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"riglint/analysis"
)

const (
	// mostNamed is how many names a message gives, and mostNoted how many a note gives.
	mostNamed, mostNoted = 3, 12
	mostRelated          = 50
)

// count gives "1 flex" or "2 flexes".
func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "x"):
		noun += "es"
	case strings.HasSuffix(noun, "ry"):
		noun = noun[:len(noun)-1] + "ies"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// agree picks the form of a word that goes with n things.
func agree(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// list gives "A, B and C", or "A, B, C and 7 more". It names only the items that it shows.
func list[T any](items []T, most int, name func(T) string) string {
	if len(items) == most+1 { // "and 1 more" is no shorter than the name
		most++
	}
	words := make([]string, 0, most+1)
	for _, item := range items[:min(len(items), most)] {
		words = append(words, name(item))
	}
	if len(items) > most {
		words = append(words, fmt.Sprintf("%d more", len(items)-most))
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

func itself(word string) string { return word }

// figure gives a measurement to four significant figures, and a large one to the unit.
func figure(x float64) string {
	if size := math.Abs(x); size >= 1e4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'g', 4, 64))
}

// literal gives the shortest number of the language that is no further than slack from x.
func literal(x, slack float64) string {
	if math.Abs(x) <= slack {
		return "0"
	}
	for digits := 1; digits <= 17; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		if math.Abs(rounded-x) <= slack {
			x = rounded
			break
		}
	}
	if size := math.Abs(x); size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'e', -1, 64))
}

var plainExponent = strings.NewReplacer("e-0", "e-", "e+", "e").Replace

// tuple gives one number bare, and several as a vector.
func tuple(values []float64, show func(float64) string) string {
	words := make([]string, len(values))
	for i, x := range values {
		words[i] = show(x)
	}
	if len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, ", ") + ")"
}

// direction gives a unit vector without its rounding errors.
func direction(unit []float64) string {
	return tuple(unit, func(x float64) string { return literal(x, 5e-5) })
}

func degreesIf(isAngle bool) string {
	if isAngle {
		return "°"
	}
	return ""
}

// geometryNames lists geometries by name.
func (r *Result) geometryNames(geometries []int, most int) string {
	return list(geometries, most, func(g int) string { return r.model().Geometries[g].Name })
}

// constraintName is a constraint's label, or else its source. A label that
// covers several constraints is not enough.
func (r *Result) constraintName(c int) string {
	constraint := &r.model().Constraints[c]
	switch {
	case constraint.Label == "":
		return r.model().Describe(c)
	case constraint.IsWritten() && !constraint.InLoop && !constraint.Fixes():
		return constraint.Label
	}
	return constraint.Label + ": " + r.model().Describe(c)
}

// constraintPlaces gives "distance A B (line 6), B C (7) and C A (8)". Where the
// keywords differ, it gives each.
func (r *Result) constraintPlaces(constraints []int) string {
	all := r.model().Constraints
	alike := !slices.ContainsFunc(constraints[:min(len(constraints), mostNoted+1)], func(c int) bool {
		return all[c].Keyword != all[constraints[0]].Keyword || all[c].Label != "" || all[c].Fixes()
	})
	return list(constraints, mostNoted, func(c int) string {
		name, line := r.constraintName(c), all[c].Span.Line+1
		switch {
		case c == constraints[0]:
			return fmt.Sprintf("%s (line %d)", name, line)
		case alike:
			name = strings.TrimPrefix(name, all[c].Keyword+" ")
		}
		return fmt.Sprintf("%s (%d)", name, line)
	})
}

// relatedConstraints points at the first constraints, each named and followed by role.
func (r *Result) relatedConstraints(constraints []int, role string) []Related {
	related := make([]Related, min(len(constraints), mostRelated))
	for i := range related {
		c := constraints[i]
		related[i] = Related{Span: r.model().Constraints[c].Span, Message: r.constraintName(c) + " " + role}
	}
	return related
}

// relatedGeometries points at the first geometries, each named and followed by role.
func (r *Result) relatedGeometries(geometries []int, role string) []Related {
	related := make([]Related, min(len(geometries), mostRelated))
	for i := range related {
		g := &r.model().Geometries[geometries[i]]
		related[i] = Related{Span: g.Span, Message: g.Name + " " + role}
	}
	return related
}

func (r *Result) model() *analysis.Model { return r.Program.Model }
