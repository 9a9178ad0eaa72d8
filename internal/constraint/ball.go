package constraint

// ball leaves two bodies every turn about one place.
const ball ID = 42

func init() {
	registerJoint(&Kind{ID: ball, Name: "ball", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun: "ball joint",
		Space: &Fit{
			Clauses: Clauses{At: true},
			Leaves:  []Way{{Along: AcrossMain, Turns: true}, {Along: AcrossBoth, Turns: true}, {Along: MainAxis, Turns: true}},
			rows:    []jointRow{noDrift[0], noDrift[1], noSlide},
		},
	}},
		"In 3D, leaves two bodies every turn about one place.", " at (${3:0, 0, 0})",
		&Glyph{"M-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0M2-3.7A4.2 4.2 0 1 0 2 3.7", "ball joint"})
}
