package constraint

import (
	"strconv"
	"strings"

	"riglint/internal/shape"
)

// Source gives a constraint as a statement, with its names expanded and without
// its label or value: "distance A A.up", "fix P[2] in x z".
func Source(c *Constraint, geometries []shape.Geometry) string {
	if c.Joint != nil && c.Keyword != c.Joint.Keyword {
		return c.Keyword + " " + c.Joint.Label
	}
	words := []string{c.Keyword}
	operands := AsWritten(c)
	for i, g := range operands {
		if word := wordBefore(c.Keyword, len(operands)); word != "" && i == len(operands)-1 {
			words = append(words, word)
		}
		words = append(words, geometries[g].Name)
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
	const letters = "xyzw"
	if axis < len(letters) {
		return letters[axis : axis+1]
	}
	return "x" + strconv.Itoa(axis+1)
}
