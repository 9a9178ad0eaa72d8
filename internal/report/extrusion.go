package report

import (
	"context"
	"math/bits"
	"strconv"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

type extrusionJSON struct {
	Directions []string `json:"directions"`
	// Pinned holds all that the count holds, and NormalsOnly those that may still shift.
	Pinned      []string             `json:"pinned"`
	NormalsOnly []string             `json:"normalsOnly,omitempty"`
	FlexesOnly  bool                 `json:"flexesOnly,omitempty"`
	Net         map[string]int       `json:"net"`
	Blocks      map[string]blockJSON `json:"blocks,omitempty"`
}

// blockJSON is one irrep's block. Its motions are without the translations.
type blockJSON struct {
	Rank     int `json:"rank"`
	Motions  int `json:"motions"`
	Stresses int `json:"stresses"`
}

func extrusionSection(ctx context.Context, s *subject, report *Report) error {
	e, err := s.facts.ExtrusionSymmetry(ctx)
	if err != nil || e.Count == nil && e.Breaks == nil {
		return err
	}
	ranks, err := e.Ranks(ctx)
	if err != nil {
		return err
	}
	report.heading("Extrusion symmetry")
	names := s.describe.DirectionNames(e)
	if e.Count != nil {
		report.row("group", describe.ExtrusionGroup(e))
	}
	for i, name := range names {
		report.row("direction", name+" "+words.Tuple(e.Vector(i), func(x float64) string { return words.Literal(x, s.model.Tolerance) }))
	}
	for i := range min(len(e.Breaks), words.MostNoted) {
		report.row("left out", s.model.Extrusions[e.Breaks[i].Declared].Name+": "+s.describe.WhyLeftOut(e, i))
	}
	if e.Count == nil {
		return nil
	}
	report.set("extrusion", s.extrusionJSON(e, ranks))
	if pinning := s.describe.Pinning(e); pinning != "" {
		report.row("pinned", pinning)
	}
	report.row("count", describe.ExtrusionVerdict(e))
	if len(e.Count.Net) <= mostColumns {
		report.table(extrusionCharacters(e))
		report.table(blockTable(e, names, ranks))
	}
	return nil
}

// blockOf counts one block. Its net count is its motions less its stresses.
func blockOf(e *analysis.ExtrusionSymmetry, ranks []int, irrep int) blockJSON {
	stresses := e.Count.Equations[irrep] - ranks[irrep]
	return blockJSON{Rank: ranks[irrep], Motions: e.Count.Net[irrep] + stresses, Stresses: stresses}
}

func (s *subject) extrusionJSON(e *analysis.ExtrusionSymmetry, ranks []int) extrusionJSON {
	out := extrusionJSON{
		Directions: s.describe.DirectionNames(e), Pinned: []string{}, FlexesOnly: !e.Count.StressesHold,
		Net: map[string]int{}, Blocks: map[string]blockJSON{},
	}
	if e.Pinned >= 0 {
		out.Pinned = append(out.Pinned, s.model.Geometries[e.Pinned].Name)
	}
	for _, g := range e.Steadied {
		out.NormalsOnly = append(out.NormalsOnly, s.model.Geometries[g].Name)
	}
	out.Pinned = append(out.Pinned, out.NormalsOnly...)
	for irrep, net := range e.Count.Net {
		key := describe.IrrepKey(e, irrep)
		out.Net[key] = net
		if ranks != nil {
			out.Blocks[key] = blockOf(e, ranks, irrep)
		}
	}
	return out
}

// extrusionCharacters has a column for each element of the group.
func extrusionCharacters(e *analysis.ExtrusionSymmetry) [][]string {
	head := []string{"swap"}
	for _, element := range describe.ByWeight(e) {
		head = append(head, describe.IrrepKey(e, element))
	}
	row := func(label string, sign float64, counts []int) []string {
		var character []float64
		for _, element := range describe.ByWeight(e) {
			sum := 0
			for irrep, n := range counts {
				sum += n * swapCharacter(irrep, element)
			}
			character = append(character, float64(sum))
		}
		return characterRow(label, sign, character)
	}
	return [][]string{
		head, row("freedoms", 1, e.Count.Freedoms), row("equations", -1, e.Count.Equations),
		row("translations", -1, []int{e.Count.Translations}), row("motions - stresses", 1, e.Count.Net),
	}
}

// blockTable has a row for each irrep. Without ranks it gives only the counts.
func blockTable(e *analysis.ExtrusionSymmetry, names []string, ranks []int) [][]string {
	table := [][]string{{"the copies move", "freedoms", "equations", "net"}}
	if ranks != nil {
		table[0] = append(table[0], "rank", "motions", "stresses")
	}
	for _, irrep := range describe.ByWeight(e) {
		numbers := []int{e.Count.Freedoms[irrep], e.Count.Equations[irrep], e.Count.Net[irrep]}
		if ranks != nil {
			block := blockOf(e, ranks, irrep)
			numbers = append(numbers, block.Rank, block.Motions, block.Stresses)
		}
		row := []string{describe.IrrepKey(e, irrep) + " " + describe.IrrepWords(names, irrep)}
		for _, n := range numbers {
			row = append(row, strconv.Itoa(n))
		}
		table = append(table, row)
	}
	return table
}

// swapCharacter is the character of an irrep at an element, both given as sets of
// directions: a factor of -1 for each direction that one reverses and the other swaps.
func swapCharacter(irrep, element int) int {
	if bits.OnesCount(uint(irrep&element))%2 == 1 {
		return -1
	}
	return 1
}
