package fix

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unicode"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
	"riglint/parser"
)

// tautMargin keeps a written length this many times inside the default tolerance.
// A stressed form is singular, and is lost with any slack in its lengths.
const tautMargin = 1e4

// Taut writes the model's taut form: the new lengths of its cables or struts, and the positions
// that are plain numbers. It changes nothing unless the new file is seen to hold those lengths,
// every other value as it was, and more engaged limits.
func (f *Fixer) Taut(ctx context.Context) (Rewrite, error) {
	if !f.isWhole() {
		return Rewrite{}, errors.New("the model has errors")
	}
	form, err := f.facts.TautForm(ctx)
	if errors.Is(err, analysis.ErrNotApplicable) {
		solved, err := f.Solve(ctx)
		solved.Notes = append(solved.Notes, "tightened nothing: "+f.whyNotTaut())
		return solved, err
	}
	if err != nil {
		return Rewrite{}, err
	}
	lengths := f.tautLengths(form)
	var places []Edit
	moved := 0
	for g, pose := range form.Poses {
		if edits := f.placement(g, pose, f.tautSlack()*tautMargin/coordinateMargin); len(edits) > 0 {
			moved++
			places = append(places, edits...)
		}
	}
	// New positions may change what other constraints take from the drawing. Without them the solver must find the form.
	for _, taut := range []Rewrite{{Changed: len(lengths) + moved, Edits: slices.Concat(lengths, places)}, {Changed: len(lengths), Edits: lengths}} {
		taut.Edits = inOrder(taut.Edits)
		after, err := f.tried(ctx, taut.Edits)
		if err != nil {
			return Rewrite{}, err
		}
		if f.isTautIn(after, form) {
			taut.Source = f.file.Apply(taut.Edits)
			taut.Notes = slices.Concat(f.tautNotes(form), after.leftBehind(after.model))
			return taut, nil
		}
	}
	return Rewrite{Notes: []string{"left the file as it is: it has a taut form, which cannot be written into it; give each cable and strut a value"}}, nil
}

func (f *Fixer) whyNotTaut() string {
	switch slack := len(model.Slack(f.facts.Limits)); {
	case f.facts.Limits == nil:
		return "the model has no cable or strut"
	case slack < len(f.facts.Limits):
		return "some members are stressed already, so they go no further together"
	}
	return "nothing stops the members, however far they go"
}

func (f *Fixer) tautSlack() float64 {
	return min(f.model.Tolerance, model.DefaultTolerance*f.model.Extent) / tautMargin
}

// tautLengths gives each statement whose limits change its new value, where one value serves them all.
func (f *Fixer) tautLengths(form model.TautForm) (edits []Edit) {
	made := map[parser.Span][]model.Limit{}
	for _, limit := range f.facts.Limits {
		span := f.model.Constraints[limit.Constraint].Span
		made[span] = append(made[span], limit)
	}
	for span, limits := range made {
		first := limits[0]
		factor := form.Factors[first.Constraint]
		if factor == 1 {
			continue
		}
		differs := func(l model.Limit) bool { return math.Abs(l.Length-first.Length) > f.tautSlack() }
		value := words.Literal(factor*first.Length, f.tautSlack())
		written := f.model.Constraints[first.Constraint].ValueSpan
		isPlain := written.End > 0 && isNumeral(f.file.Text(written))
		switch {
		case isPlain:
			edits = append(edits, written.Replace(value))
		case written.End > 0:
			scale := words.Literal(factor, f.tautSlack()/f.model.Extent)
			edits = append(edits, written.Replace(scale+" * ("+f.file.Text(written)+")"))
		case !slices.ContainsFunc(limits, differs):
			edits = append(edits, insert(span.Line, span.End, " = "+value))
		}
	}
	return edits
}

func isNumeral(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	// A parameter may be called inf or nan.
	return err == nil && !unicode.IsLetter(rune(text[0]))
}

// isTautIn reports whether an edited file states the form's lengths, keeps all else, and has fewer slack limits.
func (f *Fixer) isTautIn(after *Fixer, form model.TautForm) bool {
	if !after.isWhole() || len(after.model.Constraints) != len(f.model.Constraints) || len(after.model.Geometries) != len(f.model.Geometries) {
		return false
	}
	for c, factor := range form.Factors {
		limit := model.FindLimit(f.facts.Limits, c)
		if limit == nil && !f.holdsSame(after, c) {
			return false
		}
		if limit != nil && math.Abs(after.facts.Value(c).Required[0]-factor*limit.Length) > f.model.Tolerance {
			return false
		}
	}
	return len(model.Slack(after.facts.Limits)) < len(model.Slack(f.facts.Limits))
}

// tautNotes say by how much the limits have changed.
func (f *Fixer) tautNotes(form model.TautForm) (notes []string) {
	changed := map[float64][]model.Limit{}
	for _, limit := range f.facts.Limits {
		if factor := form.Factors[limit.Constraint]; factor != 1 {
			changed[factor] = append(changed[factor], limit)
		}
	}
	for _, factor := range slices.Sorted(maps.Keys(changed)) {
		limits := changed[factor]
		what := fmt.Sprint(len(limits), " ", f.describe.LimitNouns(limits))
		if len(limits) == 1 {
			what = f.describe.Constraint(limits[0].Constraint)
		}
		verb := "shortened"
		if factor > 1 {
			verb = "lengthened"
		}
		notes = append(notes, fmt.Sprintf("%s %s by %s", verb, what, words.Percent(math.Abs(factor-1))))
	}
	return notes
}
