package render

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"riglint/diagnostics"
	"riglint/internal/words"
	"riglint/parser"
)

const (
	pageWidth = 100
	// An excerpt shows at most this many characters of the marked text, and of each side.
	mostMarked, mostBeside = 80, 60
	// mostListed bounds the related places shown for a finding without notes.
	mostListed = 5
)

// style is the parameter of a terminal's "select graphic rendition".
type style string

const (
	bold   style = "1"
	margin style = "1;34"
)

var severityStyles = map[diagnostics.Severity]style{
	diagnostics.Error: "1;31", diagnostics.Warning: "1;33", diagnostics.Hint: "1;36",
}

var listItem = regexp.MustCompile(`.+?(?:\), |; | and |$)`)

type textWriter struct {
	strings.Builder
	colour bool
}

func (t *textWriter) printf(format string, args ...any) { fmt.Fprintf(&t.Builder, format, args...) }

func (t *textWriter) paint(s style, text string) string {
	if !t.colour {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

func (t *textWriter) heading(finding Finding) string {
	return t.paint(severityStyles[finding.Severity], fmt.Sprintf("%s[%s]", finding.Severity, finding.Code))
}

func (f File) place(span parser.Span) string {
	at := f.position(span.Line, span.Start)
	return fmt.Sprintf("%s:%d:%d", Printable(f.Name), at.Line, at.Column)
}

func writeShort(w io.Writer, run Run) error {
	t := &textWriter{colour: run.Colour}
	for _, file := range run.Files {
		for _, finding := range file.Findings {
			t.printf("%s: %s: %s\n", t.paint(bold, file.place(finding.Span)), t.heading(finding), Printable(finding.Message))
		}
	}
	_, err := io.WriteString(w, t.String())
	return err
}

func writeText(w io.Writer, run Run) error {
	t := &textWriter{colour: run.Colour}
	for _, file := range run.Files {
		for _, finding := range file.Findings {
			t.finding(file, finding)
		}
	}
	if t.Len() > 0 {
		t.WriteString(summary(run.Files))
	}
	_, err := io.WriteString(w, t.String())
	return err
}

func (t *textWriter) finding(file File, finding Finding) {
	number := strconv.Itoa(finding.Span.Line + 1)
	gutter := strings.Repeat(" ", len(number))
	bar := t.paint(margin, "|")
	before, marked, after := excerpt(file.Source.Lines[finding.Span.Line].Text, finding.Span)
	carets := strings.TrimSpace(strings.Repeat("^", max(columns(marked), 1)) + " " + Printable(finding.Label))

	t.printf("%s: %s\n", t.heading(finding), t.paint(bold, Printable(finding.Message)))
	t.printf("%s%s %s\n", gutter, t.paint(margin, "-->"), file.place(finding.Span))
	t.printf("%s %s\n", gutter, bar)
	t.printf("%s %s%s\n", t.paint(margin, number), bar, strings.TrimRight(" "+before+marked+after, " "))
	t.printf("%s %s %s%s\n", gutter, bar, strings.Repeat(" ", columns(before)), t.paint(severityStyles[finding.Severity], carets))
	for _, note := range notes(finding) {
		lines := wrap(Printable(note), pageWidth-len(gutter)-len(" = "))
		t.printf("%s %s %s\n", gutter, t.paint(margin, "="), strings.Join(lines, "\n"+gutter+"   "))
	}
	t.WriteString("\n")
}

// notes falls back on the related places, which notes otherwise sum up.
func notes(finding Finding) []string {
	if len(finding.Notes) > 0 {
		return finding.Notes
	}
	lines := convert(finding.Related[:min(len(finding.Related), mostListed)], func(r diagnostics.Related) string {
		return fmt.Sprintf("line %d: %s", r.Span.Line+1, r.Message)
	})
	if len(finding.Related) > mostListed {
		lines = append(lines, "and more, which --format json lists")
	}
	return lines
}

// excerpt splits a line around a span, shortened and made fit to print.
func excerpt(line string, span parser.Span) (before, marked, after string) {
	start := min(span.Start, len(line))
	end := min(max(span.End, start), len(line))
	show := func(text string) string { return strings.ReplaceAll(Printable(text), "\t", "    ") }
	before = tail(line[:start], mostBeside)
	marked = head(line[start:end], mostMarked)
	after = head(line[end:], mostBeside)
	if marked != line[start:end] {
		after = "" // it does not follow on from a mark that was cut short
	}
	return show(before), show(marked), show(after)
}

func head(text string, most int) string {
	for i := range text {
		most--
		if most < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

func tail(text string, most int) string {
	for i := len(text); i > 0; most-- {
		if most == 0 {
			return "…" + text[i:]
		}
		_, size := utf8.DecodeLastRuneInString(text[:i])
		i -= size
	}
	return text
}

// columns is the width of text on a terminal.
func columns(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r >= utf8.RuneSelf && unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

// wrap keeps the items of a list whole, where a line can hold them.
func wrap(text string, most int) []string {
	var lines []string
	used := 0
	for _, item := range listItem.FindAllString(text, -1) {
		pieces := []string{item}
		if columns(item) > most/2 {
			pieces = strings.SplitAfter(item, " ")
		}
		for _, piece := range pieces {
			if lines == nil || used+columns(strings.TrimRight(piece, " ")) > most {
				lines = append(lines, "")
				used = 0
			}
			lines[len(lines)-1] += piece
			used += columns(piece)
		}
	}
	return convert(lines, strings.TrimSpace)
}

func summary(files []File) string {
	counts := map[diagnostics.Severity]int{}
	affected := 0
	example := ""
	for _, file := range files {
		for _, finding := range file.Findings {
			counts[finding.Severity]++
		}
		if len(file.Findings) > 0 {
			affected++
			example = cmp.Or(example, file.Findings[0].Code)
		}
	}
	var parts []string
	for _, severity := range []diagnostics.Severity{diagnostics.Error, diagnostics.Warning, diagnostics.Hint} {
		if n := counts[severity]; n > 0 {
			parts = append(parts, words.Count(n, string(severity)))
		}
	}
	where := ""
	if len(files) > 1 {
		where = fmt.Sprintf(" in %d of %d files", affected, len(files))
	}
	return fmt.Sprintf("%s%s. To read about a rule: riglint explain %s\n", strings.Join(parts, ", "), where, example)
}

// Fit makes text printable and cuts it to a number of columns.
func Fit(text string, most int) string {
	text = Printable(text)
	for i, r := range text {
		most -= columns(string(r))
		if most < 0 {
			return text[:i]
		}
	}
	return text
}
