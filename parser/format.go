package parser

import (
	"errors"
	"strings"
)

// Format gives a file in the canonical style, with its own encoding and line
// ends. For a file that does not parse, the error is its first *Problem.
func Format(src []byte) ([]byte, error) {
	f := Parse(src)
	if len(f.Problems) > 0 {
		return nil, &f.Problems[0]
	}
	out := f.encoding.encode(f.format())
	if len(out) > MaxFileSize {
		return nil, errors.New("the formatted file would be larger than the limit")
	}
	return out, nil
}

// format keeps one blank line of a run, and none at either end of the file or a block.
func (f *File) format() string {
	var out strings.Builder
	out.Grow(len(f.text))
	depth := 0
	atStart := true // of the file or of a block
	blank := -1     // the last blank line since a line was written
	for i := range f.Lines {
		line := &f.Lines[i]
		comment := strings.TrimRight(line.Comment(), " \t")
		if line.Tree == nil && comment == "" {
			blank = i
			continue
		}
		if line.Tree != nil && line.Tree.Close {
			depth--
		} else if blank >= 0 && !atStart {
			out.WriteString(f.lineEnd(blank))
		}
		for range depth {
			out.WriteString("  ")
		}
		if line.Tree != nil {
			writeStatement(&out, line, f.Roles(i))
			if comment != "" {
				out.WriteByte(' ')
			}
		}
		out.WriteString(comment)
		out.WriteString(f.lineEnd(i))
		blank = -1
		atStart = line.spelling(len(line.Tokens)-1) == "{"
		if atStart {
			depth++
		}
		if out.Len() > MaxFileSize {
			break
		}
	}
	return out.String()
}

func writeStatement(out *strings.Builder, line *Line, roles []Role) {
	for i, role := range roles {
		if i > 0 && spaceBefore(line, roles, i) {
			out.WriteByte(' ')
		}
		switch text := line.Token(i); role {
		case Keyword, Operator:
			out.WriteString(line.spelling(i))
		case Function, Axis:
			out.WriteString(lowerASCII(text))
		case Number:
			// "1." before ".." would read as "1" before "...".
			if line.spelling(i+1) == ".." {
				text = strings.TrimSuffix(text, ".")
			}
			out.WriteString(strings.ReplaceAll(text, "−", "-"))
		default:
			out.WriteString(text)
		}
	}
}

func spaceBefore(line *Line, roles []Role, i int) bool {
	switch line.spelling(i) {
	case ",", ":", ")", "]", "[", ".", "..", "^", "@":
		return false
	}
	switch line.spelling(i - 1) {
	case "(", "[", ".", "..", "^", "@":
		return false
	case "+", "-":
		// An operator has a value before it. A sign has none, and stands close.
		return endsValue(line.Tokens[i-2].Kind) && roles[i-2] != Keyword
	}
	return roles[i-1] != Function
}

func lowerASCII(word string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, word)
}
