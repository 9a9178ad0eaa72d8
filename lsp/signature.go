package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

func signatureHelp(_ context.Context, snap *snapshot, params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	source, err := snap.source()
	if err != nil {
		return nil, err
	}
	s := siteAt(source.Program, snap.text.Cursor(params.Position))
	if s == nil || s.inComment() {
		return nil, nil
	}
	shown, active, part := s.callSignature()
	if shown == nil {
		shown, active, part = s.statementSignatures()
	}
	if shown == nil {
		return nil, nil
	}
	help := &protocol.SignatureHelp{ActiveSignature: new(uint32(active)), ActiveParameter: protocol.NewNullable(uint32(part))}
	for _, f := range shown {
		help.Signatures = append(help.Signatures, snap.signature(f))
	}
	return help, nil
}

// callSignature describes the innermost call that is open.
func (s *site) callSignature() (shown []form, active, part int) {
	for _, b := range slices.Backward(s.open) {
		shown = callForms(strings.ToLower(s.line.Token(b.token - 1)))
		// The keyword before a vector, as in "distance (", is no call.
		if shown != nil && s.spelling(b.token) == "(" && b.token-1 > s.head {
			active = fittingCall(shown, b)
			return shown, active, min(b.commas, len(shown[active].parts())-1)
		}
	}
	return nil, 0, 0
}

// statementSignatures returns the statement's forms, the first that fits what
// has been typed, and the part of it that the cursor is in.
func (s *site) statementSignatures() (shown []form, active, part int) {
	active = -1
	for _, f := range s.forms() {
		if at := s.partOf(f); at >= 0 && active < 0 {
			active, part = len(shown), at
		}
		shown = append(shown, f)
	}
	return shown, max(active, 0), part
}

// partOf returns the part of a form that the cursor is in, or -1 if the form does not fit.
func (s *site) partOf(f form) int {
	parts := f.parts()
	if f.namesJoint() && s.clause == "" {
		return 0
	}
	if f.isConstraint() && !f.namesJoint() {
		given := s.operandOffers()
		if f.isJoint() {
			// The names in a joint's clauses are values.
			given = given[:min(len(given), len(f.of.Operands))]
		}
		if fits, _ := f.admits(given); !fits {
			return -1
		}
	}
	switch {
	case s.keyword == "expect":
		if !strings.HasPrefix(f.syntax, "expect "+s.clause) {
			return -1
		}
		return 0
	case s.clause == "@":
		return 1
	case s.clause != "":
		return slices.IndexFunc(parts, func(part string) bool { return strings.HasPrefix(part, s.clause+" ") })
	case s.keyword == "point" && s.listed > 0:
		return slices.Index(parts, "name, ...")
	case !f.isConstraint():
		return 0
	case f.of.Lists:
		return min(len(s.operands), len(f.of.Operands)-1)
	case len(s.open) > 0, s.previous() == ".":
		return max(len(s.operands)-1, 0)
	}
	return min(len(s.operands), len(parts)-1)
}

func (snap *snapshot) signature(f form) protocol.SignatureInformation {
	label, parts := f.label()
	information := protocol.SignatureInformation{Label: label, Documentation: protocol.String(f.about)}
	for _, at := range parts {
		var part protocol.ParameterInformationLabel = protocol.String(label[at[0]:at[1]])
		if snap.client.labelOffsets {
			// Labels are ASCII, so the offsets hold in every encoding.
			part = protocol.ParameterInformationLabelTuple{uint32(at[0]), uint32(at[1])}
		}
		information.Parameters = append(information.Parameters, protocol.ParameterInformation{Label: part})
	}
	return information
}
