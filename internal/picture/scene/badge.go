package scene

import (
	"cmp"
	"strconv"

	"riglint/internal/constraint"
)

// glyphStyles are the styles of one glyph: its badge, and a dashed line that shares its legend entry.
type glyphStyles struct{ badge, line *Style }

// stylesOf gives the same styles each time, since a layer is known by its style's address.
func (b *builder) stylesOf(glyph *constraint.Glyph) glyphStyles {
	styles, known := b.glyphs[glyph]
	if !known {
		styles = glyphStyles{badge(glyph.Path, glyph.Legend), aimStyle.named(glyph.Legend)}
		b.glyphs[glyph] = styles
	}
	return styles
}

func (f *figure) Badge(glyph *constraint.Glyph, operand int) {
	f.add(f.stylesOf(glyph).badge, f.node(f.placeFor([]int{operand})))
}

func (f *figure) Badges(glyph *constraint.Glyph, places ...[]int) {
	f.tally.pairs[glyph.Legend]++
	number := strconv.Itoa(f.tally.pairs[glyph.Legend])
	for _, operands := range places {
		node := f.node(f.placeFor(operands))
		f.add(f.stylesOf(glyph).badge, node)
		f.tally.numbers = append(f.tally.numbers, Label{Text: number, Nodes: []int{node}, Colour: Muted, Legend: glyph.Legend})
	}
}

// placeFor finds room for a badge: on a line or plane, or else in the middle of some operands.
func (f *figure) placeFor(operands []int) spot {
	if flat := f.flat(operands[0]); flat != nil {
		return flat.slot()
	}
	return func(p poser) vector {
		middle := make(vector, f.dim)
		for _, operand := range operands {
			middle = middle.plus(1/float64(len(operands)), p(f.Operands[operand]).at)
		}
		return middle
	}
}

var sizeGlyph = &constraint.Glyph{Path: "M-4.5 0H4.5M-4.5-3V3M4.5-3V3", Legend: "size"}

func (f *figure) AxisGap()    { f.Badge(sizeGlyph, 0) }
func (f *figure) Radius(bool) { f.Badge(sizeGlyph, 0) }
func (f *figure) AlongArc()   { f.Badge(sizeGlyph, 0) }

func (f *figure) RimGap(glyph *constraint.Glyph) { f.Badge(cmp.Or(glyph, sizeGlyph), 0) }
