package lsp

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"riglint/diagnostics"
	"riglint/grammar"
	"riglint/internal/shape"
)

// mostCandidates bounds one answer. The client asks again as the word grows.
const mostCandidates = 200

// candidate is one thing that may be typed at a site.
type candidate struct {
	label, detail, about string
	kind                 protocol.CompletionItemKind
	// text is inserted, if it is not the label. A client that can takes snippet instead.
	text, snippet string
}

func complete(_ context.Context, snap *snapshot, params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	source, err := snap.source()
	if err != nil {
		return nil, err
	}
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	s := siteAt(source.Program, snap.text.Cursor(params.Position))
	if s == nil {
		return list, nil
	}
	candidates := s.candidates()
	list.IsIncomplete = len(candidates) > mostCandidates
	if list.IsIncomplete {
		candidates = closest(candidates, s.typed)
	}
	for i, c := range candidates {
		list.Items = append(list.Items, snap.completionItem(c, s, i))
	}
	return list, nil
}

func closest(candidates []candidate, typed string) []candidate {
	var byRank [noMatch][]candidate
	closeness := matcher(typed)
	for _, c := range candidates {
		if rank := closeness(c.label); rank < noMatch && len(byRank[rank]) < mostCandidates {
			byRank[rank] = append(byRank[rank], c)
		}
	}
	best := slices.Concat(byRank[:]...)
	return best[:min(len(best), mostCandidates)]
}

func (snap *snapshot) completionItem(c candidate, s *site, order int) protocol.CompletionItem {
	edit := &protocol.TextEdit{Range: snap.text.Range(s.word), NewText: c.label}
	item := protocol.CompletionItem{
		Label:    c.label,
		Kind:     c.kind,
		TextEdit: edit,
		SortText: protocol.NewOptional(fmt.Sprintf("%03d", order)),
	}
	if c.detail != "" {
		item.Detail.Set(c.detail)
	}
	if c.about != "" {
		item.Documentation = protocol.String(c.about)
	}
	if c.text != "" {
		edit.NewText = c.text
	}
	// In front of other text a keyword is being corrected, and has its operands already.
	atEnd := s.word.End >= len(strings.TrimRight(strings.TrimSuffix(s.line.Text, s.line.Comment()), " \t"))
	if c.snippet != "" && snap.client.snippets && (atEnd || c.kind != protocol.CompletionItemKindKeyword) {
		edit.NewText, item.InsertTextFormat = c.snippet, protocol.InsertTextFormatSnippet
	}
	return item
}

func (s *site) candidates() []candidate {
	switch {
	case s.inComment():
		return s.ruleCandidates()
	case s.typed != "" && s.line.Tokens[s.before].Kind == grammar.Numeral:
		return nil
	case s.before == s.head:
		return s.statementCandidates()
	case s.previous() == ".":
		return s.copyCandidates()
	case len(s.open) > 0:
		return s.valueCandidates()
	case s.keyword == "expect":
		return s.expectCandidates()
	case s.clause == "through":
		return s.operandCandidates(shape.AsPoint)
	case s.keyword == "fix":
		return s.fixCandidates()
	case slices.ContainsFunc(s.forms(), form.isJoint):
		return s.jointCandidates()
	case s.before == s.head+1 && slices.ContainsFunc(s.forms(), form.namesJoint):
		return s.travelCandidates()
	case s.clause == "" && slices.ContainsFunc(s.forms(), form.namesJoint):
		return nil
	case s.clause != "=" && s.clause != "@" && slices.ContainsFunc(s.forms(), form.isConstraint):
		return s.constraintCandidates()
	case s.afterValue():
		return s.clauseCandidates()
	case s.takesPoint():
		return s.operandCandidates(shape.AsPoint)
	case s.declaring():
		return nil
	}
	return s.valueCandidates()
}

// declaring reports whether a new name is due, or the line is no statement at all.
func (s *site) declaring() bool {
	forms := s.forms()
	return forms == nil || strings.HasPrefix(forms[0].parts()[0], "name") && (s.clause == "" || s.previous() == ",")
}

func (s *site) statementCandidates() (candidates []candidate) {
	inBody := isInBlock(s.program.File, s.word.Line, "body")
	for _, f := range forms(s.program.Model.Dim) {
		// Only a constraint may follow a label or drop.
		if f.snippet == "" || s.head > 0 && !f.isConstraint() || inBody && !f.suitsBody() {
			continue
		}
		words, _, _ := strings.Cut(f.syntax, " <")
		c := s.keywordCandidate(words, f)
		if len(candidates) > 0 && candidates[len(candidates)-1].label == words {
			c.label, c.text = words+" at", words
			if strings.HasSuffix(f.syntax, "{") {
				c.label = words + " {"
			}
		}
		candidates = append(candidates, c)
	}
	return candidates
}

func (s *site) keywordCandidate(words string, f form) candidate {
	syntax, _ := f.label()
	return candidate{label: words, detail: syntax, about: f.about, kind: protocol.CompletionItemKindKeyword, snippet: f.snippet}
}

func wordCandidates(kind protocol.CompletionItemKind, words ...string) (candidates []candidate) {
	for _, word := range words {
		candidates = append(candidates, candidate{label: word, kind: kind})
	}
	return candidates
}

// clauseCandidates gives the keywords that the forms let follow the present clause.
func (s *site) clauseCandidates() (candidates []candidate) {
	for _, f := range s.forms() {
		parts := f.parts()
		if at := s.partOf(f); at >= 0 && at+1 < len(parts) && !f.isConstraint() {
			if word, _, _ := strings.Cut(parts[at+1], " "); word != "=" && !slices.ContainsFunc(candidates, func(c candidate) bool { return c.label == word }) {
				candidates = append(candidates, wordCandidates(protocol.CompletionItemKindKeyword, word)...)
			}
		}
	}
	return candidates
}

func (s *site) expectCandidates() (candidates []candidate) {
	switch {
	case s.before == s.head+1:
		for _, f := range formsOf(otherForms, "expect") {
			c := s.keywordCandidate(strings.Fields(f.syntax)[1], f)
			c.snippet = strings.TrimPrefix(c.snippet, "expect ")
			candidates = append(candidates, c)
		}
	case s.previous() == "symmetry":
		candidates = wordCandidates(protocol.CompletionItemKindEnumMember, commonGroups(s.program.Model.Dim)...)
	case s.clause == "flexes" || s.clause == "dof" || s.clause == "redundant":
		candidates = s.valueCandidates()
	}
	return candidates
}

func commonGroups(dim int) []string {
	// Higher orders are rare, and would swamp the list.
	const highestOrder = 6
	groups, families := []string{"Cs"}, []string{"C%d", "C%dv"}
	if dim > 2 {
		groups = append(groups, "Ci", "S4", "S6", "T", "Td", "Th", "O", "Oh", "I", "Ih")
		families = append(families, "C%dh", "D%d", "D%dh", "D%dd")
	}
	for _, family := range families {
		for n := 2; n <= highestOrder; n++ {
			groups = append(groups, fmt.Sprintf(family, n))
		}
	}
	return groups
}

var (
	ignoreSoFar    = regexp.MustCompile(`(?i)#\s*riglint\s*:\s*ignore\s+(?:[\w-]+\s*,\s*)*([\w-]*)$`)
	restOfRuleCode = regexp.MustCompile(`^[\w-]*`)
)

// ruleCandidates completes an ignore. It moves the site's word to the rule's code.
func (s *site) ruleCandidates() (candidates []candidate) {
	match := ignoreSoFar.FindStringSubmatch(s.line.Text[:s.word.Start])
	if match == nil {
		return nil
	}
	s.word.Start -= len(match[1])
	s.word.End += len(restOfRuleCode.FindString(s.line.Text[s.word.End:]))
	for _, rule := range diagnostics.Rules() {
		if rule.Severity != diagnostics.Error {
			candidates = append(candidates, candidate{label: rule.Code, about: rule.Summary, kind: protocol.CompletionItemKindEnumMember})
		}
	}
	return candidates
}
