package build

import "riglint/parser"

// skipLines passes over lines that cannot run. What they seem to declare is
// then not missed by the lines that follow.
func (b *builder) skipLines(first, last int) {
	b.work += last - first
	for line := first; line <= last; line++ {
		if len(b.file.Lines[line].Tokens) > 0 && !b.failed[line] {
			b.failed[line] = true
			b.guessDeclarations(line, line == first && !b.isClosed(first, last))
		}
	}
}

// isClosed reports whether some lines are a whole block, up to its "}".
func (b *builder) isClosed(first, last int) bool {
	tree := b.file.Lines[last].Tree
	return first < last && tree != nil && tree.Close
}

func (b *builder) guessDeclarations(number int, outlivesBlock bool) {
	line := &b.file.Lines[number]
	keyword := keywordOf(line)
	switch keyword {
	case "lattice", "cone", "":
		b.periodInDoubt, b.dimInDoubt = true, true
	case "dim", "point", "line", "plane", "hyperplane", "segment", "circle", "arc", "body", "extrude":
		b.dimInDoubt = true
	case "for", "param":
		if !outlivesBlock {
			return
		}
	}
	for i, role := range b.file.Roles(number) {
		name := normalName(line.Token(i))
		switch {
		case keyword == "extrude" && role != parser.Keyword:
			b.markUnextruded(name)
		case role == parser.Label:
			b.guessed[labelKey(name)] = true
		case role == parser.Declaration, (keyword == "point" || keyword == "body") && role == parser.Name && isListed(line, i):
			b.guessed[name] = true
		case keyword == "" && line.Tokens[i].Kind.IsWord() && !b.declares(name):
			// The misspelt keyword could be any.
			b.guessed[name] = true
			b.markUnextruded(name)
		}
	}
}

// labelKey keeps a label apart from the names of geometry, among those that are guessed.
func labelKey(name string) string { return name + ":" }

// isListed reports whether token i follows a name with nothing between, as in "point A B".
func isListed(line *parser.Line, i int) bool { return line.Tokens[i-1].Kind.IsWord() }

func (b *builder) markUnextruded(name string) {
	if b.unextruded == nil {
		b.unextruded = map[string]bool{}
	}
	b.unextruded[name] = true
}

// brokenExtrusion runs the block without copying it.
func (b *builder) brokenExtrusion(block parser.Block) {
	b.skipLines(block.First, block.First)
	b.runBody(block)
	b.unfinished = append(b.unfinished, block)
}

// mentionedNames gives the words on those lines that failed which keep accepts.
// All the lines of an extrusion that failed are among them.
func (b *builder) mentionedNames(keep func(*parser.Line) bool) map[string]bool {
	names := map[string]bool{}
	for line, failed := range b.failed {
		if text := &b.file.Lines[line]; failed && keep(text) {
			addWords(names, text)
		}
	}
	done := map[parser.Block]bool{}
	for _, block := range b.unfinished {
		for line := block.First; line <= block.Last && !done[block]; line++ {
			addWords(names, &b.file.Lines[line])
		}
		done[block] = true
	}
	return names
}

func addWords(words map[string]bool, line *parser.Line) {
	for i, t := range line.Tokens {
		if t.Kind.IsWord() {
			words[normalName(line.Token(i))] = true
		}
	}
}

// excused reports whether a line that failed names one of some geometries.
func (b *builder) excused(names map[string]bool, geometries []int) bool {
	for _, g := range geometries {
		if names[bareName(b.model.Geometries[g].Name)] {
			return true
		}
	}
	return false
}
