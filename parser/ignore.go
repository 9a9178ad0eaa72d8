package parser

import (
	"regexp"
	"strings"
	"sync"
)

// Ignore is a comment of the form "# riglint: ignore redundant, flex".
type Ignore struct {
	// Line is the line that it silences: its own, or the next with a statement
	// if it stands alone. It is -1 where there is no such line.
	Line int
	// Span runs from the "#" to the last rule. Any text after that is a remark.
	Span Span
	// Rules are as written, and need not exist.
	Rules []Span
}

var ignorePatterns = sync.OnceValues(func() (directive, rule *regexp.Regexp) {
	const space, name = `[\s\p{Zs}]`, `[\pL\pN_][\pL\pN_-]*`
	const list = name + `(?:` + space + `*,` + space + `*` + name + `)*`
	return regexp.MustCompile(`(?i)#` + space + `*riglint` + space + `*:` + space + `*ignore\b(?:` + space + `+(` + list + `))?`),
		regexp.MustCompile(name)
})

func (f *File) findIgnores() {
	waiting := 0
	for i := range f.Lines {
		line := &f.Lines[i]
		if comment := line.Comment(); strings.Contains(comment, ":") && strings.Contains(strings.ToLower(comment), "riglint") {
			f.addIgnore(i, comment, int(line.stop))
		}
		for ; len(line.Tokens) > 0 && waiting < len(f.Ignores); waiting++ {
			f.Ignores[waiting].Line = i
		}
	}
}

func (f *File) addIgnore(line int, comment string, column int) {
	const mostRules = 100
	directive, rule := ignorePatterns()
	match := directive.FindStringSubmatchIndex(comment)
	if match == nil {
		return
	}
	ignore := Ignore{Line: -1, Span: Span{line, column + match[0], column + match[1]}}
	if list := match[2]; list >= 0 {
		for _, name := range rule.FindAllStringIndex(comment[list:match[3]], mostRules) {
			ignore.Rules = append(ignore.Rules, Span{line, column + list + name[0], column + list + name[1]})
		}
	}
	f.Ignores = append(f.Ignores, ignore)
}
