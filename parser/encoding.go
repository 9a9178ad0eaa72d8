package parser

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// encoding is how a file's text is stored. Bytes that are not text survive
// decoding and encoding, since they may stand in a comment.
type encoding struct {
	mark []byte
	// order is nil for UTF-8.
	order interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}
}

var markedEncodings = []encoding{
	{mark: []byte{0xEF, 0xBB, 0xBF}},
	{mark: []byte{0xFF, 0xFE}, order: binary.LittleEndian},
	{mark: []byte{0xFE, 0xFF}, order: binary.BigEndian},
}

func decode(src []byte) (string, encoding) {
	for _, e := range markedEncodings {
		if rest, ok := bytes.CutPrefix(src, e.mark); ok {
			return e.decode(rest), e
		}
	}
	return string(src), encoding{}
}

// decode keeps an unpaired surrogate as the three bytes that UTF-8 would give it.
func (e encoding) decode(src []byte) string {
	if e.order == nil {
		return string(src)
	}
	text := make([]byte, 0, len(src)/2)
	for ; len(src) >= 2; src = src[2:] {
		r := rune(e.order.Uint16(src))
		if utf16.IsSurrogate(r) && len(src) >= 4 {
			if pair := utf16.DecodeRune(r, rune(e.order.Uint16(src[2:]))); pair != utf8.RuneError {
				r = pair
				src = src[2:]
			}
		}
		if utf16.IsSurrogate(r) {
			text = appendSurrogate(text, r)
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	if len(src) == 1 {
		text = utf8.AppendRune(text, utf8.RuneError)
	}
	return string(text)
}

func (e encoding) encode(text string) []byte {
	out := append(make([]byte, 0, len(e.mark)+len(text)), e.mark...)
	if e.order == nil {
		return append(out, text...)
	}
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case size == 1 && len(text) >= 3 && text[0] == surrogateLead:
			size = 3
			out = e.order.AppendUint16(out, readSurrogate(text))
		case utf16.RuneLen(r) == 2:
			high, low := utf16.EncodeRune(r)
			out = e.order.AppendUint16(e.order.AppendUint16(out, uint16(high)), uint16(low))
		default:
			out = e.order.AppendUint16(out, uint16(r))
		}
		text = text[size:]
	}
	return out
}

// UTF-8's scheme would write a surrogate as this lead byte, which carries its top
// four bits, and two bytes that carry six more each.
const (
	surrogateLead, surrogateTop = 0xED, 0xD000
	continuation                = 0x80
	payloadBits                 = 6
	payloadMask                 = 1<<payloadBits - 1
)

func appendSurrogate(text []byte, r rune) []byte {
	return append(text, surrogateLead, continuation|byte(r>>payloadBits)&payloadMask, continuation|byte(r)&payloadMask)
}

func readSurrogate(text string) uint16 {
	return surrogateTop | uint16(text[1]&payloadMask)<<payloadBits | uint16(text[2]&payloadMask)
}

// A few odd bytes are a slip in one line, which that line's error shows best. So the
// whole file is refused only for several, which must also be more than one byte in twenty.
const fewestOddBytes, bytesPerOddByte = 4, 20

// unreadable gives the problem of a file that is no text in a known encoding.
func unreadable(src []byte, text string) (Problem, bool) {
	const sampleSize = 64 << 10
	if bytes.HasPrefix(src, []byte{0xFF, 0xFE, 0, 0}) || bytes.HasPrefix(src, []byte{0, 0, 0xFE, 0xFF}) {
		return syntaxProblem(Span{}, "the file is UTF-32; save it as UTF-8"), true
	}
	sample := text[:min(len(text), sampleSize)]
	controls, code := countControls(sample)
	switch {
	case isUnmarkedUTF16(sample):
		return syntaxProblem(Span{}, "the file is UTF-16 without a byte-order mark; save it as UTF-8"), true
	case controls >= fewestOddBytes && controls*bytesPerOddByte > code:
		return limitProblem(Span{}, "the file is binary, not text"), true
	}
	return Problem{}, false
}

// countControls counts the control characters and all the bytes outside comments.
func countControls(text string) (controls, code int) {
	inComment := false
	for _, c := range []byte(text) {
		inComment = c == '#' || inComment && c != '\n' && c != '\r'
		if inComment {
			continue
		}
		code++
		if c < ' ' && (c < '\t' || c > '\r') {
			controls++
		}
	}
	return controls, code
}

// isUnmarkedUTF16 looks for zeros in every other byte, as mostly Latin text has them.
func isUnmarkedUTF16(text string) bool {
	var zeros [2]int
	for i, c := range []byte(text) {
		if c == 0 {
			zeros[i%2]++
		}
	}
	most, least := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	// Purely Latin text would be half zeros. A third leaves room for other scripts.
	return most >= fewestOddBytes && most*3 > len(text) && least*bytesPerOddByte < most
}
