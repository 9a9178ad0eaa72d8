// Package graph6 reads graphs in nauty's graph6 and sparse6 formats.
package graph6

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/input"
	"riglint/internal/formats/rigtext"
	"riglint/internal/words"
)

const (
	// mostVertices bounds what a few bytes of sparse6 may ask for.
	mostVertices = 1_000_000
	// Both formats pack this many bits into a character, counted up from "?".
	bitsPerChar = 6
	// The number of vertices takes this many characters after one "~", and after two.
	longOrderChars, longestOrderChars = 3, 6
)

// graph has its edges with the lower end first.
type graph struct {
	order int
	edges [][2]int
}

// Read reads graph6 and sparse6, one graph a line, in any mixture. A dim of 0 stands
// for the plane. It checks every line, and then writes each model as it is asked for.
func Read(doc *input.Document, dim int) (total int, models iter.Seq[rigtext.Model], err error) {
	err = eachGraph(doc, func(int, graph) bool {
		total++
		return true
	})
	if err != nil {
		return 0, nil, err
	}
	if total == 0 {
		return 0, nil, doc.Errorf(0, "the file holds no graph")
	}
	models = func(yield func(rigtext.Model) bool) {
		// The first pass found no fault in the same lines.
		_ = eachGraph(doc, func(line int, g graph) bool {
			title := doc.BaseName()
			if total > 1 {
				title = fmt.Sprintf("line %d of %s", line, title)
			}
			return yield(g.model(title, cmp.Or(dim, 2)))
		})
	}
	return total, models, nil
}

func eachGraph(doc *input.Document, visit func(line int, g graph) bool) error {
	var previous *graph
	for i, line := range doc.Lines {
		text := withoutGraphHeader(strings.TrimSpace(input.WithoutComment(line)))
		if text == "" {
			continue
		}
		g, err := parseGraph(text, previous)
		if err != nil {
			return doc.Errorf(i+1, "%v", err)
		}
		previous = &g
		if !visit(i+1, g) {
			break
		}
	}
	return nil
}

func withoutGraphHeader(text string) string {
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		text = strings.TrimPrefix(text, header)
	}
	return text
}

// Begins reports whether a file with these first words holds graphs.
func Begins(first []string) bool {
	if len(first) != 1 {
		return false
	}
	word := first[0]
	return withoutGraphHeader(word) != word || graph6.IsValid(graph6.Graph(word)) ||
		len(word) > 1 && word[0] == ':' && checkGraphBytes(word[1:]) == nil
}

func parseGraph(text string, previous *graph) (graph, error) {
	if text[0] == '&' {
		return graph{}, errors.New("this is a directed graph (digraph6), and a distance has no direction")
	}
	body := text
	if text[0] == ':' || text[0] == ';' {
		body = text[1:]
	}
	if err := checkGraphBytes(body); err != nil {
		return graph{}, err
	}
	if text[0] == ';' {
		if previous == nil {
			return graph{}, errors.New("a line that starts with \";\" changes the graph before it, and there is none")
		}
		return graph{previous.order, toggled(previous.edges, sparseEdges(previous.order, sixBits(body)))}, nil
	}
	order, data, err := graphOrder(body)
	if err != nil {
		return graph{}, err
	}
	if text[0] == ':' {
		return graph{order, sparseEdges(order, data)}, nil
	}
	if !graph6.IsValid(graph6.Graph(text)) {
		pairs := order * (order - 1) / 2
		needed := (pairs + bitsPerChar - 1) / bitsPerChar
		return graph{}, fmt.Errorf("graph6 for %s needs %s after the count, and this line has %d",
			words.Count(order, "vertex"), words.Count(needed, "character"), len(data))
	}
	return graph{order, denseEdges(order, data)}, nil
}

func checkGraphBytes(text string) error {
	for _, r := range text {
		if r < '?' || r > '~' {
			return fmt.Errorf("%s cannot stand in graph6 or sparse6, which use the characters from ? to ~", input.Quote(string(r)))
		}
	}
	return nil
}

// sixBits is a string of bits, six to a character, the highest first.
type sixBits string

func (s sixBits) read(from, n int) int {
	value := 0
	for i := from; i < from+n; i++ {
		char := int(s[i/bitsPerChar] - '?')
		shift := bitsPerChar - 1 - i%bitsPerChar
		value = value<<1 | char>>shift&1
	}
	return value
}

// graphOrder splits off the number of vertices, which takes 1, 4 or 8 characters.
func graphOrder(text string) (int, sixBits, error) {
	marks, size := 0, 1
	if strings.HasPrefix(text, "~~") {
		marks, size = 2, longestOrderChars
	} else if strings.HasPrefix(text, "~") {
		marks, size = 1, longOrderChars
	}
	if len(text) < marks+size {
		return 0, "", errors.New("the line ends within the number of vertices")
	}
	order := sixBits(text[marks:]).read(0, bitsPerChar*size)
	if order > mostVertices || order < 0 {
		return 0, "", fmt.Errorf("the graph has %d vertices, and at most %d are imported", order, mostVertices)
	}
	return order, sixBits(text[marks+size:]), nil
}

// denseEdges reads the upper triangle in one pass. gonum's own iterator checks
// the whole string again for each pair, which takes the fourth power of the order.
func denseEdges(order int, data sixBits) [][2]int {
	var edges [][2]int
	bit := 0
	for v := range order {
		for u := range v {
			if data.read(bit, 1) == 1 {
				edges = append(edges, [2]int{u, v})
			}
			bit++
		}
	}
	return edges
}

// sparseEdges reads pairs of a bit, which steps the current vertex, and a vertex
// number, which is a jump forward or else a neighbour.
func sparseEdges(order int, data sixBits) [][2]int {
	var edges [][2]int
	width := bits.Len(uint(max(order-1, 0)))
	for at, v := 0, 0; at+1+width <= bitsPerChar*len(data); at += 1 + width {
		v += data.read(at, 1)
		if u := data.read(at+1, width); u > v {
			v = u
		} else if v < order {
			edges = append(edges, [2]int{u, v})
		}
	}
	return edges
}

// toggled is the symmetric difference of two sets of edges.
func toggled(edges, changes [][2]int) [][2]int {
	present := map[[2]int]bool{}
	for _, e := range edges {
		present[e] = true
	}
	for _, e := range changes {
		present[e] = !present[e]
	}
	var result [][2]int
	for e, in := range present {
		if in {
			result = append(result, e)
		}
	}
	return result
}

func (g graph) model(title string, dim int) rigtext.Model {
	f := &framework.Framework{Title: title, Dim: dim}
	for i := range g.order {
		f.Vertices = append(f.Vertices, framework.Vertex{Name: "V" + strconv.Itoa(i)})
	}
	for _, ends := range g.edges {
		f.Edges = append(f.Edges, framework.Edge{Ends: ends})
	}
	slices.SortFunc(f.Edges, func(a, b framework.Edge) int { return slices.Compare(a.Ends[:], b.Ends[:]) })
	f.TidyEdges(0)
	return f.Write()
}
