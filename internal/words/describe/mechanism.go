package describe

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
)

// Mechanisms gives the indices of the mechanisms that are wanted.
func (d *Describer) Mechanisms(wanted func(*analysis.Mechanism) bool) []int {
	var indices []int
	for i := range d.facts.Mechanisms {
		if wanted(&d.facts.Mechanisms[i]) {
			indices = append(indices, i)
		}
	}
	return indices
}

// Together joins mechanisms into one, with their moving geometry, blocking constraints and freedoms.
func (d *Describer) Together(group []int) analysis.Mechanism {
	if len(group) == 1 {
		return d.facts.Mechanisms[group[0]]
	}
	var whole analysis.Mechanism
	for _, i := range group {
		m := &d.facts.Mechanisms[i]
		whole.Moving = append(whole.Moving, m.Moving...)
		whole.Blocking = append(whole.Blocking, m.Blocking...)
		whole.Freedoms += m.Freedoms
	}
	slices.Sort(whole.Moving)
	slices.Sort(whole.Blocking)
	whole.Moving, whole.Blocking = slices.Compact(whole.Moving), slices.Compact(whole.Blocking)
	return whole
}

// Mechanism is the message of a mechanism's own finding.
func (d *Describer) Mechanism(i int) string {
	group, m := []int{i}, d.facts.Mechanisms[i]
	if m.Verdict == analysis.Shaky {
		return d.Shakiness(group, m)
	}
	return d.Movement(group, m, "can move") + "; " + d.Certainty(group)
}

// Movement says what moves, in how many ways, and against what.
func (d *Describer) Movement(group []int, whole analysis.Mechanism, verb string) string {
	text := d.Geometries(whole.Moving, words.MostNamed) + " " + verb
	if whole.Freedoms > 1 {
		text += " in " + words.Count(whole.Freedoms, "way")
	}
	switch {
	case len(group) > 1:
		return text + ", as " + words.Count(len(group), "separate part")
	case whole.Scope == analysis.WholeBody:
		return text + " on the supports"
	case whole.Scope == analysis.Loose:
		return text + ", since nothing ties " + words.Agree(len(whole.Moving), "it", "them") + " to the rest"
	case len(whole.Against) == 0:
		return text + " against the supports"
	}
	return text + " against " + d.Geometries(whole.Against, words.MostNamed)
}

// Certainty says how much is known of whether the motions go on.
func (d *Describer) Certainty(group []int) string {
	var proved, followed, freedoms int
	every := true // whether the proofs cover all of the freedoms
	for _, i := range group {
		m := &d.facts.Mechanisms[i]
		freedoms += m.Freedoms
		switch {
		case m.Verdict != analysis.Finite:
		case m.Proof == analysis.Followed:
			followed++
		default:
			proved++
			// The other proofs find one motion, and say nothing of the rest.
			every = every && (m.Freedoms == 1 || m.Proof == analysis.NoStress || m.Proof == analysis.RegularPoint)
		}
	}
	subject := words.Agree(freedoms, "the motion is", "at least one motion is")
	switch {
	case proved == len(group) && every:
		return words.Agree(freedoms, "the motion is", "the motions are") + " proved finite"
	case proved > 0:
		return subject + " proved finite"
	case followed > 0:
		return subject + " probably finite, but that is not proved"
	}
	return fmt.Sprintf("it is not known whether %s motion is finite", words.Agree(freedoms, "the", "any"))
}

// Shakiness says that a group of mechanisms, which whole joins, can start to move and is blocked.
func (d *Describer) Shakiness(group []int, whole analysis.Mechanism) string {
	blocking := len(whole.Blocking)
	return fmt.Sprintf("%s, but %s %s any finite motion",
		d.Movement(group, whole, "can start to move"), words.Count(blocking, "constraint"), words.Agree(blocking, "blocks", "block"))
}
