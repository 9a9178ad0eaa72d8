package describe

import (
	"fmt"

	"riglint/analysis"
	"riglint/internal/words"
)

// Weakness says how near the model is to gaining a flex.
func (d *Describer) Weakness(weakness analysis.Weakness) string {
	if weakness.Unresolved {
		return fmt.Sprintf("the part that holds %s is too close to singular for its flexes to be counted with certainty",
			d.model.Geometries[weakness.Lead].Name)
	}
	moving := d.Geometries(d.Named(weakness.Moving), words.MostNamed)
	if weakness.WithinRounding {
		return fmt.Sprintf("a change within the rounding of the written numbers would let %s flex", moving)
	}
	return fmt.Sprintf("moving the %s by about %s, or %s of a typical length, would let %s flex",
		d.Pieces(), words.Roughly(weakness.Distance), words.Percent(weakness.Fraction), moving)
}
