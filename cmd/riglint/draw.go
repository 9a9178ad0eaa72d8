package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"riglint/diagnostics"
)

type drawFlags struct {
	output, flex, stress string
	format               *choice
	view                 []float64
}

func newDrawCommand() *cobra.Command {
	var flags drawFlags
	cmd := &cobra.Command{
		Use:   "draw FILE -o OUT",
		Short: "Draw a model as SVG, or as a page that plays its motion",
		Long: `Draw a model with its rigid parts, redundancies, conflicts, stresses, flexes and symmetry.

An OUT that ends in .svg is a still picture. One that ends in .html is a page, complete
in itself, on which to pan, zoom, orbit and play each flex.`,
		Example: `  riglint draw linkage.rig -o linkage.html
  riglint draw dome.rig -o dome.svg --flex 2 --stress none --view 30,20`,
		Args:              oneFile,
		ValidArgsFunction: completeModels,
		RunE:              confined("draw", flags.run),
	}
	flags.format = addChoice(cmd, "format", "the kind of picture, where OUT does not show it", "svg", "html")
	set := cmd.Flags()
	set.StringVarP(&flags.output, "output", "o", "", "the `file` to write, or - for standard output")
	set.StringVar(&flags.flex, "flex", "", "the flex to show: its `number`, or none")
	set.StringVar(&flags.stress, "stress", "", "the self-stress to show: its `number`, or none")
	set.Float64SliceVar(&flags.view, "view", nil, "above two dimensions, the camera's `azimuth,elevation` in degrees")
	return cmd
}

func (f *drawFlags) picture(cmd *cobra.Command, path string) (picture diagnostics.Picture, err error) {
	picture = diagnostics.Picture{Format: f.format.value, Title: filepath.Base(displayName(path))}
	switch extension := strings.ToLower(filepath.Ext(f.output)); {
	case f.output == "":
		return picture, errors.New("name the picture with -o, as in -o model.svg or -o model.html")
	case extension == ".rig" || sameFile(path, f.output):
		return picture, fmt.Errorf("%s is a model, which the picture would replace", f.output)
	case cmd.Flags().Changed("format"), f.output == stdinPath, extension == ".svg":
	case extension == ".html", extension == ".htm":
		picture.Format = "html"
	default:
		return picture, fmt.Errorf("%s ends in neither .svg nor .html; rename it, or pass --format", f.output)
	}
	if f.view != nil {
		if len(f.view) != 2 || !(math.Abs(f.view[0]) <= 360 && math.Abs(f.view[1]) <= 90) {
			return picture, errors.New("--view takes an azimuth up to 360 and an elevation up to 90, of either sign, as in 30,20")
		}
		picture.View = (*[2]float64)(f.view)
	}
	picture.Flex, err = numberOrNone("--flex", f.flex)
	if err != nil {
		return picture, err
	}
	picture.Stress, err = numberOrNone("--stress", f.stress)
	return picture, err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func numberOrNone(flag, text string) (int, error) {
	switch number, err := strconv.Atoi(text); {
	case text == "":
		return 0, nil
	case text == "none":
		return -1, nil
	case err == nil && number > 0:
		return number, nil
	}
	return 0, fmt.Errorf("%s takes a number from 1, or none, not %q", flag, text)
}

func (f *drawFlags) run(cmd *cobra.Command, args []string) error {
	picture, err := f.picture(cmd, args[0])
	if err != nil {
		return usageError(cmd, err)
	}
	result, err := analyzeFile(cmd, args[0])
	if err != nil {
		return err
	}
	data, err := withProgress(cmd, args[0], func(ctx context.Context) ([]byte, error) { return result.Draw(ctx, picture) })
	if err != nil {
		return err
	}
	if f.output == stdinPath {
		_, err = cmd.OutOrStdout().Write(data)
		return err
	}
	return writeFile(f.output, data)
}
