package lsp

import (
	"slices"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// valueParts names what follows "=" in a signature.
var valueParts = map[constraint.Quantity]string{
	constraint.Length: " <= length>", constraint.Angle: " <= degrees>", constraint.Direction: " <= vector>",
	constraint.SignedSize: " <= degrees or length>",
}

// constraintForms words the forms of every kind of constraint that a dimension has.
func constraintForms(dim int) (all []form) {
	for _, keyword := range constraint.Keywords() {
		for _, f := range constraint.FormsOf(keyword) {
			// A shift is part of an operand, and has no signature of its own.
			if f.Exists(dim) && f.Suffix != constraint.Shifted {
				all = append(all, form{syntax: syntaxOf(f, dim), about: f.Help, snippet: snippetOf(f, dim), of: f})
			}
		}
	}
	return all
}

// snippetOf leaves a joint in the plane the clauses and coordinates that it has there.
func snippetOf(f *constraint.Form, dim int) string {
	pairing := f.Kind().Pairing
	if pairing == nil || dim != 2 {
		return f.Snippet
	}
	snippet := f.Snippet
	if pairing.Plane.Clauses.Axes == 0 {
		snippet, _, _ = strings.Cut(snippet, " along")
	}
	return strings.ReplaceAll(snippet, ", 0})", "})")
}

func syntaxOf(f *constraint.Form, dim int) string {
	if f.ByLabel {
		return f.Keyword + " <joint's label>" + valueParts[f.Value]
	}
	syntax := f.Keyword
	for _, role := range f.Operands {
		label := role.Label
		if label == "" {
			label = strings.Join(role.Nouns(dim), " or ")
		}
		syntax += " <" + strings.TrimSpace(role.After+" "+label) + ">"
	}
	if f.Lists {
		// A list of one sort of operand has commas, and one that follows another operand has none.
		more := words.Agree(len(f.Operands), ", ...>", " ...>")
		syntax = strings.TrimSuffix(syntax, ">") + more
	}
	if f.Suffix == constraint.InAxes {
		syntax += map[bool]string{true: " <in axes>", false: " <in axis>"}[f.Lists]
	}
	if pairing := f.Kind().Pairing; pairing != nil {
		syntax += clauseParts(pairing.In(dim).Clauses)
	}
	return syntax + valueParts[f.Value]
}

func clauseParts(clauses constraint.Clauses) (parts string) {
	if clauses.At {
		parts += " <at position>"
	}
	if clauses.Axes > 0 {
		parts += " <" + clauses.Word + " vector" + strings.Repeat(", vector", clauses.Axes-1) + ">"
	}
	if clauses.Pitch {
		parts += " <pitch length>"
	}
	return parts
}

func (f form) isConstraint() bool { return f.of != nil }

// admits reports whether a constraint's form can start with these operands, in either
// order where it has two, and what its next operand may then be.
func (f form) admits(given []shape.Offer) (ok bool, next shape.Offer) {
	var wanted []shape.Offer
	for _, role := range f.of.Operands {
		wanted = append(wanted, role.Takes)
	}
	for f.of.Lists && len(wanted) <= len(given) {
		wanted = append(wanted, wanted[len(wanted)-1])
	}
	orders := [][]shape.Offer{wanted}
	if len(wanted) == 2 {
		orders = append(orders, []shape.Offer{wanted[1], wanted[0]})
	}
	for _, order := range orders {
		if len(given) > len(order) || !slices.EqualFunc(given, order[:len(given)], func(a, b shape.Offer) bool { return a&b != 0 }) {
			continue
		}
		ok = true
		if len(given) < len(order) {
			next |= order[len(given)]
		}
	}
	return ok, next
}
