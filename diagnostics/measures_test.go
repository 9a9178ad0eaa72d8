package diagnostics_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
)

const tenLong = "point A = (0, 0)\npoint B = (10, 0)\npoint C = (4, 6)\nline L through A B\ndistance A B = 10\n"

func TestAFormulaThatLeavesItsRangeIsAConflict(t *testing.T) {
	for statements, want := range map[string]string{
		"distance C L = distance(A, B) - 12":                          "gives no positive length",
		"distance A C = distance(A, B) - 10":                          "gives no positive length",
		"distance A C = distance(A, B) - 12":                          "the least misfit",
		"angle C A B = 19 * distance(A, B)":                           "gives no angle from 0 to 180 degrees",
		"angle C A B = 5 - distance(A, B)":                            "gives no angle from 0 to 180 degrees",
		"distance A C = 7\ndistance B C = sqrt(distance(A, C) - 7.1)": "conflicts with 1 other constraint",
		"distance A C = 7\ndistance A C = distance(A, B) / 2":         "conflicts with 2 other constraints",
	} {
		result := checktest.Check(t, tenLong+statements+"\n")
		if len(result.Findings) != 1 || result.Findings[0].Code != "conflict" || !strings.Contains(result.Findings[0].Message, want) {
			t.Errorf("%s\ngives %+v", statements, result.Findings)
			continue
		}
		formula := result.Facts.Model.Constraints[len(result.Facts.Model.Constraints)-1].ValueSpan
		for _, fix := range result.Fixes(t.Context(), result.Findings[0]) {
			if slices.Contains(fix.Edits, formula.Replace(fix.Edits[0].Text)) {
				t.Errorf("%s\nhas a fix that replaces the formula: %s", statements, fix.Title)
			}
		}
	}
}

func TestFormulasSolveToTheirValues(t *testing.T) {
	for statements, want := range map[string]float64{
		"distance C L = distance(A, B) - 10":                                                                             0,
		"angle C A B = 18 * distance(A, B)":                                                                              180,
		"angle A B C = 30\nangle C A B = 2 * angle(C, B, A)":                                                             60,
		"distance A C = 6\ndistance B C = sqrt(distance(A, B)^2 - distance(A, C)^2)":                                     8,
		"distance A C = 3\ndistance B C = max(distance(A, C), 7) + 6":                                                    9,
		"fix A, B\ndirection A C = (1, -1)\ndirection B C = (1, 1)\npoint D = (3, 9)\ndistance A D = 2 + distance(C, L)": 7,
	} {
		facts := checktest.Check(t, tenLong+statements+"\n").Facts
		value := facts.Value(len(facts.Model.Constraints) - 1)
		if !facts.Solved || math.Abs(value.Solved[0]-want) > 1e-5 || math.Abs(value.Required[0]-want) > 1e-5 {
			t.Errorf("%s\nsolved: %v, with %+v, want %v", statements, facts.Solved, value, want)
		}
	}
}

func TestThePictureShowsAFormula(t *testing.T) {
	result := checktest.Check(t, tenLong+"half: distance A C = distance(A, B) / 2\n")
	svg, err := result.Draw(t.Context(), diagnostics.Picture{Format: "svg"})
	if err != nil || !strings.Contains(string(svg), "half = distance(A, B) / 2") {
		t.Errorf("no caption in %s: %v", svg, err)
	}
}
