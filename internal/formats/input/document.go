// Package input reads the text and the numbers of a foreign file, whatever saved it,
// and words the errors that point into it.
package input

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Source is one input file.
type Source struct {
	Name string
	Data []byte
}

// Document is an input file as lines of valid UTF-8.
type Document struct {
	Name  string
	Lines []string
	// Guessed is true where some bytes were taken to be Windows-1252.
	Guessed bool
}

// Errorf places a message at a line, or with line 0 at the file.
func (d *Document) Errorf(line int, format string, args ...any) error {
	return errors.New(d.Place(line) + ": " + fmt.Sprintf(format, args...))
}

// Place is "name:line", or with line 0 the name.
func (d *Document) Place(line int) string {
	if line == 0 {
		return Printable(d.Name)
	}
	return Printable(d.Name) + ":" + strconv.Itoa(line)
}

// BaseName is the file's name without its folder, fit to stand in a comment.
func (d *Document) BaseName() string { return Printable(filepath.Base(d.Name)) }

// FirstWords gives the words of the first line that has any outside a comment.
func (d *Document) FirstWords() []string {
	for _, line := range d.Lines {
		if words := strings.Fields(WithoutComment(line)); len(words) > 0 {
			return words
		}
	}
	return nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode reads a file as text. The code page, if one is named, is for a file that is not Unicode.
func Decode(source Source, codePage string) (*Document, error) {
	doc := &Document{Name: source.Name}
	enc, err := encodingOf(source.Data, codePage)
	if err != nil {
		return nil, err
	}
	data := source.Data
	if enc != nil {
		data, err = enc.NewDecoder().Bytes(data)
		if err != nil {
			return nil, doc.Errorf(0, "cannot decode the text: %v", err)
		}
	}
	if cause := notText(data); cause != "" {
		return nil, doc.Errorf(0, "%s", cause)
	}
	text := string(data)
	if !utf8.ValidString(text) {
		text = mendWith1252(text)
		doc.Guessed = true
	}
	// Some old programs pad a file with zeros, or end it with Ctrl-Z.
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x00\x1a")
	if strings.TrimSpace(text) == "" {
		return nil, doc.Errorf(0, "the file is empty")
	}
	doc.Lines = strings.Split(lineEnds.Replace(text), "\n")
	return doc, nil
}

// WithoutComment cuts a line at its first "#".
func WithoutComment(line string) string {
	code, _, _ := strings.Cut(line, "#")
	return code
}
