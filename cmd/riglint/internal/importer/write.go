package importer

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"riglint/internal/words"
)

// namesPerLine keeps a list of names to a line that can be read.
const namesPerLine = 12

// write prints the framework as the formatter would leave it.
func (f *framework) write() Model {
	sections := [][]string{f.heading(), f.points(), f.planes(), f.distances(), f.supports()}
	var b bytes.Buffer
	for _, lines := range sections {
		if len(lines) > 0 && b.Len() > 0 {
			b.WriteByte('\n')
		}
		for _, line := range lines {
			b.WriteString(line)
			b.WriteByte('\n')
		}
	}
	return Model{Text: b.Bytes(), Notes: slices.Concat(f.remarks, f.notes)}
}

func baseName(doc *document) string { return printable(filepath.Base(doc.name)) }

func (f *framework) heading() []string {
	counts := words.Count(len(f.vertices), "point") + ", " + words.Count(len(f.edges), "distance")
	if len(f.faces) > 0 {
		counts += ", " + words.Count(len(f.faces), "plane")
	}
	lines := []string{fmt.Sprintf("# Imported from %s: %s.", f.title, counts)}
	for _, note := range f.notes {
		lines = append(lines, "# "+strings.ToUpper(note[:1])+note[1:]+".")
	}
	lines = append(lines, fmt.Sprint("dim ", f.dim))
	switch {
	case f.tolerance > 0:
		lines = append(lines, "# As exact as the digits of the source.", "tolerance "+formatNumber(f.tolerance))
	case len(f.vertices) > 0 && f.vertices[0].at != nil:
		lines = append(lines, "# The numbers are short, so they are taken as exact. If they are rounded, add a tolerance.")
	}
	return lines
}

func (f *framework) points() []string {
	var lines, general []string
	for _, v := range f.vertices {
		if v.at == nil {
			general = append(general, v.name)
			continue
		}
		coordinates := make([]string, len(v.at))
		for i, x := range v.at {
			coordinates[i] = formatNumber(x)
		}
		lines = append(lines, "point "+v.name+" = ("+strings.Join(coordinates, ", ")+")")
	}
	return append(lines, listed("point ", general, "")...)
}

func listed(before string, names []string, after string) []string {
	var lines []string
	for chunk := range slices.Chunk(names, namesPerLine) {
		lines = append(lines, before+strings.Join(chunk, ", ")+after)
	}
	return lines
}

func (f *framework) planes() []string {
	lines := make([]string, len(f.faces))
	for i, face := range f.faces {
		words := []string{"plane", face.name, "through"}
		for _, corner := range face.corners {
			words = append(words, f.vertices[corner].name)
		}
		lines[i] = strings.Join(words, " ")
	}
	return lines
}

func (f *framework) distances() []string {
	lines := make([]string, len(f.edges))
	for i, e := range f.edges {
		lines[i] = "distance " + f.vertices[e.ends[0]].name + " " + f.vertices[e.ends[1]].name
		if e.label != "" {
			lines[i] = e.label + ": " + lines[i]
		}
	}
	return lines
}

// supports gives one list for each set of held axes, pins first.
func (f *framework) supports() []string {
	names := map[uint][]string{}
	for _, v := range f.vertices {
		if v.held != 0 {
			names[v.held] = append(names[v.held], v.name)
		}
	}
	lines := listed("fix ", names[allAxes(f.dim)], "")
	for held := uint(1); held <= allAxes(3) && held < allAxes(f.dim); held++ {
		axes := " in"
		for axis, letter := range "xyz" {
			if held&(1<<axis) != 0 {
				axes += " " + string(letter)
			}
		}
		lines = append(lines, listed("fix ", names[held], axes)...)
	}
	return lines
}
