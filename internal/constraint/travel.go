package constraint

import (
	"math"
	"slices"

	"riglint/internal/vector"
)

// These kinds hold how far a joint has moved from the drawing: a signed turn, or a
// signed shift. The operands and the Joint are those of the joint that the label names.
var turnTravel, shiftTravel = travelKind(49, "turn travel", Angle), travelKind(50, "shift travel", Length)

func init() {
	turnTravel.Angular = everyRow
	turnTravel.Forms = []Form{{
		Keyword: "travel", Operands: []Role{aBody, aBody}, ByLabel: true, Value: SignedSize,
		Help:    "Drives a hinge or screw by so many degrees from the drawing, or a slider by a length. Without a value it holds the joint as drawn.",
		Title:   "Travel between",
		Snippet: "travel ${1:joint} = ${2:30}",
		Decide: func(_ *Drawing, c *Constraint) *Fault {
			c.Kind = PairingOf(c.Joint.Keyword).Travel.ID
			return nil
		},
	}}
	register(turnTravel)
	register(shiftTravel)
}

// ReadsTravel reports whether a decided constraint holds a travel, or measures one.
func ReadsTravel(c *Constraint) bool {
	if HasFormula(c) {
		return slices.ContainsFunc(c.Formula.relation.terms, func(t term) bool { return t.kind.Drives })
	}
	return Of(c).Drives
}

// TravelsRead lists the labels of the joints whose travel a decided constraint holds or measures.
func TravelsRead(c *Constraint) (labels []string) {
	if !HasFormula(c) {
		if Of(c).Drives {
			return []string{c.Joint.Label}
		}
		return nil
	}
	for _, t := range c.Formula.relation.terms {
		if t.kind.Drives {
			labels = append(labels, t.statement.Joint.Label)
		}
	}
	return labels
}

// TravelOf gives the constraint that would hold a joint as it is drawn, if it is one that has a travel.
func TravelOf(joint *Constraint) (travel Constraint, found bool) {
	pairing := Of(joint).Pairing
	if pairing == nil || pairing.Travel == nil {
		return travel, false
	}
	return Constraint{Kind: pairing.Travel.ID, Keyword: "travel", Operands: joint.Operands, Joint: joint.Joint, Span: joint.Span}, true
}

// IsLinearInTravels reports whether a decided formula has the same slope by each travel that it
// measures, whatever all its measures read. It compares the slopes at some readings
// that are unrelated, on which a smooth formula agrees only if it is linear.
func IsLinearInTravels(c *Constraint) bool {
	const probes, slack = 3, 1e-9
	r := c.Formula.relation
	readings := make([]float64, len(r.terms)-1)
	var first []float64
	for probe := range probes {
		for k := range readings {
			readings[k] = math.Sqrt(float64(2 + probe + probes*k))
		}
		slopes := r.value.Gradient(readings)
		if first == nil {
			first = slopes
		}
		for k, slope := range slopes {
			if isSame := math.Abs(slope-first[k]) <= slack*math.Abs(slope); r.terms[k+1].kind.Drives && !isSame {
				return false
			}
		}
	}
	return true
}

var (
	turnGlyph  = &Glyph{"M-2.5 3A3.8 3.8 0 1 1 2.5 3M2.5 3L2.3 .3M2.5 3H4.5", "driven turn"}
	shiftGlyph = &Glyph{"M-4.5 0H4.5M2-2.5L4.5 0M2 2.5L4.5 0M-4.5-2.5V2.5", "driven shift"}
)

func travelKind(id ID, name string, quantity Quantity) *Kind {
	read := noSlide.read
	if quantity == Angle {
		read = (*jointState).turn
	}
	// unit is what one length of the system, or one radian, is in the file.
	unit := func(ev *Evaluation) float64 {
		if quantity == Angle {
			return 1 / vector.Degree
		}
		return ev.Scale
	}
	return &Kind{
		ID: id, Name: name, Topic: "travels", Quantity: quantity, Drives: true,
		Aim: func(ev *Evaluation) {
			aimJoint(ev)
			ev.Target.Value = read(ev.jointState()).value
			if ev.Constraint.Stated {
				ev.Target.Value = ev.Constraint.Value / unit(ev)
			}
		},
		Evaluate: func(ev *Evaluation) {
			state := ev.jointState()
			reading := read(state)
			reading.value -= ev.Target.Value
			ev.putReading(0, state, reading.times(ev.Target.Weight))
		},
		Value: func(ev *Evaluation) []float64 { return []float64{read(ev.jointState()).value * unit(ev)} },
		Title: func(c *Constraint, _ bool, _ func(int) string) string {
			return "Travel of a " + PairingOf(c.Joint.Keyword).Noun
		},
		Draw: func(pen Pen, _ *Constraint) {
			if quantity != Angle {
				pen.Travel(shiftGlyph)
				return
			}
			pen.Travel(turnGlyph)
			pen.Degrees()
		},
	}
}

// Travelled holds the labels of the joints whose travel some constraints drive or read.
func Travelled(constraints []Constraint) map[string]bool {
	labels := map[string]bool{}
	for _, c := range constraints {
		if IsJoint(&c) {
			continue
		}
		ReplaceJoints(&c, func(j *Joint, _ []int) *Joint {
			labels[j.Label] = true
			return j
		})
	}
	return labels
}
