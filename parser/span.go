package parser

// Span is a stretch of one line. Line counts from 0. Start and End are byte
// offsets into that line's decoded UTF-8 text, and End is exclusive.
type Span struct {
	Line, Start, End int
}

// Position is a place in a file, counted as in a Span.
type Position struct {
	Line, Column int
}

// Edit replaces the text from Start up to End. Text ends its lines with "\n",
// whatever the file does.
type Edit struct {
	Start, End Position
	Text       string
}

// Replace gives the edit that puts text in the span's place.
func (s Span) Replace(text string) Edit {
	return Edit{Start: Position{s.Line, s.Start}, End: Position{s.Line, s.End}, Text: text}
}
