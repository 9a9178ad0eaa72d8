package importer

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// document is an input file as lines of valid UTF-8.
type document struct {
	name  string
	lines []string
	// guessed is true where some bytes were taken to be Windows-1252.
	guessed bool
}

// errorf places a message at a line, or with line 0 at the file.
func (d *document) errorf(line int, format string, args ...any) error {
	return errors.New(d.place(line) + ": " + fmt.Sprintf(format, args...))
}

func (d *document) place(line int) string {
	if line == 0 {
		return printable(d.name)
	}
	return printable(d.name) + ":" + strconv.Itoa(line)
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func decode(source Source, codePage string) (*document, error) {
	doc := &document{name: source.Name}
	enc, err := encodingOf(source.Data, codePage)
	if err != nil {
		return nil, err
	}
	data := source.Data
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, doc.errorf(0, "cannot decode the text: %v", err)
		}
	}
	if cause := notText(data); cause != "" {
		return nil, doc.errorf(0, "%s", cause)
	}
	text := string(data)
	if !utf8.ValidString(text) {
		text, doc.guessed = mendWith1252(text), true
	}
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x00\x1a")
	if strings.TrimSpace(text) == "" {
		return nil, doc.errorf(0, "the file is empty")
	}
	doc.lines = strings.Split(lineEnds.Replace(text), "\n")
	return doc, nil
}

// encodingOf returns nil for UTF-8, and for bytes whose code page nobody named.
func encodingOf(data []byte, codePage string) (encoding.Encoding, error) {
	var named encoding.Encoding
	if codePage != "" {
		var err error
		if named, err = codePageNamed(codePage); err != nil {
			return nil, err
		}
	}
	head := string(data[:min(len(data), 4)])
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
		return nil, fmt.Errorf("unknown encoding %s; use a name such as windows-1251, gbk, shift_jis or macintosh", quote(name))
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
	head := data[:min(len(data), 1024)]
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
	case controls > 4 && controls > len(head)/100:
		return "the file is binary, not text"
	}
	return ""
}

func withoutComment(line string) string {
	code, _, _ := strings.Cut(line, "#")
	return code
}

// printable keeps a user's text from ending a comment or steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return -1
		}
		return r
	}, text)
}

// quote shows a user's text in a message, cut short if it is long.
func quote(text string) string {
	const most = 40
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// some lists the first few items.
func some(items []string) string {
	const most = 4
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
