package diagnostics

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/picture/page"
	"riglint/internal/picture/scene"
	"riglint/internal/picture/svg"
)

// Picture says how to draw a result.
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
func (r *Result) Draw(ctx context.Context, picture Picture) ([]byte, error) {
	s, err := scene.Build(ctx, r.model(), r.Facts, scene.Options{
		Title:    picture.Title,
		Summary:  r.caption(ctx),
		Animated: picture.Format != "svg",
		Bare:     r.Broken(),
	})
	if err != nil {
		return nil, err
	}
	if picture.View != nil {
		s.View = scene.View{Azimuth: picture.View[0], Elevation: picture.View[1]}
	}
	if s.Flex, err = choose("flex", picture.Flex, s.Flex, len(s.Flexes)); err != nil {
		return nil, err
	}
	if s.Stress, err = choose("stress", picture.Stress, s.Stress, len(s.Stresses)); err != nil {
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
func (r *Result) caption(ctx context.Context) string {
	if r.Broken() {
		return fmt.Sprintf("line %d has an error, so only the sound lines are drawn, with no verdict", r.problems()[0].Span.Line+1)
	}
	caption := r.Summary(ctx)
	if r.Facts != nil && !r.Facts.Solved {
		caption += "; shown as drawn"
	}
	if slices.ContainsFunc(r.model().Geometries, func(g analysis.Geometry) bool { return g.General }) {
		caption += "; points without coordinates are placed at random"
	}
	if dim := r.model().Dim; dim > 3 {
		caption += fmt.Sprintf("; projected from %d dimensions", dim)
	}
	return caption
}
