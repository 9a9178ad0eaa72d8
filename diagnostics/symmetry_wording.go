package diagnostics

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"riglint/analysis"
)

// sumOfIrreps gives "2A1 + E - B2": the positive terms first, and "0" for none.
func sumOfIrreps(g *analysis.PointGroup, counts []int) string {
	positive, negative := irrepsWithSign(g, counts, 1), irrepsWithSign(g, counts, -1)
	switch {
	case positive == nil && negative == nil:
		return "0"
	case positive == nil:
		return "-" + strings.Join(negative, " - ")
	}
	return strings.Join(append([]string{strings.Join(positive, " + ")}, negative...), " - ")
}

func irrepsWithSign(g *analysis.PointGroup, counts []int, sign int) (terms []string) {
	for i, n := range counts {
		if n *= sign; n == 1 {
			terms = append(terms, g.Irreps[i].Name)
		} else if n > 1 {
			terms = append(terms, strconv.Itoa(n)+g.Irreps[i].Name)
		}
	}
	if kept := mostNoted / 2; len(terms) > mostNoted {
		return append(terms[:kept], "("+count(len(terms)-kept, "more term")+")")
	}
	return terms
}

// directionNames gives each direction's declared name, or the ends of a bar along it.
func (r *Result) directionNames(e *analysis.ExtrusionSymmetry) []string {
	names := make([]string, len(e.Directions))
	for i, d := range e.Directions {
		if d.Declared >= 0 {
			names[i] = r.model().Extrusions[d.Declared].Name
			continue
		}
		ends := r.model().Constraints[d.Join].Operands
		names[i] = r.model().Geometries[ends[0]].Name + "-" + r.model().Geometries[ends[1]].Name
	}
	return names
}

func extrusionGroup(e *analysis.ExtrusionSymmetry) string {
	if len(e.Directions) == 1 {
		return "Z2"
	}
	return fmt.Sprint("Z2^", len(e.Directions))
}

// irrepKey has a digit for each direction, which is 1 where the irrep reverses along it.
func irrepKey(e *analysis.ExtrusionSymmetry, irrep int) string {
	digits := make([]byte, len(e.Directions))
	for i := range digits {
		digits[i] = '0' + byte(irrep>>i&1)
	}
	return string(digits)
}

// irrepWords says how the copies move in an irrep.
func irrepWords(names []string, irrep int) string {
	var reversed []string
	for i, name := range names {
		if irrep>>i&1 == 1 {
			reversed = append(reversed, name)
		}
	}
	switch {
	case reversed == nil:
		return "alike"
	case len(names) == 1:
		return "opposite"
	}
	return "opposite along " + list(reversed, len(reversed), itself)
}

// byWeight lists the irreps, those that reverse along fewer directions first.
func byWeight(e *analysis.ExtrusionSymmetry) []int {
	irreps := make([]int, len(e.Count.Net))
	for i := range irreps {
		irreps[i] = i
	}
	slices.SortStableFunc(irreps, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	return irreps
}

func signed(n int) string {
	if n == 0 {
		return "0"
	}
	return fmt.Sprintf("%+d", n)
}

// extrusionNets gives "+1 where the copies move alike and 0 where opposite". Past
// most irreps it leaves out those that count 0.
func (r *Result) extrusionNets(e *analysis.ExtrusionSymmetry, most int) string {
	irreps, names, where := byWeight(e), r.directionNames(e), " where the copies move "
	if len(irreps) > most {
		irreps = slices.DeleteFunc(irreps, func(irrep int) bool { return irrep > 0 && e.Count.Net[irrep] == 0 })
	}
	return list(irreps, most, func(irrep int) string {
		text := signed(e.Count.Net[irrep]) + where + irrepWords(names, irrep)
		where = " where "
		return text
	})
}

// pinning gives "Floor still, and Floor.up from tilting", or nothing.
func (r *Result) pinning(e *analysis.ExtrusionSymmetry) string {
	var parts []string
	if e.Pinned >= 0 {
		parts = append(parts, r.model().Geometries[e.Pinned].Name+" still")
	}
	if len(e.Steadied) > 0 {
		parts = append(parts, r.geometryNames(e.Steadied, mostNamed)+" from tilting")
	}
	return strings.Join(parts, ", and ")
}

// whyLeftOut explains entry i of the Breaks.
func (r *Result) whyLeftOut(e *analysis.ExtrusionSymmetry, i int) string {
	culprit := e.Breaks[i].Culprit
	switch e.Breaks[i].Cause {
	case "unpaired":
		return r.model().Geometries[culprit].Name + " lies outside the block and has no copy"
	case "displaced":
		return "once solved, " + r.model().Geometries[culprit].Name + " does not follow the extrusion's vector"
	case "unmatched":
		return r.constraintPlaces([]int{culprit}) + " has no counterpart on the other side"
	case "crosses":
		return r.constraintPlaces([]int{culprit}) + " crosses from one side to the other"
	case "overlaps":
		return "its geometries are already paired off by " + r.model().Extrusions[culprit].Name
	case "surplus":
		return "there are too many directions to count"
	case "idle":
		return "it copies nothing"
	}
	name := r.model().Geometries[culprit].Name
	if culprit == e.Pinned {
		return "it does not lie in " + name + ", which is pinned"
	}
	return "it lies in " + name + ", which carries points and may still tilt"
}

// extrusionVerdict says what an extrusion's count proves.
func extrusionVerdict(e *analysis.ExtrusionSymmetry) string {
	redundant := 0
	for _, net := range e.Count.Net {
		redundant += max(0, -net)
	}
	verdict := "proves " + countOrNone(e.ProvenFlexes(), "flex")
	if !e.Count.StressesHold {
		return verdict + "; it says nothing of redundancy, since the pins may carry it"
	}
	return verdict + " and " + countOrNone(redundant, "redundant equation")
}

// DescribeExtrusion gives plain sentences on the count for one of the model's
// Extrusions, or on why it has none. It is nil without a solved position, or if ctx ends.
func (r *Result) DescribeExtrusion(ctx context.Context, index int) []string {
	if !r.meets(solution) {
		return nil
	}
	e, err := r.Facts.ExtrusionSymmetry(ctx)
	if err != nil {
		return nil
	}
	name := r.model().Extrusions[index].Name
	for i, b := range e.Breaks {
		if b.Declared == index {
			return []string{fmt.Sprintf("The symmetry count leaves out %s: %s.", name, r.whyLeftOut(e, i))}
		}
	}
	if e.Count == nil {
		return nil
	}
	sentences := []string{fmt.Sprintf("Freedoms less equations and translations, by symmetry along %s: %s.",
		list(r.directionNames(e), mostNoted, itself), r.extrusionNets(e, 2*mostNamed+2))}
	if pinning := r.pinning(e); pinning != "" {
		sentences = append(sentences, "The count holds "+pinning+".")
	}
	return append(sentences, "It "+extrusionVerdict(e)+".")
}

// DescribeOrbit gives plain sentences on what the model's symmetries make of
// constraint c. It is nil if there is no symmetry or no solved position, or if ctx ends.
func (r *Result) DescribeOrbit(ctx context.Context, c int) (sentences []string) {
	if !r.meets(solution) {
		return nil
	}
	if g, _ := r.Facts.PointGroup(ctx); g != nil && g.Order > 1 {
		orbit := g.Orbit(c)
		sentence := fmt.Sprintf("The model's symmetry %s takes it to %s.", g.Name, r.othersOrItself(orbit.Equations, c))
		if site := orbit.Site.String(); site != "C1" && site != g.Name {
			sentence += " Its own symmetry is " + site + "."
		}
		sentences = append(sentences, fmt.Sprintf("%s In the count, this orbit takes away %s.", sentence, sumOfIrreps(g, orbit.Spans)))
	}
	if e, _ := r.Facts.ExtrusionSymmetry(ctx); e != nil && e.Count != nil {
		orbit, spans := e.Orbit(c)
		names := r.directionNames(e)
		sentence := fmt.Sprintf("Extrusion symmetry along %s takes it to %s.", list(names, mostNamed, itself), r.othersOrItself(orbit, c))
		switch irreps := slices.DeleteFunc(byWeight(e), func(irrep int) bool { return spans[irrep] == 0 }); len(irreps) {
		case 0:
			sentence += " The count pins what it holds, and so leaves it out."
		case len(spans):
		default:
			sentence += " It only stops motions in which the copies move " + strings.Join(firstWords(names, irreps), ", or ") + "."
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func firstWords(names []string, irreps []int) []string {
	var words []string
	for _, irrep := range irreps[:min(len(irreps), mostNamed+1)] {
		words = append(words, irrepWords(names, irrep))
	}
	if len(irreps) > len(words) {
		words = append(words, fmt.Sprintf("in %d more ways", len(irreps)-len(words)))
	}
	return words
}

func (r *Result) othersOrItself(orbit []int, c int) string {
	if len(orbit) == 1 {
		return "itself"
	}
	return r.constraintPlaces(without(orbit, c))
}
