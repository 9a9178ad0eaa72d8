package fix

import (
	"context"
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
)

// toleranceTries is how many round numbers are tried, from the digits' own
// accuracy up. A point is off by more than one coordinate is, and a length by two points.
const toleranceTries = 3

// roundDigits times a power of ten are the round numbers.
var roundDigits = []float64{1, 2, 5}

// Tolerance states the accuracy that the file's digits call for, if the model is
// then judged at the singular position that a weakness is near.
func (f *Fixer) Tolerance(ctx context.Context, weakness analysis.Weakness) []Fix {
	// A tolerance under the default may still help, since only a stated one is allowed in full at a fold.
	allowed := weakness.Tolerance == 0 || f.model.ToleranceStated && weakness.Tolerance <= f.model.Tolerance
	if allowed || !f.isWhole() || !f.IsSmall() {
		return nil
	}
	for _, value := range roundNumbersFrom(weakness.Tolerance)[:toleranceTries] {
		edits := []Edit{f.stateTolerance(value)}
		after, err := f.tried(ctx, edits)
		if err != nil {
			return nil
		}
		remains := func(w analysis.Weakness) bool { return slices.Contains(w.Moving, weakness.Lead) }
		if after.isWhole() && freedomsLeft(after) > freedomsLeft(f) && !slices.ContainsFunc(after.facts.Weaknesses, remains) {
			return []Fix{{Title: "State tolerance " + value + ", to judge the model at its singular position", Edits: edits}}
		}
	}
	return nil
}

func freedomsLeft(f *Fixer) int { return f.facts.Freedoms - f.facts.Rank }

// roundNumbersFrom writes the round numbers that are least or more, for at least a decade.
func roundNumbersFrom(least float64) (numbers []string) {
	// A round number that has been through some arithmetic may have grown a little.
	const slack = 1e-9
	decade := int(math.Floor(math.Log10(least)))
	for power := decade; power <= decade+2; power++ {
		for _, digit := range roundDigits {
			if x := digit * math.Pow10(power); x >= least*(1-slack) {
				numbers = append(numbers, words.Literal(x, x*slack))
			}
		}
	}
	return numbers
}

// stateTolerance replaces the value of the file's tolerance, or adds one above the first statement.
func (f *Fixer) stateTolerance(value string) Edit {
	first := -1
	for i := range f.file.Lines {
		tree := f.file.Lines[i].Tree
		if tree == nil {
			continue
		}
		if tree.Setting != nil && tree.Setting.Keyword == "tolerance" {
			return f.file.Span(i, 1, len(f.file.Lines[i].Tokens)).Replace(value)
		}
		if first < 0 {
			first = i
		}
	}
	if len(f.layout().ignores[first]) > 0 {
		// A comment above the statement would silence the new line instead.
		return f.insertLast(true, "tolerance "+value)
	}
	return insert(first, 0, "tolerance "+value+"\n")
}
