package describe

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"riglint/analysis"
	"riglint/internal/words"
)

// SumOfIrreps gives "2A1 + E - B2": the positive terms first, and "0" for none.
func SumOfIrreps(g *analysis.PointGroup, counts []int) string {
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
	if kept := words.MostNoted / 2; len(terms) > words.MostNoted {
		return append(terms[:kept], "("+words.Count(len(terms)-kept, "more term")+")")
	}
	return terms
}

// DirectionNames gives each direction's declared name, or the ends of a bar along it.
func (d *Describer) DirectionNames(e *analysis.ExtrusionSymmetry) []string {
	names := make([]string, len(e.Directions))
	for i, direction := range e.Directions {
		if direction.Declared >= 0 {
			names[i] = d.model.Extrusions[direction.Declared].Name
			continue
		}
		ends := d.model.Constraints[direction.Join].Operands
		names[i] = d.model.Geometries[ends[0]].Name + "-" + d.model.Geometries[ends[1]].Name
	}
	return names
}

func ExtrusionGroup(e *analysis.ExtrusionSymmetry) string {
	if len(e.Directions) == 1 {
		return "Z2"
	}
	return fmt.Sprint("Z2^", len(e.Directions))
}

// IrrepKey has a digit for each direction, which is 1 where the irrep reverses along it.
func IrrepKey(e *analysis.ExtrusionSymmetry, irrep int) string {
	digits := make([]byte, len(e.Directions))
	for i := range digits {
		digits[i] = '0' + byte(irrep>>i&1)
	}
	return string(digits)
}

// IrrepWords says how the copies move in an irrep.
func IrrepWords(names []string, irrep int) string {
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
	return "opposite along " + words.List(reversed, len(reversed), words.Itself)
}

// ByWeight lists the irreps, those that reverse along fewer directions first.
func ByWeight(e *analysis.ExtrusionSymmetry) []int {
	irreps := make([]int, len(e.Count.Net))
	for i := range irreps {
		irreps[i] = i
	}
	slices.SortStableFunc(irreps, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	return irreps
}

// ExtrusionNets gives "+1 where the copies move alike and 0 where opposite". Past
// most irreps it leaves out those that count 0.
func (d *Describer) ExtrusionNets(e *analysis.ExtrusionSymmetry, most int) string {
	irreps, names, where := ByWeight(e), d.DirectionNames(e), " where the copies move "
	if len(irreps) > most {
		irreps = slices.DeleteFunc(irreps, func(irrep int) bool { return irrep > 0 && e.Count.Net[irrep] == 0 })
	}
	return words.List(irreps, most, func(irrep int) string {
		text := words.Signed(e.Count.Net[irrep]) + where + IrrepWords(names, irrep)
		where = " where "
		return text
	})
}

// Pinning gives "Floor still, and Floor.up from tilting", or nothing.
func (d *Describer) Pinning(e *analysis.ExtrusionSymmetry) string {
	var parts []string
	if e.Pinned >= 0 {
		parts = append(parts, d.model.Geometries[e.Pinned].Name+" still")
	}
	if len(e.Steadied) > 0 {
		parts = append(parts, d.Geometries(e.Steadied, words.MostNamed)+" from tilting")
	}
	return strings.Join(parts, ", and ")
}

// WhyLeftOut explains entry i of the Breaks.
func (d *Describer) WhyLeftOut(e *analysis.ExtrusionSymmetry, i int) string {
	culprit := e.Breaks[i].Culprit
	switch e.Breaks[i].Cause {
	case "unpaired":
		return d.model.Geometries[culprit].Name + " lies outside the block and has no copy"
	case "displaced":
		return "once solved, " + d.model.Geometries[culprit].Name + " does not follow the extrusion's vector"
	case "unmatched":
		return d.Places([]int{culprit}) + " has no counterpart on the other side"
	case "crosses":
		return d.Places([]int{culprit}) + " crosses from one side to the other"
	case "overlaps":
		return "its geometries are already paired off by " + d.model.Extrusions[culprit].Name
	case "surplus":
		return "there are too many directions to count"
	case "idle":
		return "it copies nothing"
	}
	name := d.model.Geometries[culprit].Name
	if culprit == e.Pinned {
		return "it does not lie in " + name + ", which is pinned"
	}
	return "it lies in " + name + ", which carries points and may still tilt"
}

// ExtrusionVerdict says what an extrusion's count proves.
func ExtrusionVerdict(e *analysis.ExtrusionSymmetry) string {
	redundant := 0
	for _, net := range e.Count.Net {
		redundant += max(0, -net)
	}
	verdict := "proves " + words.CountOrNone(e.ProvenFlexes(), "flex")
	if !e.Count.StressesHold {
		return verdict + "; it says nothing of redundancy, since the pins may carry it"
	}
	return verdict + " and " + words.CountOrNone(redundant, "redundant equation")
}

// Extrusion gives plain sentences on the count for one of the model's
// Extrusions, or on why it has none. It needs a solved position, and is nil if ctx ends.
func (d *Describer) Extrusion(ctx context.Context, index int) []string {
	e, err := d.facts.ExtrusionSymmetry(ctx)
	if err != nil {
		return nil
	}
	name := d.model.Extrusions[index].Name
	for i, b := range e.Breaks {
		if b.Declared == index {
			return []string{fmt.Sprintf("The symmetry count leaves out %s: %s.", name, d.WhyLeftOut(e, i))}
		}
	}
	if e.Count == nil {
		return nil
	}
	sentences := []string{fmt.Sprintf("Freedoms less equations and translations, by symmetry along %s: %s.",
		words.List(d.DirectionNames(e), words.MostNoted, words.Itself), d.ExtrusionNets(e, 2*words.MostNamed+2))}
	if pinning := d.Pinning(e); pinning != "" {
		sentences = append(sentences, "The count holds "+pinning+".")
	}
	return append(sentences, "It "+ExtrusionVerdict(e)+".")
}

// Orbit gives plain sentences on what the model's symmetries make of
// constraint c. It needs a solved position, and is nil if there is no symmetry or if ctx ends.
func (d *Describer) Orbit(ctx context.Context, c int) (sentences []string) {
	if g, _ := d.facts.PointGroup(ctx); g != nil && g.Order > 1 {
		orbit := g.Orbit(c)
		sentence := fmt.Sprintf("The model's symmetry %s takes it to %s.", g.Name, d.othersOrItself(orbit.Equations, c))
		if site := orbit.Site.String(); site != "C1" && site != g.Name {
			sentence += " Its own symmetry is " + site + "."
		}
		sentences = append(sentences, fmt.Sprintf("%s In the count, this orbit takes away %s.", sentence, SumOfIrreps(g, orbit.Spans)))
	}
	if e, _ := d.facts.ExtrusionSymmetry(ctx); e != nil && e.Count != nil {
		orbit, spans := e.Orbit(c)
		names := d.DirectionNames(e)
		sentence := fmt.Sprintf("Extrusion symmetry along %s takes it to %s.", words.List(names, words.MostNamed, words.Itself), d.othersOrItself(orbit, c))
		switch irreps := slices.DeleteFunc(ByWeight(e), func(irrep int) bool { return spans[irrep] == 0 }); len(irreps) {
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
	var ways []string
	for _, irrep := range irreps[:min(len(irreps), words.MostNamed+1)] {
		ways = append(ways, IrrepWords(names, irrep))
	}
	if len(irreps) > len(ways) {
		ways = append(ways, fmt.Sprintf("in %d more ways", len(irreps)-len(ways)))
	}
	return ways
}

func (d *Describer) othersOrItself(orbit []int, c int) string {
	if len(orbit) == 1 {
		return "itself"
	}
	return d.Places(Without(orbit, c))
}
