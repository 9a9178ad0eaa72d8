package truss

import (
	"fmt"
	"regexp"
	"strings"

	"riglint/internal/formats/input"
)

var (
	// eitherWay is a number such as 1.250 or 1,250, whose mark may be decimal or set off thousands.
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped is a whole part in threes, or in the twos and a three of India.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:_\d{2,3})*_\d{3}$`)
	// groupMarks are the marks that only ever set off thousands.
	groupMarks = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "\u2019", "_")
)

func otherMark(mark byte) byte { return '.' + ',' - mark }

// ownMark is the decimal mark that a number shows by itself, or 0.
func ownMark(text string) byte {
	last := strings.LastIndexAny(text, ".,")
	switch {
	case last < 0 || eitherWay.MatchString(text):
		return 0
	case strings.IndexByte(text, text[last]) < last:
		return otherMark(text[last])
	}
	return text[last]
}

// numberStyle reads the numbers of one table.
type numberStyle struct {
	// mark decides numbers that could be read either way. It is 0 where nothing tells.
	mark   byte
	stated bool
}

// inferStyle goes by the numbers that leave no doubt, and without any by the separator.
func inferStyle(cells []string, separator rune) numberStyle {
	shown, doubtful := map[byte]bool{}, ""
	for _, cell := range cells {
		text := input.PlainDigits(cell)
		shown[ownMark(text)] = true
		if eitherWay.MatchString(text) {
			doubtful += text[len(text)-4 : len(text)-3]
		}
	}
	switch {
	case shown['.'] && shown[',']:
		return numberStyle{}
	case shown['.'], !shown[','] && separator == ',' && !strings.Contains(doubtful, ","):
		return numberStyle{mark: '.'}
	case shown[','], separator == ';' && !strings.Contains(doubtful, "."):
		return numberStyle{mark: ','}
	}
	return numberStyle{}
}

func (s numberStyle) parse(cell string) (input.Number, error) {
	text := input.PlainDigits(cell)
	mark := s.mark
	if own := ownMark(text); own != 0 && !s.stated {
		mark = own
	}
	if mark == 0 && eitherWay.MatchString(text) {
		return input.Number{}, fmt.Errorf("%s may have a decimal mark or a thousands mark; pass --decimal point or --decimal comma", input.Quote(cell))
	}
	if mark == 0 {
		mark = '.'
	}
	whole, fraction, hasFraction := strings.Cut(text, string(mark))
	if marked := strings.ReplaceAll(groupMarks.Replace(whole), string(otherMark(mark)), "_"); grouped.MatchString(marked) {
		whole = strings.ReplaceAll(marked, "_", "")
	}
	if strings.ContainsAny(whole, ".,") {
		return input.Number{}, fmt.Errorf("%s is not a number with %s as its decimal mark", input.Quote(cell), input.Quote(string(mark)))
	}
	if hasFraction {
		whole += "." + fraction
	}
	n, err := input.ParseNumber(whole)
	if err != nil {
		return input.Number{}, fmt.Errorf("%s is not a number", input.Quote(cell))
	}
	return n, nil
}
