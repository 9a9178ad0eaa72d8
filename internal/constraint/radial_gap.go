package constraint

// radialGap is two circles that are held concentric, at a length between their rims.
// It is written as a rimGap is, which has no derivative where the centres meet.
const radialGap ID = 30

func init() {
	register(&Kind{
		ID: radialGap, Name: "radial gap", Topic: "distances",
		Exchanges: eitherOrder,
		Length:    func(ev *Evaluation) float64 { return ev.radius(0, 1, 1) - ev.radius(0, 0, -1) },
		Draw:      drawRimGap,
		Borrows:   true,
	})
}
