package constraint

import (
	"slices"

	"riglint/internal/shape"
)

// Preference is how readily a form is offered to stop a motion. A draughtsman would add a higher one first.
type Preference uint8

// The preferences.
const (
	// NoBrace is never offered.
	NoBrace Preference = iota
	// AsDiagonal is a size between any two geometries. Such a form must mean its own kind without being decided.
	AsDiagonal
	// AsTouch is offered in place of a diagonal that is all but zero.
	AsTouch
	// AsSide is the size of something that is drawn.
	AsSide
	// AsSketched is a relation without a value, which is offered only where the drawing all but shows it.
	AsSketched
	// AsRadius is the size of a circle.
	AsRadius
)

// Diagonals lists the sizes between two geometries that may be offered to stop
// a motion. One that needs a shift comes with each of the given shifts.
func Diagonals(g, h int, geometries []shape.Geometry, shifts [][]int) (braces []Constraint) {
	for _, keyword := range Keywords() {
		for _, f := range FormsOf(keyword) {
			c := Constraint{Kind: f.kind.ID, Keyword: keyword, Operands: []int{g, h}}
			if !f.fits(c.Operands, geometries) {
				slices.Reverse(c.Operands)
			}
			switch {
			case f.Brace != AsDiagonal || !f.fits(c.Operands, geometries):
			case f.Suffix == Shifted:
				for _, c.Shift = range shifts {
					braces = append(braces, c)
				}
			case g != h:
				lineFirst(&c, geometries)
				c.Swapped = false
				braces = append(braces, c)
			}
		}
	}
	return braces
}

// Braces lists the constraints of one preference above AsDiagonal that these operands can take, decided.
func (d *Drawing) Braces(preference Preference, operands ...int) (braces []Constraint) {
	for _, keyword := range Keywords() {
		for _, f := range FormsOf(keyword) {
			if f.Brace != preference || !f.fits(operands, d.Geometries) {
				continue
			}
			c := Constraint{Keyword: keyword, Operands: slices.Clone(operands), Stated: f.Value == NoQuantity}
			if d.Decide(&c, f, false) == nil {
				braces = append(braces, c)
			}
		}
	}
	return braces
}
