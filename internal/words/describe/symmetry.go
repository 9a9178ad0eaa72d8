package describe

import (
	"context"
	"fmt"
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

// irrepsWithSign gives the terms whose count has a sign, without that sign.
func irrepsWithSign(g *analysis.PointGroup, counts []int, sign int) (terms []string) {
	for i, n := range counts {
		n *= sign
		if n == 1 {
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
		case len(spans): // it stops motions of every sort, which needs no remark
		default:
			sentence += " It only stops motions in which the copies move " + strings.Join(firstWords(names, irreps), ", or ") + "."
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func (d *Describer) othersOrItself(orbit []int, c int) string {
	if len(orbit) == 1 {
		return "itself"
	}
	return d.Places(Without(orbit, c))
}
