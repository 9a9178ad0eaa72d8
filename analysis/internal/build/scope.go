package build

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"riglint/analysis/internal/numeric/budget"
	"riglint/grammar"
	"riglint/internal/syntax"
	"riglint/parser"
)

// scope holds the names that are visible at the running line.
type scope struct {
	// geometries is keyed by printed name, and leaves out copies.
	geometries map[string]int
	// unmade holds the geometries whose declarations failed.
	unmade map[string]parser.Span
	// guessed holds the bare names that a broken line seems to declare.
	guessed map[string]bool
	// bindings is a stack of parameters and loop variables, and bound its index.
	bindings []binding
	bound    map[string]int
	labels   map[string]parser.Span
	// paramRecords is keyed by line.
	paramRecords map[int]*paramRecord
}

type binding struct {
	name   string
	span   parser.Span
	value  value
	failed bool
	// record is nil for a loop variable.
	record *paramRecord
}

// A paramRecord follows one param line through all its rounds.
type paramRecord struct {
	span         parser.Span
	first        value
	used, varies bool
}

// A use is a geometry that a stretch of a line stood for, in one round.
type use struct {
	line, start, end, geometry int32
}

func newScope(geometries map[string]int) scope {
	return scope{
		geometries:   geometries,
		unmade:       map[string]parser.Span{},
		guessed:      map[string]bool{},
		bound:        map[string]int{},
		labels:       map[string]parser.Span{},
		paramRecords: map[int]*paramRecord{},
	}
}

func (s *scope) bind(b binding) {
	s.bound[b.name] = len(s.bindings)
	s.bindings = append(s.bindings, b)
}

// unbind leaves the first n bindings.
func (s *scope) unbind(n int) {
	for i := n; i < len(s.bindings); i++ {
		delete(s.bound, s.bindings[i].name)
	}
	s.bindings = s.bindings[:n]
}

func (b *builder) name(n grammar.Name) string {
	word := b.text.Token(int(n))
	if isASCII(word) {
		return word
	}
	// Normalising is slow: about a step for two bytes.
	b.work += len(word) / 2
	return norm.NFC.String(word)
}

func normalName(word string) string {
	if isASCII(word) {
		return word
	}
	return norm.NFC.String(word)
}

func isASCII(word string) bool {
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// bareName strips a printed name of its indices and extrusions.
func bareName(name string) string {
	if i := strings.IndexAny(name, "[."); i >= 0 {
		return name[:i]
	}
	return name
}

// printedName gives a name with the values of its indices.
func (b *builder) printedName(name grammar.Name, indices []grammar.Expr) (string, bool) {
	if len(indices) == 0 {
		return b.name(name), true
	}
	// A name that fits in this room is put together on the stack.
	const room, decimal = 64, 10
	printed := append(make([]byte, 0, room), b.name(name)...)
	printed = append(printed, '[')
	for i := range indices {
		index, ok := b.whole(&indices[i], "an index")
		if !ok {
			return "", false
		}
		printed = append(strconv.AppendInt(printed, int64(index), decimal), ',')
	}
	printed[len(printed)-1] = ']'
	return string(printed), true
}

// isFree reports whether a name may be declared here.
func (b *builder) isFree(name string, at parser.Span) bool {
	first, taken := b.unmade[name]
	if g, found := b.geometries[name]; found {
		first, taken = b.model.Geometries[g].Span, true
	} else if slot, found := b.bound[name]; found {
		first, taken = b.bindings[slot].span, true
	}
	switch {
	case !taken:
		return true
	case first == at && bareName(name) == name:
		return b.fail(declaredEachRound, at, name)
	}
	b.report(declaredTwice, at, name, first.Line+1).relate(first, firstDeclared)
	return false
}

// label gives a constraint's label. One that is taken costs only itself.
func (b *builder) label(n grammar.Name) string {
	name, at := b.name(n), b.nameSpan(n)
	if first, taken := b.labels[name]; taken && first != at {
		b.report(labelTaken, at, name, first.Line+1).relate(first, firstDeclared)
		return ""
	}
	b.labels[name] = at
	return name
}

func (b *builder) param(s *grammar.Param) bool {
	name, at := b.name(s.Name), b.nameSpan(s.Name)
	b.usedGeneral = false
	v, ok := b.eval(&s.Value)
	if !b.isFree(name, at) {
		return false
	}
	record := b.paramRecords[b.line]
	if record == nil {
		record = &paramRecord{span: at, first: v}
		b.paramRecords[b.line] = record
	}
	record.varies = record.varies || !ok || v.number != record.first.number || !slices.Equal(v.vector, record.first.vector)
	v.general = b.usedGeneral
	v.rounding = b.roundingOf(&s.Value)
	b.bind(binding{name: name, span: at, value: v, failed: !ok, record: record})
	return ok
}

// unusedParams counts as a use any mention on a line that failed or never ran.
func (b *builder) unusedParams() []parser.Span {
	var unused []parser.Span
	for line, record := range b.paramRecords {
		if !record.used && !b.failed[line] {
			unused = append(unused, record.span)
		}
	}
	if len(unused) == 0 {
		return nil
	}
	mentioned := map[string]bool{}
	for line := range b.file.Lines {
		if b.failed[line] || !b.ran[line] {
			addWords(mentioned, &b.file.Lines[line])
		}
	}
	unused = slices.DeleteFunc(unused, func(s parser.Span) bool { return mentioned[normalName(b.file.Text(s))] })
	slices.SortFunc(unused, syntax.CompareSpans)
	return unused
}

// geometry gives the geometry that a reference stands for.
func (b *builder) geometry(ref *grammar.Ref) (int, bool) {
	name, ok := b.printedName(ref.Name, ref.Indices)
	if !ok {
		return 0, false
	}
	g, found := b.geometries[name]
	if !found {
		b.reportMissing(ref, name)
		return 0, false
	}
	if len(ref.Copies) > 0 {
		g, ok = b.copyNamed(ref, g)
		if !ok {
			return 0, false
		}
	}
	b.noteUse(b.span(&ref.Node), g)
	return g, true
}

func (b *builder) noteUse(at parser.Span, g int) {
	b.uses = append(roomy(b.uses), use{int32(at.Line), int32(at.Start), int32(at.End), int32(g)})
}

func (b *builder) reportMissing(ref *grammar.Ref, name string) {
	at := b.span(&ref.Node)
	_, unmade := b.unmade[name]
	slot, bound := b.bound[bareName(name)]
	switch {
	case unmade || b.guessed[bareName(name)] || bound && b.bindings[slot].failed:
		// The line that should have declared it has the problem.
	case bound && name == bareName(name):
		b.report(notAGeometry, at, name).relate(b.bindings[slot].span, declaredHere)
	default:
		if len(ref.Copies) > 0 {
			first, _ := ref.Tokens()
			at = b.file.Span(b.line, first, int(ref.Copies[0])-1)
		}
		if p := b.report(undeclared, at, name); p != nil {
			p.missing = name
			b.suggestName(p, b.nameSpan(ref.Name), name)
		}
	}
}

// suggestName looks among the visible names for the one that was meant.
func (b *builder) suggestName(p *problem, at parser.Span, name string) {
	if b.comparisons > budget.BuildComparisons {
		return
	}
	bare := bareName(name)
	var relative string
	meant := parser.Nearest(bare, func(yield func(string) bool) {
		b.comparisons += len(b.bindings) + len(b.model.Geometries)
		for i := range b.bindings {
			yield(b.bindings[i].name)
		}
		for i := range b.model.Geometries {
			g := &b.model.Geometries[i]
			if other := bareName(g.Name); other == bare && !g.Copy {
				relative = g.Name
			} else if !g.Copy && (other == g.Name) == (bare == name) {
				yield(other)
			}
		}
		yield("pi")
	})
	if relative != "" {
		p.hint(lastOfThatName, relative).relate(b.model.Geometries[b.geometries[relative]].Span, declaredHere)
	} else {
		p.suggest(at, meant)
	}
}
