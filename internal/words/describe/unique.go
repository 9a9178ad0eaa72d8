package describe

import (
	"riglint/analysis"
	"riglint/internal/words"
)

// WhyShapes gives the reason for an answer on uniqueness.
func (d *Describer) WhyShapes(u analysis.Uniqueness) string {
	switch u.Reason {
	case analysis.OneShape:
		return "these lengths allow only one shape"
	case analysis.Flexible:
		return "the model can move whatever the dimensions"
	case analysis.Flips:
		return d.Geometries(u.Side, words.MostNamed) + " can flip across " + d.Geometries(u.Across, words.MostNoted)
	case analysis.EssentialBars:
		if len(u.Bars) == 1 {
			return "removing " + d.Constraint(u.Bars[0]) + " frees the model"
		}
		return "removing any one of " + words.List(u.Bars, words.MostNamed, d.Constraint) + " frees the model"
	case analysis.StressRank:
		return "a second shape exists, since no self-stress has a stress matrix of full rank"
	case analysis.NecessaryOnly:
		return "it meets the necessary conditions for directions and lengths, which are not known to be enough"
	case analysis.TooCostly:
		return "the model is too large"
	}
	return "no test covers this mix of geometry and constraints"
}
