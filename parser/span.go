package parser

// Span is a stretch of one line. Line counts from 0. Start and End are byte
// offsets into that line's decoded UTF-8 text, and End is exclusive.
type Span struct {
	Line, Start, End int
}
