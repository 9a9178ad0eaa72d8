package constraint

import "riglint/internal/shape"

// fixBody holds a body where it is drawn. It is a weld to the ground.
const fixBody ID = 48

func init() {
	register(&Kind{
		ID: fixBody, Name: "fix body", Topic: "supports",
		Forms: []Form{{
			Keyword: "fix", Operands: []Role{aBody}, Lists: true,
			Help: "A support: holds each body where it is drawn.",
		}},
		Hold:     Supports,
		Rows:     func(_ *Constraint, _ []shape.Geometry, dim int) int { return shape.Body.Freedoms(dim) },
		Evaluate: holdBody,
		Angular:  func(ev *Evaluation, row int) bool { return weldPairing.In(ev.dim()).rows[row].angular },
		Draw:     func(pen Pen, _ *Constraint) { pen.Support(fixedGlyph) },
	})
}

func holdBody(ev *Evaluation) {
	state := &ev.joint
	state.bodies = [2]int{-1, int(ev.Operands[0])}
	state.drawn = new(Joint).frame()
	body := ev.Space.Placement(ev.X, state.bodies[1])
	ground := shape.Placement{Origin: body.Home, Home: body.Home, Rotation: shape.RotationOf(nil)}
	state.place(body.Home, &ground, &body)
	ev.holdJoint(state, weldPairing.In(ev.dim()).rows)
}
