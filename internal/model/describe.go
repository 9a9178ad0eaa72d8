package model

import (
	"strconv"
	"strings"
)

// Describe gives constraint c as source, with its names expanded and without
// its label or value: "distance A A.up", "fix P[2] in x z".
func (m *Model) Describe(c int) string { return m.Source(&m.Constraints[c]) }

// Source is Describe for a constraint that need not be one of the model's own.
func (m *Model) Source(c *Constraint) string {
	words := []string{c.Keyword}
	for i := range c.Operands {
		if c.Swapped {
			i = 1 - i
		}
		words = append(words, m.Geometries[c.Operands[i]].Name)
	}
	if len(c.Axes) > 0 {
		words = append(words, "in")
	}
	for _, axis := range c.Axes {
		words = append(words, AxisName(axis))
	}
	return strings.Join(words, " ") + shiftSource(c.Shift)
}

func shiftSource(shift []int) string {
	steps := make([]string, len(shift))
	for i, step := range shift {
		steps[i] = strconv.Itoa(step)
	}
	switch len(steps) {
	case 0:
		return ""
	case 1:
		return "@" + steps[0]
	}
	return "@(" + strings.Join(steps, ", ") + ")"
}

// AxisName is the name of a coordinate, counted from 0: x, y, z, w, x5, x6 and so on.
func AxisName(axis int) string {
	if axis < 4 {
		return "xyzw"[axis : axis+1]
	}
	return "x" + strconv.Itoa(axis+1)
}
