package constraint

// hinge leaves two bodies the turn about one axis.
const hinge ID = 40

func init() {
	turn := []Way{{Along: MainAxis, Turns: true}}
	registerJoint(&Kind{ID: hinge, Name: "hinge", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun: "hinge",
		Space: &Fit{
			Clauses: Clauses{At: true, Word: "along", Axes: 1}, Leaves: turn,
			rows: []jointRow{noSlide, noDrift[0], noDrift[1], noTilt[0], noTilt[1]},
		},
		Plane:   &Fit{Clauses: Clauses{At: true}, Leaves: turn, rows: noDrift[:]},
		Relaxed: []ID{cylindrical, universal, ball, planar},
		Travel:  turnTravel,
	}},
		"Leaves two bodies the turn about one axis.", " at (${3:0, 0, 0}) along (${4:0, 0, 1})",
		&Glyph{"M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0M-.5 0H.5", "hinge"})
}
