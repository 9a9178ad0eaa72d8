package schoenflies

import (
	"fmt"
	"slices"
)

// searchedOrder is the largest order for which Subgroups is complete. It takes in every polyhedral group.
const searchedOrder = 2 * icosahedralTurns

// Subgroups lists the elements of subgroups, largest first, without the trivial
// one. Of those that the group turns into one another it lists one. Above order
// 120 it lists only the whole group and cyclic subgroups.
//
// Every subgroup is reached from a cyclic one by adding one element at a time.
func (g *Group) Subgroups() [][]int {
	found := collection{group: g, seen: map[string]bool{}}
	steps := g.Periods[0]
	for _, class := range g.Classes[1:] {
		// In a large group, the steps that divide the whole turn generate all that the others do.
		if k := class.Element % steps; k == 0 || steps%k == 0 || g.Order <= searchedOrder {
			found.add([]int{class.Element})
		}
	}
	if g.Order > searchedOrder {
		var all []int
		for i := range g.Periods {
			all = append(all, g.Generator(i))
		}
		found.add(all)
	}
	for i := 0; i < len(found.members) && g.Order <= searchedOrder; i++ {
		found.enlarge(i)
	}
	slices.SortStableFunc(found.members, func(a, b []int) int { return len(b) - len(a) })
	return found.members
}

// collection holds subgroups. In a point group, two that meet the same classes
// equally often are conjugate.
type collection struct {
	group               *Group
	generators, members [][]int
	seen                map[string]bool
}

func (k *collection) add(generators []int) {
	members := k.group.closure(generators)
	classes := make([]int, len(members))
	for i, e := range members {
		classes[i] = k.group.ClassOf(e)
	}
	slices.Sort(classes)
	if key := fmt.Sprint(classes); !k.seen[key] {
		k.seen[key] = true
		k.generators = append(k.generators, generators)
		k.members = append(k.members, members)
	}
}

// enlarge adds subgroup i together with one element of each of its cosets.
func (k *collection) enlarge(i int) {
	tried := make([]bool, k.group.Order)
	for e := range tried {
		if !tried[e] {
			for _, member := range k.members[i] {
				tried[k.group.Mul(e, member)] = true
			}
			k.add(append(slices.Clone(k.generators[i]), e))
		}
	}
}

// closure lists the elements that the generators make, the identity first.
func (g *Group) closure(generators []int) []int {
	members := []int{0}
	has := make([]bool, g.Order)
	has[0] = true
	for i := 0; i < len(members); i++ {
		for _, generator := range generators {
			if e := g.Mul(generator, members[i]); !has[e] {
				has[e] = true
				members = append(members, e)
			}
		}
	}
	return members
}

// NameOf names the subgroup with these elements.
func (g *Group) NameOf(elements []int) Name {
	ops := make([]Matrix, len(elements))
	for i, e := range elements {
		ops[i] = g.Matrix(e)
	}
	name, _, _ := Classify(ops, false)
	return name
}
