package words

import (
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	letters := strings.Fields("A B C D E")
	for _, test := range [][2]string{
		{Count(1, "flex"), "1 flex"},
		{Count(2, "flex"), "2 flexes"},
		{Count(0, "way"), "0 ways"},
		{Count(2, "geometry"), "2 geometries"},
		{Count(2, "body"), "2 bodies"},
		{Count(3, "repeated vertex"), "3 repeated vertices"},
		{CountOrNone(0, "stress"), "no stress"},
		{CountOrNone(2, "stress"), "2 stresses"},
		{And(nil), ""},
		{And(letters[:1]), "A"},
		{List(letters[:2], 3, Itself), "A and B"},
		{List(letters[:4], 3, Itself), "A, B, C and D"},
		{List(letters, 3, Itself), "A, B, C and 2 more"},
		{Figure(3.14159), "3.142"},
		{Figure(123456.7), "123457"},
		{Figure(2e-7), "2e-7"},
		{Literal(0.70710678, 1e-3), "0.707"},
		{Literal(-1e-12, 1e-9), "0"},
		{Literal(2e20, 1), "2e20"},
		{Direction([]float64{0.6000001, -0.8}), "(0.6, -0.8)"},
		{Percent(0.00301), "0.3%"},
		{Signed(2) + Signed(-1), "+2-1"},
	} {
		if got, want := test[0], test[1]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
