package describe

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/shape"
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
	return d.Movement(group, m, "can") + "; " + d.Certainty(group)
}

// Named returns those of some geometries that a finding names. What has no freedoms
// of its own only goes with what it is built on, and is left out unless that is all.
func (d *Describer) Named(geometries []int) []int {
	named := slices.DeleteFunc(slices.Clone(geometries), func(g int) bool {
		return shape.Freedoms(&d.model.Geometries[g]) == 0
	})
	if len(named) == 0 {
		return geometries
	}
	return named
}

// OnlyResizes reports whether all that a mechanism moves is circles, whose centres
// therefore stand still.
func (d *Describer) OnlyResizes(moving []int) bool {
	return !slices.ContainsFunc(moving, func(g int) bool { return !shape.Offers(&d.model.Geometries[g], shape.AsCircle) })
}

// Verb is "move", or "change size" for a mechanism that only does that.
func (d *Describer) Verb(whole analysis.Mechanism) string {
	if d.OnlyResizes(whole.Moving) {
		return "change size"
	}
	return "move"
}

// Movement says what moves, in how many ways, and against what. The modal is "can" or the like.
func (d *Describer) Movement(group []int, whole analysis.Mechanism, modal string) string {
	text := d.Geometries(d.Named(whole.Moving), words.MostNamed) + " " + modal + " " + d.Verb(whole)
	if whole.Freedoms > 1 {
		text += " in " + words.Count(whole.Freedoms, "way")
	}
	switch {
	case len(group) > 1:
		return text + ", as " + words.Count(len(group), "separate part")
	case d.OnlyResizes(whole.Moving):
		return text
	case whole.Scope == analysis.WholeBody:
		return text + " on the supports"
	case whole.Scope == analysis.Loose:
		return text + ", since nothing ties " + words.Agree(len(d.Named(whole.Moving)), "it", "them") + " to the rest"
	case len(whole.Against) == 0:
		return text + " against the supports"
	}
	return text + " against " + d.Geometries(d.Named(whole.Against), words.MostNamed)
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
	blocked := "any finite motion"
	if d.MayMove(whole.Moving) {
		blocked = "that motion"
	}
	return fmt.Sprintf("%s, but %s %s %s",
		d.Movement(group, whole, "can start to"), words.Count(blocking, "constraint"), words.Agree(blocking, "blocks", "block"), blocked)
}

// MayMove reports whether a mechanism that is not shaky moves some of an
// ascending list of geometry, or may draw it along. A loose part carries all it has unchanged.
func (d *Describer) MayMove(geometries []int) bool {
	listed := func(g int) bool {
		_, found := slices.BinarySearch(geometries, g)
		return found
	}
	return slices.ContainsFunc(d.facts.Mechanisms, func(m analysis.Mechanism) bool {
		return m.Verdict != analysis.Shaky && m.Scope != analysis.Loose &&
			(slices.ContainsFunc(m.Moving, listed) || slices.ContainsFunc(m.MayFollow, listed))
	})
}

// Followers says what stands still at first in some mechanisms, and is not proved to stay
// so. It is empty if nothing does. What wobbles has its own finding, and is left out.
func (d *Describer) Followers(group []int) string {
	var followers []int
	// Mechanisms that are linked have the same list, and it may be long.
	seen := map[int]bool{}
	for _, i := range group {
		list := d.facts.Mechanisms[i].MayFollow
		if len(list) > 0 && !seen[list[0]] {
			seen[list[0]] = true
			followers = append(followers, list...)
		}
	}
	if len(followers) == 0 {
		return ""
	}
	slices.Sort(followers)
	wobbling := d.Together(d.Mechanisms(func(m *analysis.Mechanism) bool { return m.Verdict == analysis.Shaky })).Moving
	followers = slices.DeleteFunc(followers, func(g int) bool {
		_, found := slices.BinarySearch(wobbling, g)
		return found
	})
	if len(followers) == 0 {
		return ""
	}
	followers = d.Named(followers)
	stand := words.Agree(len(followers), "stands", "stand")
	return d.Geometries(followers, words.MostNoted) + " " + stand + " still at first, but may move as the motion goes on"
}
