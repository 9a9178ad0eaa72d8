package svg

import (
	"cmp"
	"slices"

	"riglint/internal/picture/scene"
)

// The layout of the legend, in pixels. An entry is a sample and then its name.
const (
	sampleWidth, sampleGap = 30, 7
	entryGap, rowHeight    = 16, 26
	gapAbove, gapBelow     = 4, 10
	// nameDrop puts the middle of a name, not its baseline, level with the sample.
	nameDrop = 4
	// widestSample thins a broad stroke, such as a glow, to fit its row.
	widestSample = 9
)

// legend writes an entry for each named style in the picture, and returns the picture's height.
func (p *picture) legend() float64 {
	var names []string
	styles := map[string][]*scene.Style{}
	for i := range p.layers {
		if style := &p.layers[i].Style; style.Legend != "" && style.Sample != scene.Never {
			if styles[style.Legend] == nil {
				names = append(names, style.Legend)
			}
			styles[style.Legend] = append(styles[style.Legend], style)
		}
	}
	x, y := float64(margin), p.bottom+rowHeight/2+gapAbove
	p.printf(`<g fill="none" stroke-linecap="round" stroke-linejoin="round"%s>`+"\n", fontSize(smallSize))
	for _, name := range names {
		need := sampleWidth + sampleGap + textWidth(name, smallSize)
		if x+need > width-margin {
			x, y = margin, y+rowHeight
		}
		p.sample(styles[name], x, y)
		p.text(name, x+sampleWidth+sampleGap, y+nameDrop, scene.Muted, "")
		x += need + entryGap
	}
	p.printf("</g>\n")
	return y + rowHeight/2 + gapBelow
}

// sample shows an entry's first line or sheet, with the glyph that goes with it.
func (p *picture) sample(styles []*scene.Style, x, y float64) {
	line := slices.IndexFunc(styles, func(s *scene.Style) bool { return s.Glyph == "" })
	if line >= 0 {
		style := styles[line]
		p.openGroup(style, min(1, widestSample/max(style.Width, 1)))
		if style.Fill != "" {
			// A parallelogram, from its lower left corner.
			const inset, halfHeight = 4, 5
			p.printf(`<path d="M%s %sh18l4-10h-18Z"/>`+"\n", number(x+inset), number(y+halfHeight))
		} else {
			p.printf(`<path d="M%s %sh26"/>`+"\n", number(x+2), number(y))
		}
		p.printf("</g>\n")
	}
	glyph := slices.IndexFunc(styles, func(s *scene.Style) bool { return s.Glyph != "" && (line < 0 || s.Sample != "") })
	if glyph >= 0 {
		style := styles[glyph]
		p.openGroup(style, 1)
		p.printf(`<path d="%s" transform="translate(%s %s)%s"/>`+"\n</g>\n", cmp.Or(style.Icon, style.Glyph), number(x+sampleWidth/2), number(y), sampleTransforms[style.Sample])
	}
}

var sampleTransforms = map[scene.Sample]string{
	scene.AtTip:    " translate(11 0) rotate(180)",
	scene.Standing: " translate(0 -9) rotate(90) scale(.85)",
}
