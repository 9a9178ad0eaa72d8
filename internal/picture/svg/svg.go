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
	// leastWeight keeps the strokes of a dense model visible.
	leastWeight = 0.2
	// Each label past the first fewLabels makes the drawing higher by heightPerLabel, up to a square.
	fewLabels, heightPerLabel = 20, 8
)

// The sizes of type, in pixels.
const titleSize, textSize, smallSize, tinySize = 16, 13, 12, 11

// The last bit of a result differs between processors, and symmetric models put
// many values exactly on a boundary. So before a value is rounded or compared, it is moved
// off the boundary by an amount that is far above that bit and far below a pixel.
const (
	cellNudge    = 1e-4 // in squares of the map of labels
	signNudge    = 1e-6 // in areas, cosines and steps of depth
	bearingNudge = 1e-7 // in pixels, so that leftwards is always +180°
	costNudge    = 1e-9
	roundingHalf = 0.5001
)

func fontSize(size float64) string { return fmt.Sprintf(` font-size="%g"`, size) }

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
	// A model that is level, or one point, still needs a finite scale.
	const leastExtent = 1.0 / 1000 // of the spacing
	least := p.Spacing * leastExtent
	room := min(float64(usualHeight+heightPerLabel*max(len(p.Labels)-fewLabels, 0)), width)
	scale := min((width-2*padding)/max(high[0]-low[0], least), (room-2*padding)/max(high[1]-low[1], least))
	p.bottom = p.top + math.Round(max((high[1]-low[1])*scale, leastHeight)) + 2*padding
	p.spacing = p.Spacing * scale
	p.weight = min(max(p.spacing/roomy, leastWeight), 1)
	for i, q := range p.at {
		p.at[i] = scene.Vec{
			width/2 + (q[0]-(low[0]+high[0])/2)*scale,
			(p.top+p.bottom)/2 + (q[1]-(low[1]+high[1])/2)*scale,
			min(max((q[2]-low[2])/max(high[2]-low[2], p.Spacing), 0), 1),
		}
	}
}

func (p *picture) heading() {
	// Each line has a height, and its baseline is a descent above its foot.
	const titleHeight, titleDescent = 20, 6
	const summaryHeight, summaryDescent = 19, 5
	const gapBelow = 4
	p.top = margin
	for _, line := range wrap(p.Title, titleSize, width-2*margin) {
		p.top += titleHeight
		p.text(line, margin, p.top-titleDescent, scene.Ink, fontSize(titleSize)+` font-weight="600"`)
	}
	for _, line := range wrap(p.Summary, textSize, width-2*margin) {
		p.top += summaryHeight
		p.text(line, margin, p.top-summaryDescent, scene.Muted, "")
	}
	p.top += gapBelow
}

// triad shows which way the axes point in a projection.
func (p *picture) triad() {
	if !p.Spatial {
		return
	}
	projection := p.Projection()
	// It stands in the top right corner, with each name a little past the end of its arm.
	const arm, nameReach, nameDrop = 20, 28, 3
	const x, y = width - margin - 32, margin + 30
	for axis, name := range []string{"x", "y", "z"} {
		dx, dy := projection[0][axis], projection[1][axis]
		p.printf(`<path d="M%s %sl%s %s"%s/>`+"\n", number(x), number(y), number(arm*dx), number(arm*dy), p.paint(scene.Muted, ""))
		p.text(name, x+nameReach*dx, y+nameReach*dy+nameDrop, scene.Muted, fontSize(tinySize)+` text-anchor="middle"`)
	}
}

// document puts the root element, which needs the height and the colours, around what has been written.
// The light colours are attributes, so that programs without CSS show them.
func (p *picture) document(height float64) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%d" height="%s" `+
		`viewBox="0 0 %[1]d %[2]s" role="img" font-family="Helvetica, Arial, sans-serif" font-size="%[3]d">`+"\n", width, number(height), textSize)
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

// number rounds to a tenth of a pixel.
func number(x float64) string {
	const stepsPerPixel = 10
	return strconv.FormatFloat(math.Floor(x*stepsPerPixel+roundingHalf)/stepsPerPixel, 'f', -1, 64)
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

// textWidth estimates, on the wide side, since the reader's font is unknown.
func textWidth(text string, size float64) float64 {
	const narrow, usual, capital, wide = 0.33, 0.58, 0.72, 0.95 // in ems
	const firstEastAsian = 0x2e80
	ems := 0.0
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune("iljtfr.,:;[]() '", r):
			ems += narrow
		case r >= firstEastAsian, strings.ContainsRune("mwMW@", r):
			ems += wide
		case unicode.IsUpper(r):
			ems += capital
		default:
			ems += usual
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
