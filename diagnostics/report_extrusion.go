package diagnostics

import (
	"context"
	"math/bits"
	"strconv"

	"riglint/analysis"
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

func extrusionSection(ctx context.Context, r *Result, report *Report) error {
	e, err := r.Facts.ExtrusionSymmetry(ctx)
	if err != nil || e.Count == nil && e.Breaks == nil {
		return err
	}
	ranks, err := e.Ranks(ctx)
	if err != nil {
		return err
	}
	report.heading("Extrusion symmetry")
	names := r.directionNames(e)
	if e.Count != nil {
		report.row("group", extrusionGroup(e))
	}
	for i, name := range names {
		report.row("direction", name+" "+tuple(e.Vector(i), func(x float64) string { return literal(x, r.model().Tolerance) }))
	}
	for i := range min(len(e.Breaks), mostNoted) {
		report.row("left out", r.model().Extrusions[e.Breaks[i].Declared].Name+": "+r.whyLeftOut(e, i))
	}
	if e.Count == nil {
		return nil
	}
	report.set("extrusion", r.extrusionJSON(e, ranks))
	if pinning := r.pinning(e); pinning != "" {
		report.row("pinned", pinning)
	}
	report.row("count", extrusionVerdict(e))
	if len(e.Count.Net) <= mostColumns {
		report.table(extrusionCharacters(e))
		report.table(blockTable(e, names, ranks))
	}
	return nil
}

func blockOf(e *analysis.ExtrusionSymmetry, ranks []int, irrep int) blockJSON {
	stresses := e.Count.Equations[irrep] - ranks[irrep]
	return blockJSON{Rank: ranks[irrep], Motions: e.Count.Net[irrep] + stresses, Stresses: stresses}
}

func (r *Result) extrusionJSON(e *analysis.ExtrusionSymmetry, ranks []int) extrusionJSON {
	out := extrusionJSON{
		Directions: r.directionNames(e), Pinned: []string{}, FlexesOnly: !e.Count.StressesHold,
		Net: map[string]int{}, Blocks: map[string]blockJSON{},
	}
	if e.Pinned >= 0 {
		out.Pinned = append(out.Pinned, r.model().Geometries[e.Pinned].Name)
	}
	for _, g := range e.Steadied {
		out.NormalsOnly = append(out.NormalsOnly, r.model().Geometries[g].Name)
	}
	out.Pinned = append(out.Pinned, out.NormalsOnly...)
	for irrep, net := range e.Count.Net {
		if out.Net[irrepKey(e, irrep)] = net; ranks != nil {
			out.Blocks[irrepKey(e, irrep)] = blockOf(e, ranks, irrep)
		}
	}
	return out
}

// extrusionCharacters has a column for each element of the group.
func extrusionCharacters(e *analysis.ExtrusionSymmetry) [][]string {
	head := []string{"swap"}
	for _, element := range byWeight(e) {
		head = append(head, irrepKey(e, element))
	}
	row := func(label string, sign float64, counts []int) []string {
		var character []float64
		for _, element := range byWeight(e) {
			sum := 0
			for irrep, n := range counts {
				sum += n * (1 - bits.OnesCount(uint(irrep&element))%2*2)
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

func blockTable(e *analysis.ExtrusionSymmetry, names []string, ranks []int) [][]string {
	table := [][]string{{"the copies move", "freedoms", "equations", "net"}}
	if ranks != nil {
		table[0] = append(table[0], "rank", "motions", "stresses")
	}
	for _, irrep := range byWeight(e) {
		numbers := []int{e.Count.Freedoms[irrep], e.Count.Equations[irrep], e.Count.Net[irrep]}
		if ranks != nil {
			block := blockOf(e, ranks, irrep)
			numbers = append(numbers, block.Rank, block.Motions, block.Stresses)
		}
		row := []string{irrepKey(e, irrep) + " " + irrepWords(names, irrep)}
		for _, n := range numbers {
			row = append(row, strconv.Itoa(n))
		}
		table = append(table, row)
	}
	return table
}
