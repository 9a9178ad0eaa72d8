// Package off reads meshes in Geomview's Object File Format and its variants.
package off

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/input"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// offKeyword is [ST][C][N][4][n]OFF. Some collections have no space before the counts.
var offKeyword = regexp.MustCompile(`^(?:ST)?(?:C|N|CN|NC)?(4?)(n?)(?i:OFF)(\d*)$`)

// offReader walks the words of a file. Numbers may wrap over lines, and what
// follows a vertex or a face on its last line is its normal or colour.
type offReader struct {
	*framework.Framework
	// line is the number of the line that words is left of.
	line  int
	words []string

	homogeneous             bool
	vertexCount, faceCount  int
	cellsFollow, attributes bool
}

// Begins reports whether a file with these first words is OFF.
func Begins(first []string) bool { return len(first) > 0 && offKeyword.MatchString(first[0]) }

// Read reads the vertices and faces of a file.
func Read(doc *input.Document) (*framework.Framework, error) {
	r := offReader{Framework: &framework.Framework{Doc: doc, Title: doc.BaseName(), Dim: 3}}
	if err := r.header(); err != nil {
		return nil, err
	}
	for i := range r.vertexCount {
		if err := r.vertex(i); err != nil {
			return nil, err
		}
	}
	for i := range r.faceCount {
		if err := r.face(i); err != nil {
			return nil, err
		}
	}
	return r.Framework, r.rest()
}

// more moves to the next word, and reports whether there is one.
func (r *offReader) more() bool {
	for next := r.line; len(r.words) == 0 && next < len(r.Doc.Lines); next++ {
		r.words = strings.Fields(input.WithoutComment(r.Doc.Lines[next]))
		if len(r.words) > 0 {
			r.line = next + 1
		}
	}
	return len(r.words) > 0
}

func (r *offReader) word(what string) (string, error) {
	if !r.more() {
		return "", r.Doc.Errorf(r.line, "the file ends before %s", what)
	}
	word := r.words[0]
	r.words = r.words[1:]
	return word, nil
}

func (r *offReader) whole(what string) (int, error) {
	word, err := r.word(what)
	if err != nil {
		return 0, err
	}
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 {
		return 0, r.Doc.Errorf(r.line, "expected %s, found %s", what, input.Quote(word))
	}
	return n, nil
}

func (r *offReader) header() (err error) {
	if err := r.keyword(); err != nil {
		return err
	}
	r.vertexCount, err = r.whole("the number of vertices")
	if err != nil {
		return err
	}
	r.faceCount, err = r.whole("the number of faces")
	if err != nil {
		return err
	}
	if r.vertexCount == 0 {
		return r.Doc.Errorf(r.line, "the header counts no vertices")
	}
	// Polytope programs write 4OFF for four dimensions, with the cells as a fourth count.
	if r.homogeneous && r.Dim == 3 && len(r.words) == 2 {
		r.homogeneous = false
		r.Dim = 4
		r.cellsFollow = true
	}
	// The number of edges is not needed. More than two words left means that the vertices start on this line.
	if len(r.words) > 2 {
		r.words = r.words[1:]
	} else {
		r.words = nil
	}
	return nil
}

// keyword reads the optional first word, and the dimension after nOFF.
func (r *offReader) keyword() (err error) {
	if !r.more() {
		return nil
	}
	parts := offKeyword.FindStringSubmatch(r.words[0])
	if parts == nil {
		return nil
	}
	r.homogeneous = parts[1] != ""
	r.attributes = strings.ContainsAny(r.words[0][:1], "SCN")
	// The number of vertices may be joined to the keyword.
	r.words[0] = parts[3]
	if parts[3] == "" {
		r.words = r.words[1:]
	}
	if parts[2] == "" {
		return nil
	}
	r.Dim, err = r.whole("the dimension")
	if err == nil && (r.Dim < 1 || r.Dim > shape.MaxDim) {
		err = r.Doc.Errorf(r.line, "the dimension is %d, and must be 1 to %d", r.Dim, shape.MaxDim)
	}
	return err
}

func (r *offReader) vertex(i int) (err error) {
	words := make([]string, r.Dim, r.Dim+1)
	if r.homogeneous {
		words = append(words, "")
	}
	what := "vertex " + strconv.Itoa(i) + " of the " + strconv.Itoa(r.vertexCount) + " in the header"
	r.more()
	start := r.line
	for k := range words {
		words[k], err = r.word(what)
		if err != nil {
			return err
		}
	}
	if r.line != start && len(r.words) > 0 && !r.attributes {
		return r.Doc.Errorf(start, "vertex %d needs %d numbers", i, len(words))
	}
	numbers, err := input.ParseCoordinates(words)
	if err != nil {
		return r.Doc.Errorf(r.line, "vertex %d: %v", i, err)
	}
	if r.homogeneous {
		numbers, err = r.divide(numbers)
		if err != nil {
			return err
		}
	}
	r.AddVertex("V"+strconv.Itoa(i), numbers)
	r.words = nil
	return nil
}

func (r *offReader) divide(numbers []input.Number) ([]input.Number, error) {
	weight := numbers[r.Dim].Value
	for i := range r.Dim {
		numbers[i].Value /= weight
		if math.IsNaN(numbers[i].Value) || math.Abs(numbers[i].Value) > input.Largest {
			return nil, r.Doc.Errorf(r.line, "the vertex is at infinity: in 4OFF its last number divides the others")
		}
	}
	return numbers[:r.Dim], nil
}

func (r *offReader) face(i int) error {
	what := "face " + strconv.Itoa(i) + " of the " + strconv.Itoa(r.faceCount) + " in the header"
	size, err := r.whole("the number of corners of " + what)
	if err != nil {
		return err
	}
	if size == 0 {
		return r.Doc.Errorf(r.line, "face %d has no corners; is the header's count of %d vertices right?", i, r.vertexCount)
	}
	start := r.line
	var corners []int
	for range size {
		corner, err := r.whole("a vertex number of " + what)
		if err != nil {
			return err
		}
		if corner >= r.vertexCount {
			return r.Doc.Errorf(r.line, "there is no vertex %d: they run from 0 to %d", corner, r.vertexCount-1)
		}
		corners = append(corners, corner)
	}
	// A face that lacks a corner takes the next face's count, and leaves that face's corners behind.
	if r.line != start && len(r.words) > 0 && r.startsFace() {
		return r.Doc.Errorf(start, "face %d has fewer than the %d corners that it counts", i, size)
	}
	r.AddFace("F"+strconv.Itoa(i), corners)
	r.words = nil
	return nil
}

// startsFace reports whether the current line could be a whole face by itself.
func (r *offReader) startsFace() bool {
	words := strings.Fields(input.WithoutComment(r.Doc.Lines[r.line-1]))
	size, err := strconv.Atoi(words[0])
	return err == nil && size > 1 && size < len(words)
}

// rest refuses faces that the header does not count, which would be lost without a word.
func (r *offReader) rest() error {
	if r.cellsFollow || !r.more() {
		return nil
	}
	if r.startsFace() {
		return r.Doc.Errorf(r.line, "more follows the %s that the header counts", words.Count(r.faceCount, "face"))
	}
	r.Notef("what follows the last face, from line %d, is left out", r.line)
	return nil
}
