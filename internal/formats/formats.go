// Package formats turns the files of other programs into .rig text.
//
// Each foreign format has a package below this one, and an entry in the table
// here. They share three more: input reads text and numbers, rigtext writes names
// and numbers, and framework tidies and writes what is only points, edges and faces.
package formats

import (
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/graph6"
	"riglint/internal/formats/input"
	"riglint/internal/formats/obj"
	"riglint/internal/formats/off"
	"riglint/internal/formats/rigtext"
	"riglint/internal/formats/truss"
)

type (
	// Source is one input file.
	Source = input.Source
	// Model is one .rig file.
	Model = rigtext.Model
)

// Options are the choices that a file cannot make. The zero value is the default.
type Options struct {
	// Format is one of Names, or empty to go by the name and then the content.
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

// Result is the models of an input that has been read through without fault.
type Result struct {
	Count int
	// Models writes each as it is asked for, since a file may hold millions of graphs.
	Models iter.Seq[Model]
}

// format is one foreign format.
type format struct {
	name       string
	extensions []string
	// recognises is asked only where the name of a file does not show its format.
	recognises func(*input.Document) bool
	// joinsFiles is true where several files may make one model.
	joinsFiles bool
	convert    func([]Source, Options) (*Result, error)
}

// known is in the order in which the formats are asked to recognise a file.
var known = []format{
	{name: "obj", extensions: []string{".obj"}, recognises: byFirstWords(obj.Begins), convert: convertMesh(obj.Read)},
	{name: "off", extensions: []string{".off"}, recognises: byFirstWords(off.Begins), convert: convertMesh(off.Read)},
	{name: "graph6", extensions: []string{".g6", ".graph6"}, recognises: byFirstWords(graph6.Begins), convert: convertGraphs},
	{name: "sparse6", extensions: []string{".s6", ".sparse6"}, recognises: byFirstWords(graph6.Begins), convert: convertGraphs},
	{name: "csv", extensions: []string{".csv", ".tsv"}, recognises: truss.HasHeader, convert: convertTruss, joinsFiles: true},
}

// Names lists the values of Options.Format.
func Names() []string {
	names := make([]string, len(known))
	for i, f := range known {
		names[i] = f.name
	}
	return names
}

// Convert reads one mesh, one file of graphs, or the tables of one truss.
func Convert(sources []Source, opts Options) (*Result, error) {
	if len(sources) == 0 {
		return nil, errors.New("no file to import")
	}
	var chosen format
	for _, source := range sources {
		var err error
		chosen, err = formatOf(source, opts)
		if err != nil {
			return nil, err
		}
		if len(sources) > 1 && !chosen.joinsFiles {
			return nil, fmt.Errorf("%s: only a truss's two tables are imported together; import this file by itself", input.Printable(source.Name))
		}
	}
	return chosen.convert(sources, opts)
}

// formatOf goes by the options, then by the file's name, and then by its content.
func formatOf(source Source, opts Options) (format, error) {
	if opts.Format != "" {
		i := slices.Index(Names(), opts.Format)
		if i < 0 {
			return format{}, fmt.Errorf("unknown format %s; use one of %s", input.Quote(opts.Format), strings.Join(Names(), ", "))
		}
		return known[i], nil
	}
	extension := strings.ToLower(filepath.Ext(source.Name))
	for _, f := range known {
		if slices.Contains(f.extensions, extension) {
			return f, nil
		}
	}
	doc, err := input.Decode(source, opts.Encoding)
	if err != nil {
		return format{}, err
	}
	for _, f := range known {
		if f.recognises(doc) {
			return f, nil
		}
	}
	return format{}, doc.Errorf(0, "neither the name nor the content shows the format; pass --from with one of %s", strings.Join(Names(), ", "))
}

func byFirstWords(begins func([]string) bool) func(*input.Document) bool {
	return func(doc *input.Document) bool { return begins(doc.FirstWords()) }
}

func convertMesh(read func(*input.Document) (*framework.Framework, error)) func([]Source, Options) (*Result, error) {
	return func(sources []Source, opts Options) (*Result, error) {
		doc, err := input.Decode(sources[0], opts.Encoding)
		if err != nil {
			return nil, err
		}
		f, err := read(doc)
		if err != nil {
			return nil, err
		}
		return resultOf(f, opts)
	}
}

func convertGraphs(sources []Source, opts Options) (*Result, error) {
	doc, err := input.Decode(sources[0], opts.Encoding)
	if err != nil {
		return nil, err
	}
	count, models, err := graph6.Read(doc, opts.Dim)
	if err != nil {
		return nil, err
	}
	return &Result{Count: count, Models: models}, nil
}

func convertTruss(sources []Source, opts Options) (*Result, error) {
	var docs []*input.Document
	for _, source := range sources {
		doc, err := input.Decode(source, opts.Encoding)
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
	}
	f, err := truss.Read(docs, opts.Decimal)
	if err != nil {
		return nil, err
	}
	return resultOf(f, opts)
}

func resultOf(f *framework.Framework, opts Options) (*Result, error) {
	if err := f.Prepare(framework.Options{Dim: opts.Dim, NoPlanes: opts.NoPlanes, NoMerge: opts.NoMerge}); err != nil {
		return nil, err
	}
	return &Result{Count: 1, Models: slices.Values([]Model{f.Write()})}, nil
}
