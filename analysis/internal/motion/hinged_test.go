package motion

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/numeric/budget"
)

// hinges describes each hinged piece once.
func (s specimen) hinges() (found []string) {
	names := func(geometries []int32) string {
		var list []string
		for _, g := range geometries {
			list = append(list, s.System.Model.Geometries[g].Name)
		}
		return strings.Join(list, " ")
	}
	for hinge := range s.Hinges(s.layout, budget.Unlimited()) {
		verb := "hangs on"
		if hinge.Turns {
			verb = "turns about"
		}
		found = append(found, fmt.Sprintf("%s %s %s in %d", names(hinge.Moving), verb, names(hinge.About), len(hinge.Motions)))
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func TestHingedPieces(t *testing.T) {
	const (
		wall = "point A = (0, 0, 0); point B = (0, 0, 1); point C = (0, 0, 3); point W = (-1, 0, 1); fix A, B, C, W; distance A W; distance B W; distance C W;"
		door = wall + `point P = (1, 1, 0); point Q = (1, 2, 2); distance A B; distance B C; distance P Q
			distance P A; distance P B; distance Q B; distance Q A;`
	)
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"a flap":                 {wall + "point P = (1, 1, 1); distance A P; distance B P", []string{"P turns about A B in 1"}},
		"a door on two points":   {door, []string{"P Q turns about A B in 1"}},
		"a door on three in row": {door + "distance Q C; distance P C", []string{"P Q turns about A B C in 1"}},
		"a triangle on a pivot": {
			ground + "distance A B; point P = (5, 1); point Q = (6, 0); distance B P; distance B Q; distance P Q", []string{"P Q turns about B in 1"},
		},
		"a point that keeps an angle": {ground + "point P = (2, 2); angle A P B", []string{"P hangs on A B in 1"}},
		"a taut joint":                {ground + "distance A B; point P = (1, 0); distance A P; distance B P", nil},
		"a taut joint in space":       {wall + "point P = (0, 0, 2); distance B P; distance C P", nil},
		"a triangle between two bars in line": {
			ground + `distance A B; point P = (1, 0); point Q = (3, 0); point R = (2, 1)
			distance A P; distance P Q; distance Q B; distance P R; distance Q R`, nil,
		},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, specimenOf(t, c.source).hinges()); diff != "" {
				t.Error(diff)
			}
		})
	}
}
