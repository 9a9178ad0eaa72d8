package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"riglint/internal/formats"
	"riglint/internal/shape"
)

type importFlags struct {
	formats.Options
	output, faces, decimal string
	force                  bool
}

func newImportCommand() *cobra.Command {
	var flags importFlags
	cmd := &cobra.Command{
		Use:   "import FILE [FILE]",
		Short: "Print a mesh, a graph or a truss's tables as .rig",
		Long: `Print a Wavefront OBJ or OFF mesh, a graph6 or sparse6 graph, or a truss's two
CSV tables (nodes and members) as .rig. Edges become distances, and faces of four
or more corners become planes. What was merged or assumed goes to standard error.`,
		Example: `  riglint import dome.obj -o dome.rig
  riglint import nodes.csv members.csv
  riglint import graphs.g6 --dim 3 -o models`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) < 1 || len(args) > 2 {
				return usageError(cmd, fmt.Errorf("import takes one file, or a truss's two tables, and was given %d", len(args)))
			}
			return nil
		},
		RunE: confined("import", flags.run),
	}
	set := cmd.Flags()
	set.StringVarP(&flags.output, "output", "o", "", "write to this .rig file, or one file a model into this `folder`")
	set.BoolVar(&flags.force, "force", false, "let --output replace a file that holds something else")
	set.StringVar(&flags.Format, "from", "", "the `format`, where the name does not show it: "+strings.Join(formats.Names(), ", "))
	set.IntVar(&flags.Dim, "dim", 0, "the model's dimension (default: that of the coordinates, or 2 for a graph)")
	set.StringVar(&flags.faces, "faces", "planes", "what faces of four or more corners become: planes or none")
	set.BoolVar(&flags.NoMerge, "no-merge", false, "keep vertices apart that lie at one place")
	set.StringVar(&flags.Encoding, "encoding", "", "the code page of a file that is not Unicode (default: windows-1252)")
	set.StringVar(&flags.decimal, "decimal", "", "a table's decimal mark: point or comma (default: as its numbers show)")
	for name, values := range map[string][]string{"from": formats.Names(), "faces": {"planes", "none"}, "decimal": {"point", "comma"}} {
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	return cmd
}

func (f *importFlags) check(cmd *cobra.Command) error {
	if f.faces != "planes" && f.faces != "none" {
		return fmt.Errorf("--faces takes planes or none, not %q", f.faces)
	}
	f.NoPlanes = f.faces == "none"
	mark, known := map[string]byte{"": 0, "point": '.', "comma": ','}[f.decimal]
	if !known {
		return fmt.Errorf("--decimal takes point or comma, not %q", f.decimal)
	}
	f.Decimal = mark
	if cmd.Flags().Changed("dim") && (f.Dim < 1 || f.Dim > shape.MaxDim) {
		return fmt.Errorf("--dim takes 1 to %d, not %d", shape.MaxDim, f.Dim)
	}
	return nil
}

func (f *importFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(cmd); err != nil {
		return usageError(cmd, err)
	}
	sources := make([]formats.Source, len(args))
	for i, path := range args {
		data, err := readFile(cmd, path)
		if err != nil {
			return err
		}
		sources[i] = formats.Source{Name: displayName(path), Data: data}
	}
	result, err := formats.Convert(sources, f.Options)
	if err != nil {
		return err
	}
	if f.output != "" && f.output != stdinPath {
		return f.save(cmd, result, args[0])
	}
	if result.Count > 1 {
		return fmt.Errorf("%s holds %d graphs; pass -o FOLDER to get one model for each", displayName(args[0]), result.Count)
	}
	for model := range result.Models {
		printNotes(cmd, "", model)
		_, err = cmd.OutOrStdout().Write(model.Text)
	}
	return err
}

func printNotes(cmd *cobra.Command, prefix string, model formats.Model) {
	for _, note := range model.Notes {
		cmd.PrintErrln("note: " + prefix + note)
	}
}

// save writes no file until it knows that none is in the way. An imported model
// is made to be edited, and importing again must not undo that.
func (f *importFlags) save(cmd *cobra.Command, result *formats.Result, input string) error {
	pathOf, err := f.outputPaths(result.Count, input)
	if err != nil {
		return err
	}
	i := 0
	for model := range result.Models {
		if !f.force && holdsOther(pathOf(i), model.Text) {
			return fmt.Errorf("%s exists and holds something else; pass --force to replace it", pathOf(i))
		}
		i++
	}
	i = 0
	for model := range result.Models {
		printNotes(cmd, pathOf(i)+": ", model)
		if err := writeFile(pathOf(i), model.Text); err != nil {
			return err
		}
		i++
	}
	if result.Count > 1 {
		cmd.PrintErrf("wrote %d models, %s to %s\n", result.Count, pathOf(0), pathOf(result.Count-1))
	}
	return nil
}

func holdsOther(path string, text []byte) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	old, err := os.ReadFile(path)
	return err != nil || !bytes.Equal(old, text)
}

// outputPaths takes --output as a file if it ends in .rig or is one, and else as a folder, which it makes.
func (f *importFlags) outputPaths(count int, input string) (func(int) string, error) {
	info, err := os.Stat(f.output)
	if err == nil && !info.IsDir() || err != nil && strings.EqualFold(filepath.Ext(f.output), ".rig") {
		if count > 1 {
			return nil, fileError("write", f.output, errors.New(strconv.Itoa(count)+" graphs need a folder, not a file"))
		}
		return func(int) string { return f.output }, nil
	}
	if err := os.MkdirAll(f.output, 0o777); err != nil {
		return nil, fileError("create", f.output, err)
	}
	stem := strings.TrimSuffix(filepath.Base(input), filepath.Ext(input))
	if input == stdinPath || stem == "" {
		stem = "model"
	}
	return func(i int) string {
		if count == 1 {
			return filepath.Join(f.output, stem+".rig")
		}
		return filepath.Join(f.output, fmt.Sprintf("%s-%0*d.rig", stem, len(strconv.Itoa(count)), i+1))
	}, nil
}
