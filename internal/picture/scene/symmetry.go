package scene

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// More mirrors or axes than these would bury the model, and one of each kind stands for the rest.
const (
	mostMirrorLines  = 8
	mostMirrorPlanes = 3
	mostAxes         = 4
)

// How far symmetry elements stick out, chosen by eye.
const (
	// overhang is that of a mirror line, as a share of the model's size.
	overhang = 0.08
	// Those of an axis and of a square mirror plane are multiples of it.
	axisOverhangs, planeOverhangs = 1.6, 0.7
	discOverhang                  = overhang / 2
	// discCorners is enough for a polygon to look round.
	discCorners = 48
)

// addSymmetry draws the mirrors and the axes of the point group, if the analysis can tell them.
func (b *builder) addSymmetry(ctx context.Context) {
	group, err := b.facts.PointGroup(ctx)
	if err != nil || group == nil || len(b.rest) < 2 {
		return
	}
	centre := b.vector(group.Centre)

	mirrors := group.Mirrors()
	style, most := mirrorLine, mostMirrorLines
	if b.Spatial {
		style, most = mirrorPlane, mostMirrorPlanes
	}
	chosen, style := representatives(len(mirrors), most, style, func(i int) int { return mirrors[i].Class })
	for _, i := range chosen {
		b.addMirror(style, centre, b.vector(mirrors[i].Normal))
	}

	axes := group.Axes()
	chosen, style = representatives(len(axes), mostAxes, axisStyle, func(i int) int { return axes[i].Class })
	for _, i := range chosen {
		var node int
		legend := turnStyle.Legend
		if b.Spatial {
			direction := b.vector(axes[i].Direction)
			low, high := b.reach(centre, direction, axisOverhangs)
			node = b.fixedNode(centre.plus(high, direction))
			legend = style.Legend
			b.mark(style, -1, b.fixedNode(centre.plus(low, direction)), node)
		} else {
			node = b.fixedNode(centre)
			b.mark(turnStyle, -1, node)
		}
		b.Labels = append(b.Labels, Label{Text: fmt.Sprintf("%d-fold", axes[i].Order), Nodes: []int{node}, Colour: mirrored, Still: true, Legend: legend})
	}
}

// representatives picks all of a few symmetry elements, and of many the first of each class. The legend says which.
func representatives(count, most int, style *Style, class func(int) int) ([]int, *Style) {
	var chosen []int
	for i := range count {
		if count <= most || !slices.ContainsFunc(chosen, func(j int) bool { return class(i) == class(j) }) {
			chosen = append(chosen, i)
		}
	}
	if len(chosen) < count {
		style = style.named(fmt.Sprintf("%s (%d of %d)", style.Legend, len(chosen), count))
	}
	return chosen, style
}

func (b *builder) addMirror(style *Style, centre, normal vector) {
	if !b.Spatial {
		along := normal.turned(math.Pi / 2)
		low, high := b.reach(centre, along, 1)
		b.mark(style, -1, b.fixedNode(centre.plus(low, along)), b.fixedNode(centre.plus(high, along)))
		return
	}
	u, v := tangents(normal, axisVector(3, 2))
	lowU, highU := b.reach(centre, u, planeOverhangs)
	lowV, highV := b.reach(centre, v, planeOverhangs)
	// A round model is better served by a disc, which has no corners to stick out.
	radius := 0.0
	for _, at := range b.outline() {
		radius = max(radius, at.minus(centre).without(normal).length()+discOverhang*b.size)
	}
	if math.Pi*radius*radius < (highU-lowU)*(highV-lowV) {
		rim := make([]int, discCorners)
		for i := range rim {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(rim)))
			rim[i] = b.fixedNode(centre.plus(radius*cos, u).plus(radius*sin, v))
		}
		b.mark(style, -1, rim...)
		return
	}
	corner := func(s, t float64) int { return b.fixedNode(centre.plus(s, u).plus(t, v)) }
	b.mark(style, -1, corner(lowU, lowV), corner(highU, lowV), corner(highU, highV), corner(lowU, highV))
}

// outline is the model's points and rims, or without any the ends of its lines and planes.
func (b *builder) outline() (positions []vector) {
	for node, at := range b.Nodes {
		if node < b.points || b.points == 0 && b.bearsArrow[node] {
			positions = append(positions, b.vector(at[:]))
		}
	}
	for g := range b.rims {
		for _, node := range b.curves[g] {
			positions = append(positions, b.vector(b.Nodes[node][:]))
		}
	}
	return positions
}

// reach is the range of the model along a direction from a centre, and some overhangs more.
func (b *builder) reach(centre, direction vector, overhangs float64) (low, high float64) {
	for _, at := range b.outline() {
		along := at.minus(centre).dot(direction)
		low, high = min(low, along), max(high, along)
	}
	return low - overhang*overhangs*b.size, high + overhang*overhangs*b.size
}
