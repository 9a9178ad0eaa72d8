package scene

import (
	"fmt"
	"math"
	"strconv"

	"riglint/internal/constraint"
	"riglint/internal/shape"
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
	f.add(f.stylesOf(glyph).badge, f.nodeFor([]int{operand}))
}

func (f *figure) Badges(glyph *constraint.Glyph, places ...[]int) {
	style := f.stylesOf(glyph).badge
	// The members of a list are each held to its first, so they share that one's badge and number.
	var list string
	if forms := constraint.FormsOf(f.Keyword); forms[0].Lists {
		list = fmt.Sprint(glyph.Legend, f.geometriesAt(places[0]))
	}
	first, isListed := f.tally.lists[list]
	if isListed {
		places = places[1:]
	} else {
		f.tally.pairs[glyph.Legend]++
		first.Text = strconv.Itoa(f.tally.pairs[glyph.Legend])
	}
	for i, operands := range places {
		number := Label{Text: first.Text, Nodes: []int{f.nodeFor(operands)}, Colour: Muted, Legend: glyph.Legend}
		f.add(style, number.Nodes...)
		f.tally.numbers = append(f.tally.numbers, number)
		if i == 0 && list != "" && !isListed {
			f.tally.lists[list] = number
		}
	}
	if isListed {
		f.add(style, first.Nodes...)
	}
}

func (f *figure) geometriesAt(operands []int) (geometries []int) {
	for _, operand := range operands {
		geometries = append(geometries, f.Operands[operand])
	}
	return geometries
}

// nodeFor finds room for a badge: on a line or plane, or beside a curve, a point or the line between two.
func (f *figure) nodeFor(operands []int) int {
	geometries := f.geometriesAt(operands)
	g := geometries[0]
	if shape.Offers(&f.model.Geometries[g], shape.AsSegment) {
		geometries = shape.Ends(&f.model.Geometries[g])
	}
	switch {
	case len(geometries) == 2:
		return f.waitingNode(f.besideLine(pointAt(geometries[0]), pointAt(geometries[1])))
	case f.flats[g] != nil && len(f.curves) > 0:
		// A line of a sketch often runs through points that are not tied to it, which a slot knows nothing of.
		var places []spot
		for _, place := range slotPlaces {
			places = append(places, f.flats[g].at(place[0], place[1]))
		}
		return f.waitingNode(places)
	case f.flats[g] != nil:
		return f.node(f.flats[g].slot())
	case f.rims[g] != nil:
		return f.waitingNode(f.besideRim(f.rims[g]))
	}
	return f.waitingNode(f.besidePlace(pointAt(g)))
}

// Sizes in pixels. A badge keeps others badgeReach from its middle. It stands badgeAside off
// a line, and around a place at one of the badgeRings, of which the first clears a point.
const badgeReach, badgeAside = 9, 16

var badgeRings = []float64{22, 30, 42}

func (b *builder) besidePlace(place spot) (places []spot) {
	const bearings = 12
	// They start straight up or down, away from the middle of the picture, and fan out to both sides by turns.
	outward := -1.0
	if b.seen(place)[1] > 1 {
		outward = 1
	}
	for _, ring := range badgeRings {
		for i := range bearings {
			steps := (i + 1) / 2 * (1 - i%2*2)
			shift := b.offPaper(vector{0, outward * ring}.turned(2 * math.Pi * float64(steps) / bearings))
			places = append(places, func(p poser) vector { return place(p).plus(1, shift) })
		}
	}
	return places
}

// lineStations are fractions of the way along a line, the best first. The middle is for its name.
var lineStations = []float64{0.3, 0.7, 0.4, 0.6, 0.5, 0.2, 0.8}

func (b *builder) besideLine(from, to spot) (places []spot) {
	across := b.across(directionOf(from, to))
	for _, station := range lineStations {
		for _, aside := range []float64{badgeAside, -badgeAside} {
			places = append(places, func(p poser) vector {
				return from(p).times(1-station).plus(station, to(p)).plus(aside*b.pixel, across(p))
			})
		}
	}
	return places
}

func (b *builder) besideRim(r *rim) (places []spot) {
	for _, aside := range []float64{badgeAside, -badgeAside} {
		for _, station := range r.stations() {
			places = append(places, r.off(station, aside*b.pixel))
		}
	}
	return places
}
