// Package picture draws a model with what the analysis found. Package scene says
// what is shown, and svg and page render that.
package picture

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/picture/page"
	"riglint/internal/picture/scene"
	"riglint/internal/picture/svg"
	"riglint/internal/report"
)

// Picture says how to draw a model.
type Picture struct {
	// Format is "svg", "html", or "scene": the text that updates an open page, whose form is no promise.
	Format string
	Title  string
	// Flex and Stress choose what is shown, counting from 1. Zero is the default, and a negative number none.
	Flex, Stress int
	// View is the azimuth and elevation of the camera, in degrees, or nil for a clear one.
	View *[2]float64
}

// Draw pictures the model with what the analysis found. Of a file with errors it
// shows the sound lines, but no verdict, since the missing lines would change it.
func Draw(ctx context.Context, program *analysis.Program, facts *analysis.Facts, picture Picture) ([]byte, error) {
	s, err := scene.Build(ctx, program.Model, facts, scene.Options{
		Title:    picture.Title,
		Summary:  caption(ctx, program, facts),
		Animated: picture.Format != "svg",
		Bare:     len(program.Problems) > 0,
	})
	if err != nil {
		return nil, err
	}
	if picture.View != nil {
		s.View = scene.View{Azimuth: picture.View[0], Elevation: picture.View[1]}
	}
	s.Flex, err = choose("flex", picture.Flex, s.Flex, len(s.Flexes))
	if err != nil {
		return nil, err
	}
	s.Stress, err = choose("stress", picture.Stress, s.Stress, len(s.Stresses))
	if err != nil {
		return nil, err
	}
	switch picture.Format {
	case "svg":
		return svg.Render(s), nil
	case "html":
		return page.Render(s)
	case "scene":
		return json.Marshal(s)
	}
	return nil, fmt.Errorf("unknown picture format %q", picture.Format)
}

// choose turns the number of a flex or stress into its index, or -1 for none.
func choose(what string, number, otherwise, offered int) (int, error) {
	switch {
	case number > offered:
		return 0, fmt.Errorf("there is no %s %d to draw: the picture has %d", what, number, offered)
	case number == 0:
		return otherwise, nil
	}
	return max(number-1, -1), nil
}

// caption is the verdict, and what a reader must know not to misread the positions.
func caption(ctx context.Context, program *analysis.Program, facts *analysis.Facts) string {
	if len(program.Problems) > 0 {
		return fmt.Sprintf("line %d has an error, so only the sound lines are drawn, with no verdict", program.Problems[0].Span.Line+1)
	}
	caption := report.Summary(ctx, program, facts)
	if facts != nil && !facts.Solved {
		caption += "; shown as drawn"
	}
	if slices.ContainsFunc(program.Model.Geometries, func(g analysis.Geometry) bool { return g.General }) {
		caption += "; points without coordinates are placed at random"
	}
	if dim := program.Model.Dim; dim > 3 {
		caption += fmt.Sprintf("; projected from %d dimensions", dim)
	}
	return caption
}
