package importer

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"riglint/internal/words"
)

// mostVertices bounds what a few bytes of sparse6 may ask for.
const mostVertices = 1_000_000

// graph has its edges with the lower end first.
type graph struct {
	order int
	edges [][2]int
}

// readGraphs reads graph6 and sparse6, one graph a line, in any mixture.
func readGraphs(doc *document, dim int) (*Result, error) {
	total := 0
	if err := eachGraph(doc, func(int, graph) bool { total++; return true }); err != nil {
		return nil, err
	}
	if total == 0 {
		return nil, doc.errorf(0, "the file holds no graph")
	}
	models := func(yield func(Model) bool) {
		// The first pass found no fault in the same lines.
		_ = eachGraph(doc, func(line int, g graph) bool {
			title := baseName(doc)
			if total > 1 {
				title = fmt.Sprintf("line %d of %s", line, title)
			}
			return yield(g.framework(title, cmp.Or(dim, 2)).write())
		})
	}
	return &Result{Count: total, Models: models}, nil
}

func eachGraph(doc *document, visit func(line int, g graph) bool) error {
	var previous *graph
	for i, line := range doc.lines {
		text := withoutGraphHeader(strings.TrimSpace(withoutComment(line)))
		if text == "" {
			continue
		}
		g, err := parseGraph(text, previous)
		if err != nil {
			return doc.errorf(i+1, "%v", err)
		}
		if previous = &g; !visit(i+1, g) {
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

func looksLikeGraph(word string) bool {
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
		return graph{}, fmt.Errorf("graph6 for %s needs %s after the count, and this line has %d",
			words.Count(order, "vertex"), words.Count((order*(order-1)/2+5)/6, "character"), len(data))
	}
	return graph{order, denseEdges(order, data)}, nil
}

func checkGraphBytes(text string) error {
	for _, r := range text {
		if r < '?' || r > '~' {
			return fmt.Errorf("%s cannot stand in graph6 or sparse6, which use the characters from ? to ~", quote(string(r)))
		}
	}
	return nil
}

// sixBits is a string of bits, six to a character, the highest first.
type sixBits string

func (s sixBits) read(from, n int) int {
	value := 0
	for i := from; i < from+n; i++ {
		value = value<<1 | int(s[i/6]-'?')>>(5-i%6)&1
	}
	return value
}

// graphOrder splits off the number of vertices, which takes 1, 4 or 8 characters.
func graphOrder(text string) (int, sixBits, error) {
	marks, size := 0, 1
	if strings.HasPrefix(text, "~~") {
		marks, size = 2, 6
	} else if strings.HasPrefix(text, "~") {
		marks, size = 1, 3
	}
	if len(text) < marks+size {
		return 0, "", errors.New("the line ends within the number of vertices")
	}
	order := sixBits(text[marks:]).read(0, 6*size)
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
	for at, v := 0, 0; at+1+width <= 6*len(data); at += 1 + width {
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

func (g graph) framework(title string, dim int) *framework {
	f := &framework{title: title, dim: dim}
	for i := range g.order {
		f.vertices = append(f.vertices, vertex{name: "V" + strconv.Itoa(i)})
	}
	for _, ends := range g.edges {
		f.edges = append(f.edges, edge{ends: ends})
	}
	slices.SortFunc(f.edges, func(a, b edge) int { return slices.Compare(a.ends[:], b.ends[:]) })
	f.tidyEdges(0)
	return f
}
