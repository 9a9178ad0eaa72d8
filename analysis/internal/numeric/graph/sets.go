package graph

// Sets is a partition whose sets can be joined.
type Sets []int

// NewSets puts each of n members in a set of its own.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for v := range s {
		s[v] = v
	}
	return s
}

// Find returns the least member of v's set. It halves the path as it goes, which
// keeps later searches short.
func (s Sets) Find(v int) int {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Join unites the sets of u and v.
func (s Sets) Join(u, v int) {
	u, v = s.Find(u), s.Find(v)
	s[max(u, v)] = min(u, v)
}

// Labels numbers the sets in the order of their least members.
func (s Sets) Labels() (labels []int, count int) {
	labels = make([]int, len(s))
	for v := range s {
		if root := s.Find(v); root < v {
			labels[v] = labels[root]
			continue
		}
		labels[v] = count
		count++
	}
	return labels, count
}

// Groups lists the members that carry each of count labels, ascending.
func Groups(labels []int, count int) [][]int {
	sizes := make([]int, count)
	for _, label := range labels {
		sizes[label]++
	}
	groups := make([][]int, count)
	store := make([]int, len(labels))
	for label, size := range sizes {
		groups[label], store = store[:0:size], store[size:]
	}
	for v, label := range labels {
		groups[label] = append(groups[label], v)
	}
	return groups
}
