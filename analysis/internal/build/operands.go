package build

import (
	"slices"

	"riglint/internal/model"
)

// Operands calls yield with each name that a constraint on a line could take, as
// printed, until it returns false. A line or hyperplane that an extrusion did not
// copy comes under each of its names. In an extrusion only the block's own come.
func (p *Program) Operands(line int, yield func(name string, g *model.Geometry, index int) bool) {
	// The other names double with each extrusion that shares the geometry.
	const mostOtherNames = 10_000
	first := p.innermostExtrusion(line)
	copies := p.copiesAbove(line)
	otherNames := 0
	var visit func(name string, g, sweep int32) bool
	visit = func(name string, g, sweep int32) bool {
		if name != p.Model.Geometries[g].Name {
			otherNames++
		}
		if !yield(name, &p.Model.Geometries[g], int(g)) {
			return false
		}
		for _, key := range copies[g] {
			link := p.copies[key]
			if link.sweep <= sweep || link.geometry == g && otherNames >= mostOtherNames {
				continue
			}
			if !visit(name+"."+p.extrusions[key.extrusion].name, link.geometry, link.sweep) {
				return false
			}
		}
		return true
	}
	for i := range p.Model.Geometries {
		g := &p.Model.Geometries[i]
		if !g.Copy && first <= g.Span.Line && g.Span.Line < line && !visit(g.Name, int32(i), 0) {
			return
		}
	}
}

// innermostExtrusion gives the first line of the extrusion around a line, or 0.
func (p *Program) innermostExtrusion(line int) int {
	first := 0
	for _, block := range p.File.Blocks {
		if block.First < line && line <= block.Last && keywordOf(&p.File.Lines[block.First]) == "extrude" {
			first = block.First
		}
	}
	return first
}

// copiesAbove lists, for each geometry, the copies made of it before a line, in their order.
func (p *Program) copiesAbove(line int) map[int32][]copyKey {
	copies := map[int32][]copyKey{}
	for key, link := range p.copies {
		if int(link.line) < line {
			copies[key.geometry] = append(copies[key.geometry], key)
		}
	}
	for _, keys := range copies {
		slices.SortFunc(keys, func(x, y copyKey) int { return int(p.copies[x].sweep - p.copies[y].sweep) })
	}
	return copies
}
