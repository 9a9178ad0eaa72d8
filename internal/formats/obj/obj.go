// Package obj reads Wavefront OBJ meshes.
package obj

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/input"
	"riglint/internal/words"
)

// objIgnored are the statements that say nothing of vertices, edges or faces.
var objIgnored = strings.Fields(`vt vn vp p g s mg o usemtl mtllib usemap maplib bevel c_interp d_interp lod
	shadow_obj trace_obj ctech stech cstype deg bmat step parm trim hole scrv sp end con`)

// objElement is an l or f statement. Its indices count from 0, and are checked
// at the end, since one may refer to a vertex further down.
type objElement struct {
	line    int
	face    bool
	indices []int
}

type objReader struct {
	*framework.Framework
	elements []objElement
	// unread holds the kinds of statement that a note has named.
	unread map[string]bool
}

// Begins reports whether a file with these first words is OBJ.
func Begins(first []string) bool {
	return len(first) > 1 && slices.Contains([]string{"v", "o", "g", "mtllib"}, first[0])
}

// Read reads the vertices, lines and faces of a file.
func Read(doc *input.Document) (*framework.Framework, error) {
	r := objReader{Framework: &framework.Framework{Doc: doc, Title: doc.BaseName(), Dim: 3}, unread: map[string]bool{}}
	for line, fields := range objStatements(doc.Lines) {
		if err := r.statement(line, fields); err != nil {
			return nil, doc.Errorf(line, "%v", err)
		}
	}
	if len(r.Vertices) == 0 {
		return nil, doc.Errorf(0, "no vertices: an OBJ file gives each on a line such as \"v 1 0 2\"")
	}
	return r.Framework, r.connect()
}

// objStatements gives the words of each statement, with the line it starts on.
func objStatements(lines []string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for i := 0; i < len(lines); i++ {
			start := i + 1
			var fields []string
			for ; i < len(lines); i++ {
				text, continued := strings.CutSuffix(strings.TrimSpace(input.WithoutComment(lines[i])), `\`)
				fields = append(fields, strings.Fields(text)...)
				// A path may end in a backslash, and must not swallow the vertex after it.
				if !continued || len(fields) > 0 && slices.Contains([]string{"mtllib", "usemtl", "o", "g"}, fields[0]) &&
					i+1 < len(lines) && startsGeometry(lines[i+1]) {
					break
				}
			}
			if len(fields) > 0 && !yield(start, fields) {
				return
			}
		}
	}
}

func startsGeometry(line string) bool {
	fields := strings.Fields(line)
	return len(fields) > 2 && slices.Contains([]string{"v", "l", "f"}, fields[0])
}

func (r *objReader) statement(line int, fields []string) error {
	switch keyword := strings.ToLower(fields[0]); {
	case keyword == "v":
		return r.vertex(fields[1:])
	case keyword == "l", keyword == "f", keyword == "fo":
		return r.element(line, keyword != "l", fields[1:])
	case slices.Contains(objIgnored, keyword):
	case keyword == "curv", keyword == "curv2", keyword == "surf":
		r.passOver("free-form curves and surfaces are left out", line)
	case keyword == "call", keyword == "csh":
		r.passOver("statements that call other files or commands are not followed", line)
	case isObjExtension(keyword):
		r.passOver("statements "+input.Quote(keyword)+" are not part of OBJ, and are left out", line)
	default:
		return fmt.Errorf("%s begins no OBJ statement; a line that continues another needs \\ before it", input.Quote(fields[0]))
	}
	return nil
}

// isObjExtension tells an exporter's own keyword from a damaged line, such as "v1 0 0".
func isObjExtension(keyword string) bool {
	return strings.Trim(keyword, "abcdefghijklmnopqrstuvwxyz_") == ""
}

func (r *objReader) passOver(what string, line int) {
	const mostKinds = 8
	if !r.unread[what] && len(r.unread) < mostKinds {
		r.unread[what] = true
		r.Notef("%s (first on line %d)", what, line)
	}
}

// vertex reads x, y and z. A weight, which only curves use, or a colour may follow.
func (r *objReader) vertex(fields []string) error {
	if len(fields) < 3 {
		return fmt.Errorf("a vertex needs x, y and z, and this one has %s", words.Count(len(fields), "number"))
	}
	numbers, err := input.ParseCoordinates(fields)
	if err != nil {
		return err
	}
	r.AddVertex("V"+strconv.Itoa(len(r.Vertices)+1), numbers[:3])
	return nil
}

func (r *objReader) element(line int, face bool, fields []string) error {
	if len(fields) < 2 {
		return errors.New("a line or a face needs two vertices or more")
	}
	indices := make([]int, len(fields))
	for i, word := range fields {
		first, _, _ := strings.Cut(word, "/")
		index, err := strconv.Atoi(input.PlainDigits(first))
		switch {
		case err != nil:
			return fmt.Errorf("%s is not a vertex number", input.Quote(word))
		case index == 0:
			return errors.New("there is no vertex 0: OBJ counts from 1")
		case index < -len(r.Vertices):
			return fmt.Errorf("vertex %d reaches back past the first: only %d come before this line", index, len(r.Vertices))
		case index < 0:
			indices[i] = len(r.Vertices) + index
		default:
			indices[i] = index - 1
		}
	}
	r.elements = append(r.elements, objElement{line, face, indices})
	return nil
}

func (r *objReader) connect() error {
	faces := 0
	for _, element := range r.elements {
		if last := slices.Max(element.indices); last >= len(r.Vertices) {
			return r.Doc.Errorf(element.line, "there is no vertex %d: the file has %d", last+1, len(r.Vertices))
		}
		if element.face {
			faces++
			r.AddFace("F"+strconv.Itoa(faces), element.indices)
			continue
		}
		for i, to := range element.indices[1:] {
			r.Edges = append(r.Edges, framework.Edge{Ends: [2]int{element.indices[i], to}})
		}
	}
	return nil
}
