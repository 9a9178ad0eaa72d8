package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// encodingOf returns nil for UTF-8, and for bytes whose code page nobody named.
func encodingOf(data []byte, codePage string) (encoding.Encoding, error) {
	var named encoding.Encoding
	if codePage != "" {
		var err error
		named, err = codePageNamed(codePage)
		if err != nil {
			return nil, err
		}
	}
	head := string(data[:min(len(data), 4)])
	// UTF-16 without a byte-order mark shows by the zero halves of two Latin characters.
	unmarked := len(head) == 4 && strings.Count(head, "\x00") == 2
	switch {
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM), nil
	case strings.HasPrefix(head, "\xff\xfe"), unmarked && head[1] == 0 && head[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), nil
	case strings.HasPrefix(head, "\xfe\xff"), unmarked && head[0] == 0 && head[2] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM), nil
	case utf8.Valid(data):
		return nil, nil
	}
	return named, nil
}

// windowsNames are the code pages that Windows numbers and the web's index does not.
var windowsNames = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

func codePageNamed(name string) (encoding.Encoding, error) {
	label := strings.ToLower(name)
	switch {
	case label == "cp437":
		return charmap.CodePage437, nil
	case label == "cp850":
		return charmap.CodePage850, nil
	case windowsNames[label] != "":
		label = windowsNames[label]
	}
	enc, err := htmlindex.Get(label)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %s; use a name such as windows-1251, gbk, shift_jis or macintosh", Quote(name))
	}
	return enc, nil
}

// mendWith1252 keeps what is UTF-8, so that one stray byte does not spoil the rest.
func mendWith1252(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		b.WriteRune(r)
		text = text[size:]
	}
	return b.String()
}

// notText names the kind of a binary file, and is empty for text.
func notText(data []byte) string {
	// Text may have a few stray control bytes, and data has them all through, so its start will do.
	const sampleSize, strayControls, bytesPerStray = 1024, 4, 100
	head := data[:min(len(data), sampleSize)]
	first, _, _ := bytes.Cut(head, []byte("\n"))
	controls := 0
	for _, b := range head {
		if b < '\t' {
			controls++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return "this is a workbook or an archive; save each table as CSV"
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "the file is compressed; unpack it first"
	case bytes.HasSuffix(bytes.TrimSpace(first), []byte("OFF BINARY")):
		return "binary OFF is not read; save it as text"
	case controls > strayControls && controls > len(head)/bytesPerStray:
		return "the file is binary, not text"
	}
	return ""
}
