// Package svg paints a scene as a still picture.
package svg

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"riglint/internal/picture/scene"
)

// The layout, in pixels.
const (
	width       = 760
	margin      = 20
	padding     = 56  // around the model, for labels and supports
	usualHeight = 520 // at most, for a model with few labels
	leastHeight = 40
	// roomy is the spacing of points from which strokes have their full width.
	roomy = 45
)

// picture is a scene as it is laid out, with one flex and one stress.
type picture struct {
	bytes.Buffer
	*scene.Scene
	layers []scene.Layer
	// at holds each node's pixel, and its depth from 0 (nearest) to 1.
	at []scene.Vec
	// top and bottom bound the drawing, between the heading and the legend.
	top, bottom float64
	// spacing is the scene's in pixels, and weight scales solid strokes.
	spacing, weight float64
	used            map[scene.Colour]bool
}

// Render draws the scene with its chosen flex and stress.
func Render(s *scene.Scene) []byte {
	var flex scene.Flex
	var stress scene.Stress
	if s.Flex >= 0 {
		flex = s.Flexes[s.Flex]
	}
	if s.Stress >= 0 {
		stress = s.Stresses[s.Stress]
	}
	p := &picture{Scene: s, layers: compose(s.Layers, flex.Layers, stress.Layers), used: map[scene.Colour]bool{}}
	p.heading()
	p.fit(flex.Nodes)
	p.printf(`<g clip-path="url(#frame)" fill="none" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	for _, layer := range slices.SortedStableFunc(slices.Values(p.layers), func(a, b scene.Layer) int { return cmp.Compare(a.Z, b.Z) }) {
		p.layer(&layer)
	}
	p.printf("</g>\n")
	p.labels()
	p.triad()
	height := p.legend()
	return p.document(height)
}

// compose lists the layers that there is something to paint of.
func compose(model, flex, stress []scene.Layer) []scene.Layer {
	stressed := map[int]bool{}
	for _, layer := range stress {
		for _, mark := range layer.Marks {
			stressed[mark.Element] = true
		}
	}
	layers := slices.Concat(model, stress, flex)
	for i, layer := range layers {
		if layer.Replaced {
			layers[i].Marks = slices.DeleteFunc(slices.Clone(layer.Marks), func(m scene.Mark) bool { return stressed[m.Element] })
		}
	}
	return slices.DeleteFunc(layers, func(l scene.Layer) bool { return len(l.Marks) == 0 || l.Stroke == "" && l.Fill == "" })
}

// fit projects the nodes, and scales them to show the framed ones and the tips of the arrows.
func (p *picture) fit(tips []scene.Vec) {
	projection := p.Projection()
	low, high := scene.Vec{math.Inf(1), math.Inf(1), math.Inf(1)}, scene.Vec{math.Inf(-1), math.Inf(-1), math.Inf(-1)}
	for i, node := range slices.Concat(p.Nodes, tips) {
		q := projection.Apply(node)
		p.at = append(p.at, q)
		for k := 0; k < 3 && (i < p.Framed || i >= len(p.Nodes)); k++ {
			low[k], high[k] = min(low[k], q[k]), max(high[k], q[k])
		}
	}
	if p.Framed == 0 {
		low, high = scene.Vec{}, scene.Vec{}
	}
	least := p.Spacing / 1000
	room := min(float64(usualHeight+8*max(len(p.Labels)-20, 0)), width)
	scale := min((width-2*padding)/max(high[0]-low[0], least), (room-2*padding)/max(high[1]-low[1], least))
	p.bottom = p.top + math.Round(max((high[1]-low[1])*scale, leastHeight)) + 2*padding
	p.spacing = p.Spacing * scale
	p.weight = min(max(p.spacing/roomy, 0.2), 1)
	for i, q := range p.at {
		p.at[i] = scene.Vec{
			width/2 + (q[0]-(low[0]+high[0])/2)*scale,
			(p.top+p.bottom)/2 + (q[1]-(low[1]+high[1])/2)*scale,
			min(max((q[2]-low[2])/max(high[2]-low[2], p.Spacing), 0), 1),
		}
	}
}

func (p *picture) heading() {
	p.top = margin
	for _, line := range wrap(p.Title, 16, width-2*margin) {
		p.top += 20
		p.text(line, margin, p.top-6, scene.Ink, ` font-size="16" font-weight="600"`)
	}
	for _, line := range wrap(p.Summary, 13, width-2*margin) {
		p.top += 19
		p.text(line, margin, p.top-5, scene.Muted, "")
	}
	p.top += 4
}

// triad shows which way the axes point in a projection.
func (p *picture) triad() {
	if !p.Spatial {
		return
	}
	projection := p.Projection()
	x, y := float64(width-margin-32), float64(margin+30)
	for axis, name := range []string{"x", "y", "z"} {
		dx, dy := projection[0][axis], projection[1][axis]
		p.printf(`<path d="M%s %sl%s %s"%s/>`+"\n", number(x), number(y), number(20*dx), number(20*dy), p.paint(scene.Muted, ""))
		p.text(name, x+28*dx, y+28*dy+3, scene.Muted, ` font-size="11" text-anchor="middle"`)
	}
}

// document puts the root element, which needs the height and the colours, around what has been written.
// The light colours are attributes, so that programs without CSS show them.
func (p *picture) document(height float64) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%d" height="%s" `+
		`viewBox="0 0 %[1]d %[2]s" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13">`+"\n", width, number(height))
	fmt.Fprintf(&b, "<title>%s</title>\n<desc>%s</desc>\n", escape(p.Title), escape(p.Summary))
	background := p.paint("", scene.Paper)
	b.WriteString("<style>@media (prefers-color-scheme: dark) {\n")
	for _, colour := range slices.Sorted(maps.Keys(p.used)) {
		fmt.Fprintf(&b, ".s-%s{stroke:%s} .f-%[1]s{fill:%[2]s}\n", colour, scene.Palette[colour][1])
	}
	b.WriteString("}</style>\n")
	fmt.Fprintf(&b, `<clipPath id="frame"><rect y="%s" width="%d" height="%s"/></clipPath>`+"\n", number(p.top), width, number(p.bottom-p.top))
	fmt.Fprintf(&b, `<rect width="%d" height="%s" rx="8"%s/>`+"\n", width, number(height), background)
	b.Write(p.Bytes())
	b.WriteString("</svg>\n")
	return b.Bytes()
}

func (p *picture) printf(format string, args ...any) { fmt.Fprintf(&p.Buffer, format, args...) }

// paint gives the attributes for a stroke and a fill, either of which may be empty.
func (p *picture) paint(stroke, fill scene.Colour) string {
	var attributes string
	var classes []string
	for _, use := range []struct {
		property string
		colour   scene.Colour
	}{{"stroke", stroke}, {"fill", fill}} {
		if use.colour != "" {
			p.used[use.colour] = true
			attributes += fmt.Sprintf(` %s="%s"`, use.property, scene.Palette[use.colour][0])
			classes = append(classes, use.property[:1]+"-"+string(use.colour))
		}
	}
	return attributes + ` class="` + strings.Join(classes, " ") + `"`
}

func (p *picture) text(text string, x, y float64, colour scene.Colour, attributes string) {
	p.printf(`<text x="%s" y="%s"%s%s>%s</text>`+"\n", number(x), number(y), p.paint("", colour), attributes, escape(text))
}

// number rounds to a tenth of a pixel. The nudge keeps the halves of a symmetric
// model from rounding by the last bit, which differs between processors.
func number(x float64) string {
	return strconv.FormatFloat(math.Floor(x*10+0.5001)/10, 'f', -1, 64)
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

// textWidth estimates, on the wide side, since the reader's font is unknown.
func textWidth(text string, size float64) float64 {
	ems := 0.0
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune("iljtfr.,:;[]() '", r):
			ems += 0.33
		case r >= 0x2e80, strings.ContainsRune("mwMW@", r):
			ems += 0.95
		case unicode.IsUpper(r):
			ems += 0.72
		default:
			ems += 0.58
		}
	}
	return ems * size
}

// wrap breaks text at spaces.
func wrap(text string, size, room float64) []string {
	var lines []string
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
