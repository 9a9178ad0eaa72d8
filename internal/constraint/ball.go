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
		&Symbol{Path: "M6.4 7.7A10 10 0 1 1 6.4-7.7M-6 0a6 6 0 1 1 12 0a6 6 0 1 1-12 0"})
}
