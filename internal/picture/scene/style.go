package scene

import "fmt"

// Colour is a role in the Palette. The empty one is no paint.
type Colour string

// The colours.
const (
	Paper     Colour = "paper"
	Ink       Colour = "ink"
	Muted     Colour = "muted"
	faint     Colour = "faint"
	sheet     Colour = "sheet"
	pulled    Colour = "pulled"
	pushed    Colour = "pushed"
	moving    Colour = "moving"
	mirrored  Colour = "mirrored"
	mirrorRim Colour = "mirror-rim"
	spare     Colour = "spare"
	spareGlow Colour = "spare-glow"
	fault     Colour = "fault"
	faultGlow Colour = "fault-glow"
)

// Palette gives each colour on a light and on a dark background. The hues follow
// Okabe and Ito's set for colour-blind readers, and no meaning rests on hue alone.
var Palette = map[Colour][2]string{
	Paper:     {"#ffffff", "#16191e"},
	Ink:       {"#23282f", "#e4e8ee"},
	Muted:     {"#5b6470", "#a2acb9"},
	faint:     {"#c9ced6", "#3f4651"},
	sheet:     {"#52708f", "#8fb0d1"},
	pulled:    {"#0072b2", "#56b4e9"},
	pushed:    {"#c85200", "#ff8f4d"},
	moving:    {"#007f5c", "#2fd3a0"},
	mirrored:  {"#9c4f8b", "#dd9ccb"},
	mirrorRim: {"#dcbfd6", "#624a5e"},
	spare:     {"#805d00", "#f0d152"},
	spareGlow: {"#fbe27a", "#6b5a14"},
	fault:     {"#b3123f", "#ff8fa8"},
	faultGlow: {"#fbbccb", "#7a2339"},
	"tint-0":  {"#e3ecf6", "#222e3d"},
	"tint-1":  {"#f7ecdc", "#372f23"},
	"tint-2":  {"#e1f1e6", "#20332a"},
	"tint-3":  {"#f1e6f3", "#33283a"},
	"cursor":  {"#7cc4ff", "#2a7fd0"},
}

// Style says how marks are painted. Sizes are in pixels.
type Style struct {
	// Z orders the layers, from the back.
	Z      int       `json:"z"`
	Stroke Colour    `json:"stroke,omitempty"`
	Fill   Colour    `json:"fill,omitempty"`
	Width  float64   `json:"width"`
	Dash   []float64 `json:"dash,omitempty"`
	// FillAlpha is the opacity of the fill, where it is not opaque.
	FillAlpha float64 `json:"fillAlpha,omitempty"`
	// Glyph is SVG path data about the origin. Turned, its +x points at the second node.
	Glyph string `json:"glyph,omitempty"`
	// Reach is the radius that labels keep clear, about a spot Offset along the glyph's x.
	Reach  float64 `json:"reach,omitempty"`
	Offset float64 `json:"offset,omitempty"`
	// Solid marks grow finer in a crowded picture, and paler with depth.
	Solid bool `json:"solid,omitempty"`
	// Replaced marks give way to those of a stress, and Still ones are hidden during a motion.
	Replaced bool `json:"replaced,omitempty"`
	Still    bool `json:"still,omitempty"`
	// Backdrop marks lie behind the model, and labels may cover them. Their depth sets it.
	Backdrop bool `json:"backdrop,omitempty"`
	// Legend names the style. Styles of one name share an entry, which shows the first.
	Legend string `json:"legend,omitempty"`
	Sample Sample `json:"sample,omitempty"`
	// Icon stands in the legend for a glyph that is too large for it.
	Icon string `json:"icon,omitempty"`
}

// Sample is how the legend shows a style. Without one, a glyph is shown only where its entry has no line.
type Sample string

// The samples.
const (
	AtTip    Sample = "tip"
	AtMiddle Sample = "middle"
	Standing Sample = "standing"
	Never    Sample = "never"
)

// The depths of the layers. Those before zLeader are the backdrop.
const (
	zTint = iota
	zGhost
	zSheet
	zGlow
	zLeader
	zLine
	zNote
	zBar
	zStress
	zSupport
	zCasing
	zArrow
	zBadge
	zPoint
)

func circle(r float64) string { return circleAt(0, r) }

func circleAt(x, r float64) string {
	return fmt.Sprintf("M%g 0a%[2]g %[2]g 0 1 0 %[3]g 0a%[2]g %[2]g 0 1 0 %[4]g 0Z", x-r, r, 2*r, -2*r)
}

// badge is a small tile that carries a sign.
func badge(sign, legend string) *Style {
	const stroke = 1.2
	const tile = "M-5-7.5H5q2.5 0 2.5 2.5V5q0 2.5-2.5 2.5H-5q-2.5 0-2.5-2.5V-5q0-2.5 2.5-2.5Z"
	return &Style{Z: zBadge, Stroke: Muted, Fill: Paper, Width: stroke, Glyph: tile + sign, Reach: badgeReach, Sample: AtMiddle, Legend: legend}
}

var (
	pointStyle  = &Style{Z: zPoint, Stroke: Ink, Fill: Paper, Width: 1.8, Glyph: circle(3.8), Reach: 5, Solid: true, Legend: "point"}
	lineStyle   = &Style{Z: zLine, Stroke: sheet, Width: 1.3, Legend: "line"}
	planeStyle  = &Style{Z: zSheet, Stroke: sheet, Fill: sheet, FillAlpha: 0.11, Width: 0.8, Legend: "plane"}
	faceStyle   = &Style{Z: zSheet, Fill: sheet, FillAlpha: planeStyle.FillAlpha, Legend: planeStyle.Legend}
	hyperStyle  = planeStyle.named("hyperplane")
	barStyle    = &Style{Z: zBar, Stroke: Ink, Width: 2.2, Solid: true, Replaced: true, Legend: "distance"}
	offsetStyle = &Style{Z: zBar, Stroke: Ink, Width: 1.2, Replaced: true, Legend: "distance to a line or plane"}
	offsetHead  = &Style{Z: zSupport, Fill: Ink, Glyph: "M0 0L9 3V-3Z", Sample: AtTip, Legend: offsetStyle.Legend}
	onStyle     = &Style{Z: zNote, Stroke: sheet, Width: 1.3, Glyph: circle(7.5), Reach: 9, Solid: true, Legend: "on"}
	angleStyle  = &Style{Z: zNote, Stroke: Ink, Width: 1.2, Legend: "angle"}
	leaderStyle = &Style{Z: zLeader, Stroke: Muted, Width: 1, Dash: []float64{1, 4}}
	aimStyle    = &Style{Z: zNote, Stroke: Muted, Width: 1.4, Dash: []float64{7, 4}, Legend: "direction"}
	aimHead     = &Style{Z: zBadge, Stroke: Ink, Width: 1.6, Glyph: "M-7-5L-1 0-7 5M0-5L6 0 0 5", Reach: 8, Sample: AtMiddle, Legend: aimStyle.Legend}
	// unseenStyle is for a constraint that another mark shows, so that it can still light up.
	unseenStyle = &Style{Z: zNote, Glyph: circle(7.5)}

	outlineStyle   = &Style{Z: zBar, Stroke: Ink, Width: 2.2, Solid: true, Legend: "outline"}
	dimensionStyle = &Style{Z: zNote, Stroke: Muted, Width: 1, Legend: "dimension"}
	// lengthStyle is a dimension between two points, which can show a force as a bar does.
	lengthStyle    = &Style{Z: zNote, Stroke: Muted, Width: 1, Replaced: true, Legend: dimensionStyle.Legend}
	dimensionHead  = &Style{Z: zSupport, Fill: Muted, Glyph: "M0 0L10 2.6V-2.6Z", Sample: AtTip, Legend: dimensionStyle.Legend}
	outerHead      = &Style{Z: zSupport, Fill: Muted, Glyph: "M0 0L-10 2.6V-2.6Z", Sample: Never, Legend: dimensionStyle.Legend}
	extensionStyle = &Style{Z: zLeader, Stroke: Muted, Width: 0.6, Sample: Never, Legend: dimensionStyle.Legend}

	meetingBadge = badge("M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5", "no distance apart")

	pinStyle = &Style{Z: zSupport, Stroke: Ink, Fill: Paper, Width: 1.4, Reach: 13, Offset: 12, Sample: Standing, Legend: "fixed",
		Glyph: "M0 0L15 8V-8ZM15-12V12M15-9l5-4M15-3l5-4M15 3l5-4M15 9l5-4"}
	rollerStyle = &Style{Z: zSupport, Stroke: Ink, Fill: Paper, Width: 1.4, Reach: 13, Offset: 12, Sample: Standing, Legend: "fixed in one axis",
		Glyph: "M0 0L15 7.5V-7.5ZM19.5-11V11"}

	ghostBar   = &Style{Z: zGhost, Stroke: faint, Width: 1.6, Legend: "neighbouring copies"}
	ghostPoint = &Style{Z: zGhost, Stroke: faint, Fill: faint, Width: 1, Glyph: circle(2.6), Legend: ghostBar.Legend}
	farPoint   = &Style{Z: zPoint, Stroke: Muted, Fill: Paper, Width: 1.2, Glyph: circle(3), Reach: 4, Solid: true}
	cellStyle  = &Style{Z: zSheet, Stroke: sheet, Width: 1, Dash: []float64{4, 4}, Legend: "cell"}
	apexStyle  = &Style{Z: zNote, Stroke: sheet, Width: 1.4, Glyph: "M-7 0H7M0-7V7", Reach: 8, Legend: "centre of the cone"}

	mirrorLine  = &Style{Z: zSheet, Stroke: mirrored, Width: 1.1, Dash: []float64{12, 4, 1.5, 4}, Still: true, Legend: "mirror"}
	mirrorPlane = &Style{Z: zSheet, Stroke: mirrorRim, Fill: mirrored, FillAlpha: 0.05, Width: 1, Still: true, Legend: "mirror"}
	axisStyle   = &Style{Z: zLine, Stroke: mirrored, Width: 1.3, Dash: []float64{5, 3}, Still: true, Legend: "axis of rotation"}
	turnStyle   = &Style{Z: zNote, Fill: mirrored, Glyph: "M0-6L5 0 0 6-5 0Z", Reach: 7, Still: true, Legend: "centre of rotation"}

	// The casing parts an arrow from a bar that it runs along.
	arrowCasing = &Style{Z: zCasing, Stroke: Paper, Width: 5, Still: true, Legend: "flex", Sample: Never}
	arrowStyle  = &Style{Z: zArrow, Stroke: moving, Width: 2.2, Still: true, Legend: "flex"}
	arrowHead   = &Style{Z: zArrow, Fill: moving, Glyph: "M-3 0L9 5V-5Z", Reach: 7, Still: true, Sample: AtTip, Legend: arrowStyle.Legend}
	trailStyle  = &Style{Z: zSheet, Stroke: moving, Width: 1.2, Dash: []float64{1, 4}, Legend: "traced path"}
)

func (s Style) named(legend string) *Style {
	s.Legend = legend
	return &s
}

var tintStyles = func() (styles [4]*Style) {
	for i := range styles {
		colour := Colour(fmt.Sprint("tint-", i))
		styles[i] = &Style{Z: zTint, Stroke: colour, Fill: colour, Width: 20, Solid: true, Legend: "rigid part"}
	}
	return styles
}()

// emphasis is drawn along a constraint's lines, and around its glyphs, supports and joint symbols.
type emphasis struct {
	line, spot, support, symbol *Style
	// word goes before the constraint's label, in the colour text.
	word string
	text Colour
}

// iconRadius is that of a disc in the legend, in pixels.
const iconRadius = 8

// newGlow is a highlighter's stroke.
func newGlow(colour, text Colour, width float64, word, legend string) *emphasis {
	// In pixels: the discs that lie behind a badge and behind a support, which stands off its point.
	const badgeRadius, symbolRadius = 7, 12
	const supportOffset, supportRadius = 10, 12
	spot := func(glyph string) *Style {
		return &Style{Z: zGlow, Fill: colour, Glyph: glyph, Icon: circle(iconRadius), Legend: legend}
	}
	line := &Style{Z: zGlow, Stroke: colour, Width: width, Legend: legend}
	return &emphasis{
		line: line, spot: spot(circle(width/2 + badgeRadius)), support: spot(circleAt(supportOffset, width/2+supportRadius)),
		symbol: spot(circle(width/2 + symbolRadius)), word: word, text: text,
	}
}

var (
	redundantGlow = newGlow(spareGlow, spare, 13, "redundant", "redundant")
	partlyGlow    = newGlow(spareGlow, spare, 13, "partly redundant", "redundant")
	blockingGlow  = newGlow(spareGlow, spare, 13, "dependent", "dependent, but stops a flex")
	weakGlow      = newGlow(spareGlow, spare, 13, "nearly a flex", "nearly a flex")
	conflictGlow  = newGlow(faultGlow, fault, 15, "conflict", "in conflict")
	involvedGlow  = newGlow(faultGlow, fault, 8, "", "in conflict")
)

// forceSteps is the number of widths that show the size of a force.
const forceSteps = 3

// Tension is dashed and compression solid, as ties and struts are usually drawn.
var tensionStyles, compressionStyles = func() (tension, compression [forceSteps]*Style) {
	for step := range forceSteps {
		width := 1.8 + 0.8*float64(step)
		tension[step] = &Style{Z: zStress, Stroke: pulled, Width: width, Dash: []float64{9, 3 + width}, Solid: true, Legend: "tension"}
		compression[step] = &Style{Z: zStress, Stroke: pushed, Width: 3.2 + 1.1*float64(step), Solid: true, Legend: "compression"}
	}
	return tension, compression
}()

// stressed marks the members of a self-stress that carry neither tension nor compression.
var stressed = func() *emphasis {
	dots := func(glyph string) *Style {
		return &Style{Z: zStress, Stroke: pushed, Width: 2, Dash: []float64{0.1, 4.5}, Glyph: glyph, Icon: circle(iconRadius), Legend: "in the self-stress"}
	}
	line := dots("")
	line.Width = 4
	line.Dash = []float64{0.1, 7}
	return &emphasis{line: line, spot: dots(circle(12)), support: dots(circleAt(10, 18)), symbol: dots(circle(20))}
}()
