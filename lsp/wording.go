package lsp

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// mostListed is how many items a list in a hover names.
const mostListed = 10

// page is the text of a hover, in Markdown or plain. Text from the file reaches
// it only through code, heading and verbatim, so it can never become markup.
type page struct {
	markdown   bool
	paragraphs []string
}

func (p *page) say(format string, args ...any) {
	p.paragraphs = append(p.paragraphs, fmt.Sprintf(format, args...))
}

// heading shows one line of source that has no comment, and so no backtick.
func (p *page) heading(source string) {
	if p.markdown {
		source = "```rig\n" + source + "\n```"
	}
	p.say("%s", source)
}

// code marks a name or a constraint, neither of which can hold a backtick.
func (p *page) code(source string) string {
	if p.markdown {
		return "`" + source + "`"
	}
	return source
}

func (p *page) strong(words string) string {
	if p.markdown {
		return "**" + words + "**"
	}
	return words
}

var markup = regexp.MustCompile("[\\\\`*_~\\[\\]<>&|#$]")

// verbatim adds a paragraph of any text, if there is some.
func (p *page) verbatim(topic string, sentences ...string) {
	text := strings.Join(strings.Fields(strings.Join(sentences, " ")), " ")
	if p.markdown {
		text = markup.ReplaceAllString(text, `\$0`)
	}
	if text != "" {
		p.say("%s %s", p.strong(topic+":"), text)
	}
}

func (p *page) String() string { return strings.Join(p.paragraphs, "\n\n") }

// significant rounds to so many figures, and uses an exponent only for extremes.
func significant(x float64, figures int) string {
	// Outside this range the plain form is mostly zeros, and an exponent is easier to read.
	const leastPlain, mostPlain = 1e-4, 1e9
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', figures-1, 64), 64)
	switch size := math.Abs(rounded); {
	case size == 0:
		return "0"
	case size < leastPlain || size >= mostPlain:
		return strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// rounded gives a number down to the fifth figure of scale, however large it is. So rounding errors show as 0.
func rounded(x, scale float64) string {
	// soundFigures drops the last digits of a float64, which multiplying by step disturbs.
	const scaleFigures, soundFigures = 5, 14
	step := math.Pow(10, math.Floor(math.Log10(scale))-(scaleFigures-1))
	return significant(math.Round(x/step)*step, soundFigures)
}

// vector gives every coordinate rounded to the same scale.
func vector(coordinates []float64, scale float64) string {
	words := make([]string, len(coordinates))
	for i, x := range coordinates {
		words[i] = rounded(x, scale)
	}
	return "(" + strings.Join(words, ", ") + ")"
}

// quantity gives a length, an angle or a unit direction to four figures.
func quantity(value []float64, isAngle bool) string {
	switch {
	case len(value) != 1:
		return vector(value, 1)
	case isAngle:
		return significant(value[0], 4) + "°"
	}
	return significant(value[0], 4)
}
