//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
)

func spelt(v []float64) string {
	return strings.NewReplacer("[", "(", "]", ")", " ", ", ").Replace(fmt.Sprint(v))
}

// hinges is a chain of bodies in space that hangs from the first, on axes that are all skew.
func hinges(bodies int) *frame {
	var text bytes.Buffer
	rng := rand.New(rand.NewPCG(1, 1))
	text.WriteString("dim 3\nbody B0\nfix B0\n")
	for b := 1; b < bodies; b++ {
		at := shaken([]float64{float64(b), float64(b % 2), 0}, genericShake, rng)
		axis := shaken([]float64{0, 0, 1}, genericShake, rng)
		fmt.Fprintf(&text, "body B%d\nhinge B%d B%[1]d at %[3]s along %s\n", b, b-1, spelt(at), spelt(axis))
	}
	return &frame{mechanism: text.Bytes(), bodies: bodies, flexes: bodies - 1}
}

// scissors is a scissor lift with one loop for each stage. In space each loop has three equations to spare.
func scissors(dim int) func(stages int) *frame {
	return func(stages int) *frame {
		var text bytes.Buffer
		hinge := func(first, second string, x, y int) {
			fmt.Fprintf(&text, "hinge %s %s at %s", first, second, spelt([]float64{float64(x), float64(y), 0}[:dim]))
			if dim == 3 {
				text.WriteString(" along (0, 0, 1)")
			}
			text.WriteByte('\n')
		}
		// The base is stage 0. Each later stage has an arm that rises to the right, and one that rises to the left.
		fmt.Fprintf(&text, "dim %d\nbody L0, R0\nfix L0\nslider L0 R0 along %s\n", dim, spelt([]float64{1, 0, 0}[:dim]))
		for stage := 1; stage <= stages; stage++ {
			right, left := fmt.Sprint("R", stage), fmt.Sprint("L", stage)
			fmt.Fprintf(&text, "body %s, %s\n", right, left)
			hinge(fmt.Sprint("L", stage-1), right, 0, 2*stage-2)
			hinge(fmt.Sprint("R", stage-1), left, 4, 2*stage-2)
			hinge(right, left, 2, 2*stage-1)
		}
		return &frame{mechanism: text.Bytes(), bodies: 2*stages + 2, flexes: 1}
	}
}
