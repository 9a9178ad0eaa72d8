package svg

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"riglint/internal/picture/scene"
)

// depthSteps is the number of shades that show depth. Each is one path.
const depthSteps = 4

// fadePerStep leaves the farthest shade about half opaque.
const fadePerStep = 0.17

func (p *picture) weightOf(style *scene.Style) float64 {
	if style.Solid {
		return p.weight
	}
	return 1
}

// openGroup starts a group with a style's paint. A glyph is scaled whole, and so has a weight of 1 here.
func (p *picture) openGroup(style *scene.Style, weight float64) {
	p.printf("<g%s", p.paint(style.Stroke, style.Fill))
	if style.Stroke != "" {
		p.printf(` stroke-width="%s"`, number(style.Width*weight))
	}
	if len(style.Dash) > 0 {
		p.printf(` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(style.Dash), "[]"))
	}
	if style.FillAlpha > 0 {
		p.printf(` fill-opacity="%g"`, style.FillAlpha)
	}
	p.printf(">\n")
}

func (p *picture) layer(layer *scene.Layer) {
	weight := p.weightOf(&layer.Style)
	if layer.Glyph != "" {
		p.openGroup(&layer.Style, 1)
		p.glyphs(layer, weight)
	} else {
		p.openGroup(&layer.Style, weight)
		p.paths(layer)
	}
	p.printf("</g>\n")
}

// depthStep is 0 for the nearest marks, and for those that depth does not shade.
func (p *picture) depthStep(style *scene.Style, mark scene.Mark) int {
	if !p.Spatial || !style.Solid || style.Backdrop {
		return 0
	}
	return min(int(p.middle(mark.Nodes)[2]*depthSteps+signNudge), depthSteps-1)
}

func shade(step int) string {
	if step == 0 {
		return ""
	}
	return fmt.Sprintf(` stroke-opacity="%.2f"`, 1-fadePerStep*float64(step))
}

func (p *picture) middle(nodes []int) (at scene.Vec) {
	for _, node := range nodes {
		for k := range at {
			at[k] += p.at[node][k] / float64(len(nodes))
		}
	}
	return at
}

func (p *picture) paths(layer *scene.Layer) {
	var steps [depthSteps]strings.Builder
	for _, mark := range layer.Marks {
		data := p.pathData(mark.Nodes, layer.Fill != "")
		if layer.FillAlpha > 0 {
			// Sheets that overlap should look darker, so each is a path of its own.
			p.printf(`<path d="%s"/>`+"\n", data)
		} else {
			steps[p.depthStep(&layer.Style, mark)].WriteString(data)
		}
	}
	for step := depthSteps - 1; step >= 0; step-- {
		if steps[step].Len() > 0 {
			p.printf(`<path d="%s"%s/>`+"\n", steps[step].String(), shade(step))
		}
	}
}

// pathData winds every polygon one way, so that those of one path add up and do not cancel.
func (p *picture) pathData(nodes []int, closed bool) string {
	if closed && p.area(nodes) < -signNudge {
		nodes = slices.Clone(nodes)
		slices.Reverse(nodes)
	}
	var b strings.Builder
	command := "M"
	for _, node := range nodes {
		b.WriteString(command + number(p.at[node][0]) + " " + number(p.at[node][1]))
		command = "L"
	}
	if closed {
		b.WriteByte('Z')
	}
	return b.String()
}

// area is signed, by the shoelace formula.
func (p *picture) area(nodes []int) float64 {
	area := 0.0
	for i, node := range nodes {
		a, b := p.at[node], p.at[nodes[(i+1)%len(nodes)]]
		area += a[0]*b[1] - a[1]*b[0]
	}
	return area / 2
}

// bearing is the angle from a mark's first node to its second, in radians. A
// second node that lies straight behind the first gives downwards.
func (p *picture) bearing(mark scene.Mark) float64 {
	if len(mark.Nodes) < 2 {
		return 0
	}
	const samePlace = 0.01 // of a pixel
	from, to := p.at[mark.Nodes[0]], p.at[mark.Nodes[1]]
	if math.Hypot(to[0]-from[0], to[1]-from[1]) < samePlace {
		return math.Pi / 2
	}
	return math.Atan2(to[1]-from[1]+bearingNudge, to[0]-from[0])
}

func (p *picture) glyphs(layer *scene.Layer, weight float64) {
	id := fmt.Sprint("g", p.Len())
	p.printf(`<defs><path id="%s" d="%s"`, id, layer.Glyph)
	if weight < 1 {
		p.printf(` transform="scale(%.2f)"`, weight)
	}
	p.printf("/></defs>\n")
	for _, mark := range layer.Marks {
		at := p.at[mark.Nodes[0]]
		p.printf(`<use xlink:href="#%s" transform="translate(%s %s)`, id, number(at[0]), number(at[1]))
		if turn := number(p.bearing(mark) * 180 / math.Pi); turn != "0" {
			p.printf(" rotate(%s)", turn)
		}
		p.printf(`"%s/>`+"\n", shade(p.depthStep(&layer.Style, mark)))
	}
}
