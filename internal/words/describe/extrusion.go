package describe

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"riglint/analysis"
	"riglint/internal/words"
)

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

// ExtrusionGroup names the group, which has one swap for each direction.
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

// firstWords is IrrepWords for the first few irreps, and a count of the rest.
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
	irreps := ByWeight(e)
	names := d.DirectionNames(e)
	where := " where the copies move " // shortened after its first use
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
	const mostIrreps = 8 // all those of three directions
	sentences := []string{fmt.Sprintf("Freedoms less equations and translations, by symmetry along %s: %s.",
		words.List(d.DirectionNames(e), words.MostNoted, words.Itself), d.ExtrusionNets(e, mostIrreps))}
	if pinning := d.Pinning(e); pinning != "" {
		sentences = append(sentences, "The count holds "+pinning+".")
	}
	return append(sentences, "It "+ExtrusionVerdict(e)+".")
}
