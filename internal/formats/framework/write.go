package framework

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"riglint/internal/formats/rigtext"
	"riglint/internal/words"
)

// namesPerLine keeps a list of names to a line that can be read.
const namesPerLine = 12

// Write prints the framework as the formatter would leave it.
func (f *Framework) Write() rigtext.Model {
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
	return rigtext.Model{Text: b.Bytes(), Notes: slices.Concat(f.remarks, f.notes)}
}

func (f *Framework) heading() []string {
	counts := words.Count(len(f.Vertices), "point") + ", " + words.Count(len(f.Edges), "distance")
	if len(f.faces) > 0 {
		counts += ", " + words.Count(len(f.faces), "plane")
	}
	lines := []string{fmt.Sprintf("# Imported from %s: %s.", f.Title, counts)}
	for _, note := range f.notes {
		lines = append(lines, "# "+strings.ToUpper(note[:1])+note[1:]+".")
	}
	lines = append(lines, fmt.Sprint("dim ", f.Dim))
	switch {
	case f.tolerance > 0:
		lines = append(lines, "# As exact as the digits of the source.", "tolerance "+rigtext.Number(f.tolerance))
	case len(f.Vertices) > 0 && f.Vertices[0].At != nil:
		lines = append(lines, "# The numbers are short, so they are taken as exact. If they are rounded, add a tolerance.")
	}
	return lines
}

func (f *Framework) points() []string {
	var lines, general []string
	for _, v := range f.Vertices {
		if v.At == nil {
			general = append(general, v.Name)
			continue
		}
		coordinates := make([]string, len(v.At))
		for i, x := range v.At {
			coordinates[i] = rigtext.Number(x)
		}
		lines = append(lines, "point "+v.Name+" = ("+strings.Join(coordinates, ", ")+")")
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

func (f *Framework) planes() []string {
	lines := make([]string, len(f.faces))
	for i, face := range f.faces {
		words := []string{"plane", face.name, "through"}
		for _, corner := range face.corners {
			words = append(words, f.Vertices[corner].Name)
		}
		lines[i] = strings.Join(words, " ")
	}
	return lines
}

func (f *Framework) distances() []string {
	lines := make([]string, len(f.Edges))
	for i, e := range f.Edges {
		lines[i] = "distance " + f.Vertices[e.Ends[0]].Name + " " + f.Vertices[e.Ends[1]].Name
		if e.Label != "" {
			lines[i] = e.Label + ": " + lines[i]
		}
	}
	return lines
}

// supports gives one list for each set of held axes, pins first.
func (f *Framework) supports() []string {
	names := map[uint][]string{}
	for _, v := range f.Vertices {
		if v.Held != 0 {
			names[v.Held] = append(names[v.Held], v.Name)
		}
	}
	lines := listed("fix ", names[AllAxes(f.Dim)], "")
	for held := uint(1); held <= AllAxes(3) && held < AllAxes(f.Dim); held++ {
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
