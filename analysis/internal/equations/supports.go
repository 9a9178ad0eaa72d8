package equations

import (
	"slices"

	"riglint/internal/model"
)

// fix aims at the drawn frame, if there is one, followed by the drawn position.
type fix struct{ relation }

func (fix) aim(ev *evaluation) {
	body := ev.body(0)
	pose := ev.x[body.offset:][:ev.poseSize(body)]
	ev.equation.aim = slices.Concat(pose[ev.Dim:], pose[:ev.Dim])
}

func (fix) angular(ev *evaluation, row int) bool {
	body := ev.body(0)
	return body.Shape != model.Point && row >= body.Freedoms-(ev.Dim-1)
}

func (fix) evaluate(ev *evaluation) {
	body := ev.body(0)
	if body.Shape == model.Point {
		for k := range ev.Dim {
			holdCoordinate(ev, k, k)
		}
		return
	}
	shifts := body.Freedoms - (ev.Dim - 1)
	apart := ev.combine(0, ev.at(0), -1, ev.aimed(ev.Dim))
	for row := range shifts {
		// A hyperplane shifts along its axis, and a line along the two other vectors.
		k := row + shifts - 1
		ev.residual[row] = dot(apart, ev.frame(0, k))
		ev.shift(row, 0, 1, ev.frame(0, k))
		ev.turn(row, 0, k, 1, apart)
	}
	holdVector(ev, shifts, 0)
}

type fixAxes struct{ fix }

func (fixAxes) evaluate(ev *evaluation) {
	for row, k := range ev.constraint().Axes {
		holdCoordinate(ev, row, k)
	}
}

func holdCoordinate(ev *evaluation, row, k int) {
	ev.residual[row] = ev.at(0)[k] - ev.equation.aim[k]
	if ev.derivatives != nil {
		ev.entries(row, 0)[k] = 1
	}
}
