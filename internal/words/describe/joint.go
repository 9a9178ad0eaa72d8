package describe

import "riglint/internal/constraint"

// Joint names a joint with its kind: "hinge d", or "hinge Rocker Frame" if it has no label of its own.
func (d *Describer) Joint(c int) string {
	joint := &d.model.Constraints[c]
	name := d.Constraint(c)
	if name == joint.Label {
		return constraint.Of(joint).Pairing.Noun + " " + name
	}
	return name
}
