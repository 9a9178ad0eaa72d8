// Package lists holds the operations on lists of indices that the slices package lacks.
package lists

import "slices"

// Index is a place in a list.
type Index interface{ int | int32 }

// UpTo returns 0, 1, …, n - 1.
func UpTo[I Index](n int) []I {
	all := make([]I, n)
	for k := range all {
		all[k] = I(k)
	}
	return all
}

// Pick returns the entries of a list in some places.
func Pick[T any, I Index](list []T, places []I) []T {
	picked := make([]T, len(places))
	for k, place := range places {
		picked[k] = list[place]
	}
	return picked
}

// Has reports whether an ascending list has a member.
func Has[I Index](ascending []I, member I) bool {
	_, found := slices.BinarySearch(ascending, member)
	return found
}
