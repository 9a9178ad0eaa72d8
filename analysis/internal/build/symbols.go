package build

import (
	"slices"

	"riglint/internal/syntax"
	"riglint/parser"
)

// Symbol is a bare name: "P" for all of P[1], P[2] and P[1].up. Broken lines, and
// loops that never run, have their share in it.
type Symbol struct {
	// Name is in Unicode NFC.
	Name string
	// Kind is "point", "line", "plane", "hyperplane", "segment", "circle", "arc", "body", "param", "variable", "label" or "extrusion".
	// For a geometry it is the keyword of the first declaration.
	Kind string
	// Declarations and References cover the bare name only, in the order of the
	// text. A name with indices may have several declarations.
	Declarations, References []parser.Span
	// LastLine is the last on which it is visible.
	LastLine int
	// Geometries holds what it declares, and the copies of that.
	Geometries []int
	// Value is a parameter's number or vector. It is nil if that differs from round to round.
	Value []float64
}

// Symbols lists the file's names in the order of their first declarations.
func (p *Program) Symbols() []*Symbol { return p.symbols().all }

// SymbolAt gives the name that touches a place, and its span there, or nil.
func (p *Program) SymbolAt(at parser.Position) (*Symbol, parser.Span) {
	all := p.symbols().occurrences
	i, _ := slices.BinarySearchFunc(all, at, func(o occurrence, at parser.Position) int {
		return syntax.CompareSpans(parser.Span{Line: o.span.Line, Start: o.span.End}, parser.Span{Line: at.Line, Start: at.Column})
	})
	if i == len(all) || all[i].span.Line != at.Line || all[i].span.Start > at.Column {
		return nil, parser.Span{}
	}
	return all[i].symbol, all[i].span
}

// GeometriesAt gives the geometries that the innermost name at a place declares
// or stands for, over all rounds of its loops, and that name with its indices.
func (p *Program) GeometriesAt(at parser.Position) (geometries []int, name parser.Span) {
	consider := func(span parser.Span, g int) {
		if span.Line != at.Line || at.Column < span.Start || span.End < at.Column {
			return
		}
		if geometries == nil || span.Start > name.Start {
			geometries, name = nil, span
		}
		if span == name {
			geometries = append(geometries, g)
		}
	}
	for g := range p.Model.Geometries {
		if geometry := &p.Model.Geometries[g]; !geometry.Copy {
			consider(geometry.Span, g)
		}
	}
	for _, u := range p.uses {
		consider(parser.Span{Line: int(u.line), Start: int(u.start), End: int(u.end)}, int(u.geometry))
	}
	slices.Sort(geometries)
	return slices.Compact(geometries), name
}

type occurrence struct {
	span   parser.Span
	symbol *Symbol
}

// symbolTable is found from the text, without running it.
type symbolTable struct {
	all         []*Symbol
	occurrences []occurrence
	// byName holds geometries, labels and extrusions, and locals the last
	// parameter or loop variable of each name.
	byName map[symbolKey]*Symbol
	locals map[string]*Symbol
}

type symbolKey struct {
	namespace parser.Role
	name      string
}

func (p *Program) findSymbols() *symbolTable {
	t := &symbolTable{byName: map[symbolKey]*Symbol{}, locals: map[string]*Symbol{}}
	// A loop may use a geometry above its declaration, so those are found first.
	p.eachName(t.declareGlobal)
	p.eachName(t.resolve)
	slices.SortFunc(t.all, func(x, y *Symbol) int { return syntax.CompareSpans(x.Declarations[0], y.Declarations[0]) })
	for g := range p.Model.Geometries {
		if s := t.byName[symbolKey{parser.Name, bareName(p.Model.Geometries[g].Name)}]; s != nil {
			s.Geometries = append(s.Geometries, g)
		}
	}
	for _, s := range t.all {
		if record := p.params[s.Declarations[0].Line]; s.Kind == "param" && record != nil && !record.varies {
			s.Value = record.first.vector
			if s.Value == nil {
				s.Value = []float64{record.first.number}
			}
		}
	}
	return t
}

// A mention is a name in the text.
type mention struct {
	name, keyword string
	role          parser.Role
	span          parser.Span
	// indexed is true before "[" or ".", and dotted after ".".
	indexed, dotted bool
	// leads is true for the first word of a line, which is where a label is declared.
	leads bool
	// blockEnd is the last line of the innermost block, and fileEnd that of the file.
	blockEnd, fileEnd int
}

func (p *Program) eachName(visit func(*mention)) {
	file := p.File
	m := mention{fileEnd: len(file.Lines) - 1}
	blocks, ends := file.Blocks, []int{m.fileEnd}
	for number := range file.Lines {
		for len(ends) > 1 && ends[len(ends)-1] < number {
			ends = ends[:len(ends)-1]
		}
		if len(blocks) > 0 && blocks[0].First == number {
			ends = append(ends, blocks[0].Last)
			blocks = blocks[1:]
		}
		line := &file.Lines[number]
		m.keyword, m.blockEnd = keywordOf(line), ends[len(ends)-1]
		for i, role := range file.Roles(number) {
			if role != parser.Name && role != parser.Declaration && role != parser.Label && role != parser.Extrusion {
				continue
			}
			m.name = normalName(line.Token(i))
			m.role = role
			m.leads = i == 0
			m.span = file.Span(number, i, i+1)
			m.dotted = i > 0 && line.Token(i-1) == "."
			m.indexed = i+1 < len(line.Tokens) && (line.Token(i+1) == "[" || line.Token(i+1) == ".")
			visit(&m)
		}
	}
}

// global gives the key and kind of a geometry, label or extrusion that m declares.
func (m *mention) global() (key symbolKey, kind string) {
	switch {
	case m.role == parser.Label && m.leads:
		return symbolKey{m.role, m.name}, "label"
	case m.role == parser.Extrusion && !m.dotted:
		return symbolKey{m.role, m.name}, "extrusion"
	case m.role == parser.Declaration && m.keyword != "param" && m.keyword != "for":
		return symbolKey{parser.Name, m.name}, m.keyword
	}
	return symbolKey{}, ""
}

func (t *symbolTable) declareGlobal(m *mention) {
	if key, kind := m.global(); kind != "" && t.byName[key] == nil {
		t.byName[key] = t.add(m.name, kind, m.fileEnd)
	}
}

func (t *symbolTable) add(name, kind string, lastLine int) *Symbol {
	s := &Symbol{Name: name, Kind: kind, LastLine: lastLine}
	t.all = append(t.all, s)
	return s
}

func (t *symbolTable) resolve(m *mention) {
	key, kind := m.global()
	s := t.byName[key]
	switch {
	case kind != "":
		s.Declarations = append(s.Declarations, m.span)
	case m.role == parser.Declaration:
		kind = m.keyword
		if kind == "for" {
			kind = "variable"
		}
		s = t.add(m.name, kind, m.blockEnd)
		s.Declarations = []parser.Span{m.span}
		t.locals[m.name] = s
	default:
		s = t.lookUp(m)
		if s == nil {
			return
		}
		s.References = append(s.References, m.span)
	}
	t.occurrences = append(t.occurrences, occurrence{m.span, s})
}

func (t *symbolTable) lookUp(m *mention) *Symbol {
	if local := t.locals[m.name]; local != nil && m.role == parser.Name && !m.indexed &&
		local.Declarations[0].Line < m.span.Line && m.span.Line <= local.LastLine {
		return local
	}
	s := t.byName[symbolKey{m.role, m.name}]
	// Above a geometry of that name, pi is the constant.
	if s != nil && m.name == "pi" && !m.indexed && len(s.Declarations) == 0 {
		return nil
	}
	return s
}
