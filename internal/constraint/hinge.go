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
		&Symbol{
			// A sleeve between two collars, or a pin seen from its end.
			Path:    sleeve + "M9 0H15M15-5V5M-12 0H-15M-15-5V5",
			InPlane: "M-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M-.8 0a.8 .8 0 1 0 1.6 0a.8 .8 0 1 0-1.6 0",
		})
}
