package constraint

import "slices"

// An order is a permutation of a constraint's first operands: place i takes the
// operand from place order[i]. Any later operands stay where they are.

// eitherOrder is the Exchanges of a kind whose two operands are equals.
var eitherOrder = [][]int{{1, 0}}

// products lists all that repeating some orders can give, without the identity.
func products(generators [][]int) (orders [][]int) {
	orders = slices.Clone(generators)
	// The list grows as it is read, until it is closed under each generator.
	for i := 0; i < len(orders); i++ {
		for _, generator := range generators {
			product := reordered(nil, orders[i], generator)
			known := slices.ContainsFunc(orders, func(order []int) bool { return slices.Equal(order, product) })
			if !known && !slices.IsSorted(product) {
				orders = append(orders, product)
			}
		}
	}
	return orders
}

// reordered appends the operands to dst in an order.
func reordered[T any](dst, operands []T, order []int) []T {
	for _, place := range order {
		dst = append(dst, operands[place])
	}
	return append(dst, operands[len(order):]...)
}

// exchanges reports whether two lists of operands say the same to this kind.
func (k *Kind) exchanges(a, b []int) bool {
	return slices.Equal(a, b) || slices.ContainsFunc(k.orders, func(order []int) bool {
		return len(order) <= len(a) && slices.Equal(reordered(nil, a, order), b)
	})
}

// UsualOperands is more operands than nearly any constraint has, and so a size for scratch space.
const UsualOperands = 8

// Standardise puts operands in the least of the orders that say the same to this
// kind, so that two lists say the same just when they are then equal.
func (k *Kind) Standardise(operands []int32) {
	var givenSpace, otherSpace [UsualOperands]int32
	given := append(givenSpace[:0], operands...)
	for _, order := range k.orders {
		other := reordered(otherSpace[:0], given, order)
		if slices.Compare(other, operands) < 0 {
			copy(operands, other)
		}
	}
}

// Class is the first of the places that an operand may be exchanged into. Operands
// of one class play the same part.
func (k *Kind) Class(place int) int {
	class := place
	for _, order := range k.orders {
		if place < len(order) {
			class = min(class, order[place])
		}
	}
	return class
}
