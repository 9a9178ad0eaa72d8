package report

import (
	"context"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

// mostColumns is the number of classes past which a character table is too wide to read.
const mostColumns = 16

type pointGroupJSON struct {
	Name     string      `json:"name"`
	Order    int         `json:"order"`
	Infinite bool        `json:"infinite,omitempty"`
	Partial  bool        `json:"partial,omitempty"`
	Count    []irrepJSON `json:"count"`
	Flexes   []irrepJSON `json:"flexes,omitzero"`
	Stresses []irrepJSON `json:"stresses,omitzero"`
}

type irrepJSON struct {
	Irrep  string `json:"irrep"`
	Degree int    `json:"degree"`
	Net    int    `json:"net,omitempty"`
	Copies int    `json:"copies,omitempty"`
}

// irrepTerms lists the irreps whose count is not 0. It is nil, and so left out of the
// JSON, only where the counts are not known.
func irrepTerms(g *analysis.PointGroup, counts []int, isNet bool) []irrepJSON {
	if counts == nil {
		return nil
	}
	terms := []irrepJSON{}
	for i, n := range counts {
		switch irrep := g.Irreps[i]; {
		case n != 0 && isNet:
			terms = append(terms, irrepJSON{Irrep: irrep.Name, Degree: irrep.Degree, Net: n})
		case n != 0:
			terms = append(terms, irrepJSON{Irrep: irrep.Name, Degree: irrep.Degree, Copies: n})
		}
	}
	return terms
}

func pointGroupSection(ctx context.Context, s *subject, report *Report) error {
	g, err := s.facts.PointGroup(ctx)
	if g == nil {
		return err
	}
	flexes, stresses, err := g.Kernels(ctx)
	if err != nil {
		return err
	}
	net := g.Count().Net
	report.set("pointGroup", pointGroupJSON{
		Name: g.Name, Order: g.Order, Infinite: g.Infinite, Partial: g.Partial,
		Count: irrepTerms(g, net, true), Flexes: irrepTerms(g, flexes, false), Stresses: irrepTerms(g, stresses, false),
	})
	report.heading("Point group")
	report.row("group", groupTitle(g))
	if g.Order == 1 {
		return nil
	}
	report.row("centre", words.Tuple(g.Centre, func(x float64) string { return words.Literal(x, s.model.Tolerance) }))
	axes := make([]string, len(g.Frame))
	for i, axis := range g.Frame {
		axes[i] = "xyz"[i:i+1] + " " + words.Direction(axis)
	}
	report.row("axes", strings.Join(axes, ", "))
	report.row("count", describe.SumOfIrreps(g, net)+"   (proves "+words.CountOrNone(g.ProvenFlexes(), "flex")+")")
	if flexes == nil {
		report.row("flexes, stresses", "not sorted: there are too many, or the tolerance blurs them")
	} else {
		report.row("flexes", describe.SumOfIrreps(g, flexes))
		report.row("stresses", describe.SumOfIrreps(g, stresses))
	}
	if len(g.Classes) <= mostColumns {
		report.table(s.characterTable(g, flexes))
	}
	return nil
}

func groupTitle(g *analysis.PointGroup) string {
	title := g.Name + ", " + words.Count(g.Order, "operation")
	switch {
	case g.Partial:
		return title + "; the search spent its work budget, and there may be more"
	case g.Order == 1:
		return "C1, no symmetry"
	case g.Infinite:
		return title + "; it stands in for the model's infinite group"
	}
	return title
}

// characterTable has a column for each class. The count comes first, and then the
// irreps that occur in it or among the flexes.
func (s *subject) characterTable(g *analysis.PointGroup, flexes []int) [][]string {
	head := []string{g.Name}
	for _, class := range g.Classes {
		name := class.Name
		if rest, mirror := strings.CutPrefix(name, "s"); mirror {
			name = "σ" + rest
		}
		if class.Size > 1 {
			name = strconv.Itoa(class.Size) + name
		}
		head = append(head, name)
	}
	table := [][]string{head}
	counted := g.Count()
	for _, row := range counted.Freedoms {
		table = append(table, characterRow(words.Plural(shape.Noun(&s.model.Geometries[row.Example])), 1, row.Character))
	}
	var labels []string
	sums := map[string][]float64{}
	for _, row := range counted.Constraints {
		label := constraint.Topic(&s.model.Constraints[row.Example], s.model.Geometries)
		if sums[label] == nil {
			labels = append(labels, label)
			sums[label] = make([]float64, len(g.Classes))
		}
		floats.Add(sums[label], row.Character)
	}
	for _, label := range labels {
		table = append(table, characterRow(label, -1, sums[label]))
	}
	table = append(table, characterRow("rigid motions", -1, counted.Rigid), characterRow("flexes - stresses", 1, counted.Balance), nil)
	for i, irrep := range g.Irreps {
		if counted.Net[i] != 0 || flexes != nil && flexes[i] != 0 {
			character := make([]float64, len(g.Classes))
			for class := range character {
				character[class] = g.Character(i, class)
			}
			table = append(table, characterRow(irrep.Name, 1, character))
		}
	}
	return table
}

func characterRow(label string, sign float64, character []float64) []string {
	const decimals = 2 // enough to know 1.41 and 1.62 by
	row := []string{label}
	for _, value := range character {
		rounded := scalar.Round(sign*value, decimals) // which never gives -0
		row = append(row, strconv.FormatFloat(rounded, 'f', -1, 64))
	}
	return row
}
