package svg

import (
	"cmp"
	"slices"

	"riglint/internal/picture/scene"
)

// legend writes an entry for each named style in the picture, and returns the picture's height.
func (p *picture) legend() float64 {
	const sample, gap, rowHeight = 30, 16, 26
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
	x, y := float64(margin), p.bottom+rowHeight/2+4
	p.printf(`<g fill="none" stroke-linecap="round" stroke-linejoin="round" font-size="12">` + "\n")
	for _, name := range names {
		need := sample + 7 + textWidth(name, 12)
		if x+need > width-margin {
			x, y = margin, y+rowHeight
		}
		p.sample(styles[name], x, y)
		p.text(name, x+sample+7, y+4, scene.Muted, "")
		x += need + gap
	}
	p.printf("</g>\n")
	return y + rowHeight/2 + 10
}

// sample shows an entry's first line or sheet, with the glyph that goes with it.
func (p *picture) sample(styles []*scene.Style, x, y float64) {
	line := slices.IndexFunc(styles, func(s *scene.Style) bool { return s.Glyph == "" })
	if line >= 0 {
		style := styles[line]
		p.openGroup(style, min(1, 9/max(style.Width, 1)))
		if style.Fill != "" {
			p.printf(`<path d="M%s %sh18l4-10h-18Z"/>`+"\n", number(x+4), number(y+5))
		} else {
			p.printf(`<path d="M%s %sh26"/>`+"\n", number(x+2), number(y))
		}
		p.printf("</g>\n")
	}
	glyph := slices.IndexFunc(styles, func(s *scene.Style) bool { return s.Glyph != "" && (line < 0 || s.Sample != "") })
	if glyph >= 0 {
		style := styles[glyph]
		p.openGroup(style, 1)
		p.printf(`<path d="%s" transform="translate(%s %s)%s"/>`+"\n</g>\n", cmp.Or(style.Icon, style.Glyph), number(x+15), number(y), sampleTransforms[style.Sample])
	}
}

var sampleTransforms = map[scene.Sample]string{
	scene.AtTip:    " translate(11 0) rotate(180)",
	scene.Standing: " translate(0 -9) rotate(90) scale(.85)",
}
