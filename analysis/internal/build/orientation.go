package build

import (
	"math"

	"riglint/internal/model"
)

// decideOther decides any constraint but a distance.
func (d *decider) decideOther(c *model.Constraint) bool {
	if !d.areDistinct(c) {
		return false
	}
	switch c.Keyword {
	case "fix":
		return d.decideFix(c)
	case "direction", "horizontal", "vertical":
		return d.decideDirection(c)
	case "on":
		return d.decideOn(c)
	}
	if len(c.Operands) == 3 {
		return d.decideCorner(c)
	}
	return d.decideAngle(c)
}

func (d *decider) decideFix(c *model.Constraint) bool {
	if c.Kind = model.Fix; c.Axes == nil {
		return true
	}
	c.Kind = model.FixAxes
	return d.arePoints(c) || d.fail(axesNeedPoint, c.Span, d.operand(c, 0).Name, d.noun(c.Operands[0]))
}

func (d *decider) decideOn(c *model.Constraint) bool {
	c.Relation = true
	switch d.order(c) {
	case pointPlane:
		c.Kind = model.HyperplaneOffset
	case pointLine:
		c.Kind = model.PointOnLine
	case linePlane:
		c.Kind = model.LineOnPlane
	default:
		return d.reject(c)
	}
	return true
}

func (d *decider) decideDirection(c *model.Constraint) bool {
	if c.Keyword != "direction" {
		if d.model.Dim != 2 {
			d.wrongDim(levelNotInPlane, c.Span, c.Keyword, d.model.Dim)
			return false
		}
		if c.Vector = []float64{1, 0}; c.Keyword == "vertical" {
			c.Vector = []float64{0, 1}
		}
	}
	switch {
	case len(c.Operands) == 2 && d.arePoints(c):
		c.Kind = model.PointDirection
		return c.Stated || d.areApart(c, c.Operands[0], c.Operands[1])
	case len(c.Operands) == 1 && d.noun(c.Operands[0]) == "line":
		c.Kind = model.LineDirection
		return true
	}
	return d.reject(c)
}

func (d *decider) decideCorner(c *model.Constraint) bool {
	c.Kind = model.CornerAngle
	switch a, b, e := c.Operands[0], c.Operands[1], c.Operands[2]; {
	case !d.arePoints(c):
		return d.reject(c)
	case d.model.Dim == 1:
		return d.fail(angleOnAxis, c.Span)
	case !d.areApart(c, a, b) || !d.areApart(c, b, e):
		return false
	case d.model.Dim == 2:
		return true
	}
	fromStraight := min(c.Value, 180-c.Value) * degree
	if !c.Stated {
		corner := d.operand(c, 1).At
		fromStraight = acuteAngle(difference(d.operand(c, 0).At, corner), unit(difference(d.operand(c, 2).At, corner)))
	}
	return fromStraight > d.tolerance.angle || d.fail(straightAngle, c.Span, d.operand(c, 1).Name)
}

// decideAngle decides "angle", "parallel" and "perpendicular" between two lines or hyperplanes.
func (d *decider) decideAngle(c *model.Constraint) bool {
	shapes := d.order(c)
	if shapes[0] == model.Point {
		return d.reject(c)
	}
	if c.Keyword == "perpendicular" {
		c.Value = 90
	}
	alike := shapes != linePlane
	angle := min(c.Value, 180-c.Value) * degree
	if !c.Stated {
		if angle = acuteAngle(d.operand(c, 0).Axis, d.operand(c, 1).Axis); !alike {
			angle = math.Pi/2 - angle
		}
	}
	c.Kind = model.AxisAngle
	switch isAngle := c.Keyword == "angle"; {
	case angle == 0 || isAngle && angle <= d.tolerance.angle:
		if c.Value, c.Relation = 0, true; alike {
			c.Kind = model.AxesAligned
		}
		d.parallels.link(c.Operands[0], c.Operands[1], alike, len(d.model.Geometries))
	case !alike && (!isAngle || math.Pi/2-angle <= d.tolerance.angle):
		c.Kind, c.Value, c.Relation = model.AxesAligned, 90, true
	case d.model.Dim == 1:
		return d.fail(angleOnAxis, c.Span)
	}
	return true
}
