package scene

import (
	"fmt"
	"math"
	"slices"

	"riglint/analysis"
)

// mostChoices bounds the flexes and the stresses on offer, of which a model may have thousands.
const mostChoices = 24

// glows finds the constraints that are in conflict or depend on others.
func (b *builder) glows() map[int]*emphasis {
	glows := map[int]*emphasis{}
	if b.facts == nil {
		return glows
	}
	for _, conflict := range b.facts.Conflicts {
		for _, c := range conflict.Constraints {
			if glows[c] == nil {
				glows[c] = involvedGlow
			}
		}
		glows[conflict.Constraints[len(conflict.Constraints)-1]] = conflictGlow
	}
	for _, dependency := range b.facts.Dependencies {
		switch c := dependency.Constraint; {
		case dependency.Blocks >= 0:
			glows[c] = blockingGlow
		case dependency.Equations < b.model.Equations(&b.model.Constraints[c]):
			glows[c] = partlyGlow
		default:
			glows[c] = redundantGlow
		}
	}
	return glows
}

// emphasise follows a constraint's lines, or circles its glyphs if it has no line.
func (b *builder) emphasise(on *canvas, c int, e *emphasis) {
	lined := slices.ContainsFunc(b.strokes[c], func(s stroke) bool { return s.style.Glyph == "" })
	for _, s := range b.strokes[c] {
		switch {
		case s.style.Glyph == "":
			on.mark(e.line, -1, s.nodes...)
		case lined:
		case s.style.Offset > 0:
			on.mark(e.support, -1, s.nodes...)
		case s.style.Reach >= symbolReach:
			on.mark(e.symbol, -1, s.nodes[0])
		default:
			on.mark(e.spot, -1, s.nodes[0])
		}
	}
}

// addStresses offers the circuit of each dependent constraint, and then together those that share no member.
func (b *builder) addStresses() {
	var blamed []int
	for _, dependency := range b.facts.Dependencies[:min(len(b.facts.Dependencies), mostChoices)] {
		blamed = append(blamed, dependency.Constraint)
	}
	if len(blamed) == 0 {
		return
	}
	var together []analysis.Member
	taken := map[int]bool{}
	separate := 0
	for i, circuit := range b.facts.Circuits(blamed...) {
		if m := b.facts.Dependencies[i].Blocks; m >= 0 {
			circuit = b.stiffening(circuit, m)
		}
		name := fmt.Sprintf("Stress %d: %s", i+1, b.Elements[b.elementOf(blamed[i])].Text)
		b.Stresses = append(b.Stresses, b.stress(name, circuit))
		if !slices.ContainsFunc(circuit, func(m analysis.Member) bool { return taken[m.Constraint] }) {
			for _, member := range circuit {
				taken[member.Constraint] = true
			}
			together = append(together, circuit...)
			separate++
		}
	}
	b.Stress = 0
	if separate > 1 {
		b.Stress = len(b.Stresses)
		b.Stresses = append(b.Stresses, b.stress(fmt.Sprintf("%d stresses together", separate), together))
	}
}

// stiffening gives a stress the sign that resists a shaky mechanism, as tension
// does in a taut wire. The opposite sign is in equilibrium too, but would buckle.
func (b *builder) stiffening(circuit []analysis.Member, mechanism int) []analysis.Member {
	// This is the stress form on the flex: force over length times the squared slip, summed over the bars.
	energy := 0.0
	for _, rates := range b.facts.Velocities(mechanism, 1) {
		motion := b.field(b.facts.Mechanisms[mechanism].Moving, rates)
		for _, member := range circuit {
			if bar := b.strokes[member.Constraint][0]; bar.style == barStyle || bar.style == lengthStyle {
				p, q := bar.nodes[0], bar.nodes[len(bar.nodes)-1]
				slip := motion[p].plus(-1, motion[q]).length()
				energy += member.Force * slip * slip / b.Nodes[p].plus(-1, b.Nodes[q]).length()
			}
		}
	}
	circuit = slices.Clone(circuit)
	if energy < 0 {
		for i := range circuit {
			circuit[i].Force *= -1
		}
	}
	return circuit
}

// addWeaknesses marks what would move most in each motion that the model very nearly has.
func (b *builder) addWeaknesses() {
	for _, weakness := range b.facts.Weaknesses {
		node := b.nodeOf[weakness.Lead]
		if f := b.flats[weakness.Lead]; f != nil {
			node = b.node(f.slot())
		}
		b.mark(weakGlow.spot, -1, node)
		b.Labels = append(b.Labels, Label{Text: weakGlow.word, Nodes: []int{node}, Colour: weakGlow.text, Urgent: true})
	}
}

func (b *builder) stress(name string, members []analysis.Member) Stress {
	var on canvas
	for _, member := range members {
		first := b.strokes[member.Constraint][0]
		if first.style == unseenStyle {
			continue // the corners of flat faces would bury the bars
		}
		if !first.style.Replaced || member.Force == 0 {
			b.emphasise(&on, member.Constraint, stressed)
			continue
		}
		styles := tensionStyles
		if member.Force < 0 {
			styles = compressionStyles
		}
		// A force on the boundary of two steps must not choose by its last bit.
		const nudge = 1e-6
		step := min(int(math.Abs(member.Force)*forceSteps+nudge), forceSteps-1)
		on.mark(styles[step], b.elementOf(member.Constraint), first.nodes...)
	}
	return Stress{Name: name, Layers: on.finish()}
}
