package build_test

import (
	"fmt"
	"strings"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/parser"
)

// flatMesh is a triangulated square as a program would write it, without loops.
func flatMesh(side int) []byte {
	var points, bars strings.Builder
	for i := range side {
		for j := range side {
			fmt.Fprintf(&points, "point P%d_%d = (%f, %f)\n", i, j, float64(i)-0.1*float64(j%3), float64(j)-0.1*float64(i%2))
			for _, to := range [][2]int{{i + 1, j}, {i, j + 1}, {i + 1, j + 1}} {
				if to[0] < side && to[1] < side {
					fmt.Fprintf(&bars, "distance P%d_%d P%d_%d\n", i, j, to[0], to[1])
				}
			}
		}
	}
	return []byte(points.String() + bars.String())
}

func BenchmarkParseMesh(b *testing.B) {
	src := flatMesh(100)
	for b.Loop() {
		parser.Parse(src)
	}
}

func BenchmarkBuildMesh(b *testing.B) {
	file := parser.Parse(flatMesh(100))
	for b.Loop() {
		build.Build(b.Context(), file)
	}
}

func BenchmarkBuildLoops(b *testing.B) {
	file := parser.Parse([]byte(`
for i in 0..99 {
  for j in 0..99 {
    point P[i, j] = (i + 0.1 * sin(70 * j), j)
  }
}
for i in 1..99 {
  for j in 1..99 {
    distance P[i, j] P[i - 1, j]
    distance P[i, j] P[i, j - 1]
    distance P[i, j] P[i - 1, j - 1]
  }
}`))
	for b.Loop() {
		build.Build(b.Context(), file)
	}
}
