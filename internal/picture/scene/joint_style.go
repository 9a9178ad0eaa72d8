package scene

import "riglint/internal/constraint"

const bodyLegend = "body"

// linkStyle paints a link as a pale bar within a dark rim. A plate is clear, so that it hides no other link.
type linkStyle struct{ rim, core, plate *Style }

// Layers of one depth are painted in the order they began, so links of two colours cross without merging.
var linkStyles = func() (styles [len(tintStyles)]linkStyle) {
	for i := range styles {
		tint := tintStyles[i].Fill
		styles[i] = linkStyle{
			rim:   &Style{Z: zGhost, Stroke: Muted, Width: 10, Solid: true, Sample: Never, Legend: bodyLegend},
			core:  &Style{Z: zGhost, Stroke: tint, Width: 7.4, Solid: true, Sample: Never, Legend: bodyLegend},
			plate: &Style{Z: zTint, Stroke: Muted, Fill: tint, FillAlpha: 0.7, Width: 1, Solid: true, Sample: Never, Legend: bodyLegend},
		}
	}
	return styles
}()

var (
	// linkIcon paints only in the legend, whose samples cannot show a core within a rim.
	linkIcon = &Style{Z: zGhost, Stroke: Muted, Fill: tintStyles[0].Fill, Width: 1.3, Glyph: "M0 0", Legend: bodyLegend,
		Icon: "M-9-4.4H9a4.4 4.4 0 0 1 0 8.8H-9a4.4 4.4 0 0 1 0-8.8Z"}
	// linkSpine is too fine to see. It keeps labels off a bar, which is otherwise part of the backdrop.
	linkSpine   = &Style{Z: zLeader, Stroke: Paper, Width: 0.01, Sample: Never, Legend: bodyLegend}
	groundStyle = &Style{Z: zSupport, Stroke: Ink, Fill: faint, Width: 1.4, Reach: 15, Offset: 17, Solid: true, Sample: Standing, Legend: "ground",
		Glyph: "M0 0L23 11V-11ZM23-16V16M23-12l6-4M23-5l6-4M23 2l6-4M23 9l6-4M23 16l6-4", Icon: pinStyle.Glyph}
	groundLine = &Style{Z: zTint, Stroke: faint, Width: 1.6, Dash: []float64{6, 5}, Sample: Never, Legend: groundStyle.Legend}

	railStyle  = &Style{Z: zBar, Stroke: Ink, Width: 2.2, Solid: true}
	slideSheet = planeStyle.named("")
	jointAxis  = &Style{Z: zLine, Stroke: Muted, Width: 0.9, Dash: []float64{8, 3, 1, 3}, Solid: true}
)

// symbolReach is the radius, in pixels, that labels keep clear of a joint's symbol.
const symbolReach = 19

// symbolStyle gives the same style each time, since a layer is known by its style's address.
func (b *builder) symbolStyle(symbol *constraint.Symbol, s *seat) *Style {
	if style := b.symbols[symbol]; style != nil {
		return style
	}
	const stroke = 1.6
	style := &Style{
		Z: zBadge, Stroke: Ink, Fill: Paper, Width: stroke, Glyph: symbol.Path, Icon: symbol.Icon, Reach: symbolReach,
		Solid: true, Legend: constraint.PairingOf(s.Keyword).Noun,
	}
	if !b.Spatial && symbol.InPlane != "" {
		style.Glyph, style.Icon = symbol.InPlane, ""
	}
	if len(s.shifts) > 0 {
		// A block lies under the pin that it carries.
		style.Z = zCasing
	}
	if symbol.Dark {
		style.Fill = Ink
	}
	b.symbols[symbol] = style
	return style
}
