// Package importer turns meshes, graphs and truss tables into .rig text.
//
// Each format's reader gives a framework. Those with coordinates then share
// one path: choose the tolerance, merge repeats, check the faces, write.
package importer

import (
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
)

// MaxDim is the highest dimension of a .rig file.
const MaxDim = 16

// Formats lists the values of Options.Format.
var Formats = []string{"obj", "off", "graph6", "sparse6", "csv"}

// Source is one input file.
type Source struct {
	Name string
	Data []byte
}

// Options are the choices that a file cannot make. The zero value is the default.
type Options struct {
	// Format is one of Formats, or empty to go by the name and then the content.
	Format string
	// Dim is the model's dimension, or 0 for the file's own (2 for a graph).
	Dim int
	// NoPlanes leaves faces free to bend, and NoMerge keeps repeated vertices apart.
	NoPlanes, NoMerge bool
	// Encoding names the code page of a file that is not Unicode.
	Encoding string
	// Decimal is a table's decimal mark, '.' or ',', or 0 to infer it.
	Decimal byte
}

// Model is one .rig file.
type Model struct {
	Text []byte
	// Notes say what was merged, left out or assumed.
	Notes []string
}

// Result is the models of an input that has been read through without fault.
type Result struct {
	Count int
	// Models writes each as it is asked for, since a file may hold millions of graphs.
	Models iter.Seq[Model]
}

// Convert reads one mesh, one file of graphs, or the tables of one truss.
func Convert(sources []Source, opts Options) (*Result, error) {
	docs := make([]*document, len(sources))
	for i, source := range sources {
		doc, err := decode(source, opts.Encoding)
		if err != nil {
			return nil, err
		}
		docs[i] = doc
	}
	format, err := chooseFormat(docs, opts.Format)
	if err != nil {
		return nil, err
	}
	var f *framework
	switch format {
	case "graph6", "sparse6":
		return readGraphs(docs[0], opts.Dim)
	case "obj":
		f, err = readOBJ(docs[0])
	case "off":
		f, err = readOFF(docs[0])
	default:
		f, err = readTruss(docs, opts.Decimal)
	}
	if err != nil {
		return nil, err
	}
	if err := f.prepare(opts); err != nil {
		return nil, err
	}
	return &Result{Count: 1, Models: slices.Values([]Model{f.write()})}, nil
}

var formatOfExtension = map[string]string{
	".obj": "obj", ".off": "off", ".g6": "graph6", ".graph6": "graph6", ".s6": "sparse6", ".sparse6": "sparse6",
	".csv": "csv", ".tsv": "csv",
}

func chooseFormat(docs []*document, stated string) (string, error) {
	if stated != "" && !slices.Contains(Formats, stated) {
		return "", fmt.Errorf("unknown format %s; use one of %s", quote(stated), strings.Join(Formats, ", "))
	}
	if len(docs) == 0 {
		return "", errors.New("no file to import")
	}
	format := stated
	for _, doc := range docs {
		if stated == "" {
			format = guessFormat(doc)
		}
		if format == "" {
			return "", doc.errorf(0, "neither the name nor the content shows the format; pass --from with one of %s",
				strings.Join(Formats, ", "))
		}
		if format != "csv" && len(docs) > 1 {
			return "", doc.errorf(0, "only a truss's two tables are imported together; import this file by itself")
		}
	}
	return format, nil
}

func guessFormat(doc *document) string {
	if format, ok := formatOfExtension[strings.ToLower(filepath.Ext(doc.name))]; ok {
		return format
	}
	for _, line := range doc.lines {
		words := strings.Fields(withoutComment(line))
		switch {
		case len(words) == 0:
			continue
		case offKeyword.MatchString(words[0]):
			return "off"
		case len(words) == 1 && looksLikeGraph(words[0]):
			return "graph6"
		case len(words) > 1 && slices.Contains([]string{"v", "o", "g", "mtllib"}, words[0]):
			return "obj"
		}
		break
	}
	if _, ok := findSeparator(doc); ok {
		return "csv"
	}
	return ""
}
