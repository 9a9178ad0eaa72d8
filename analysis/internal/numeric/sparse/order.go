package sparse

import (
	"math"
	"slices"
)

// A node is a hub, and is ordered last, if it has more neighbours than both
// hubDegree and hubFactor times the root of the number of nodes. These are the
// customary values for the method.
const (
	hubDegree = 16
	hubFactor = 10
)

// hashShift puts a hash above a variable in one word, so that sorting brings equal hashes together.
const hashShift = 32

// Order returns the nodes of a graph in a fill-reducing order of elimination.
// Neighbours must be symmetric, without loops or repeats; it is not changed.
//
// It is the approximate minimum degree method of Amestoy, Davis and Duff: an
// eliminated node becomes an element that stands for the clique it leaves.
// Any order gives a right factor, so a degree that is only a bound costs fill at worst.
func Order(neighbours [][]int32) []int32 {
	q := newQuotient(neighbours)
	order := make([]int32, 0, len(neighbours))
	for q.remaining > 0 {
		pivot := q.popLeast()
		q.eliminate(pivot)
		for v := pivot; v >= 0; v = q.follower[v] {
			order = append(order, v)
		}
	}
	return append(order, q.hubs...)
}

// quotient is the graph during elimination. With cliques kept as elements it
// never takes more room than the graph did at the start.
type quotient struct {
	// A variable lists its variables and its elements. An element lists its
	// variables, and keeps their total weight in degree.
	variables, elements [][]int32
	// weight counts the nodes that a variable stands for: 0 once it is gone.
	weight, degree []int32
	absorbed       []bool
	// follower chains the nodes merged into a variable, and last ends the chain.
	follower, last []int32
	// Variables of equal degree form a doubly linked list.
	head, next, previous []int32
	least, remaining     int32
	// outside is the weight of an element beyond the newest one.
	outside, seen, mark []int32
	stamp               int32
	hashed              []uint64
	// hubs touch so much that updating them would take quadratic time.
	hubs []int32
}

func filled(n int, value int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = value
	}
	return s
}

func newQuotient(neighbours [][]int32) *quotient {
	n := len(neighbours)
	q := &quotient{
		variables: make([][]int32, n), elements: make([][]int32, n),
		weight: filled(n, 1), degree: make([]int32, n), absorbed: make([]bool, n),
		follower: filled(n, -1), last: make([]int32, n),
		head: filled(n+1, -1), next: make([]int32, n), previous: make([]int32, n),
		outside: make([]int32, n), seen: make([]int32, n), mark: make([]int32, n),
	}
	crowd := max(hubDegree, int(hubFactor*math.Sqrt(float64(n))))
	total := 0
	for v, list := range neighbours {
		total += len(list)
		if len(list) > crowd {
			q.hubs = append(q.hubs, int32(v))
			q.weight[v] = 0
		}
	}
	store := make([]int32, 2*total)
	for v := n - 1; v >= 0; v-- {
		if q.weight[v] == 0 {
			continue
		}
		room := len(neighbours[v])
		q.variables[v] = store[:0:room]
		q.elements[v] = store[room : room : 2*room]
		store = store[2*room:]
		for _, u := range neighbours[v] {
			if q.weight[u] > 0 {
				q.variables[v] = append(q.variables[v], u)
			}
		}
		q.last[v] = int32(v)
		q.degree[v] = int32(len(q.variables[v]))
		q.remaining++
		q.link(int32(v))
	}
	return q
}

func (q *quotient) link(v int32) {
	d := q.degree[v]
	q.next[v] = q.head[d]
	q.previous[v] = -1
	if q.head[d] >= 0 {
		q.previous[q.head[d]] = v
	}
	q.head[d] = v
	q.least = min(q.least, d)
}

func (q *quotient) unlink(v int32) {
	if q.previous[v] >= 0 {
		q.next[q.previous[v]] = q.next[v]
	} else {
		q.head[q.degree[v]] = q.next[v]
	}
	if q.next[v] >= 0 {
		q.previous[q.next[v]] = q.previous[v]
	}
}

func (q *quotient) popLeast() int32 {
	for q.head[q.least] < 0 {
		q.least++
	}
	v := q.head[q.least]
	q.unlink(v)
	return v
}

// eliminate turns the pivot into an element, and bounds anew the degree of each
// of its variables: by that element, plus what each other one has outside it.
func (q *quotient) eliminate(pivot int32) {
	q.remaining -= q.weight[pivot]
	q.weight[pivot] = 0
	clique, size := q.gather(pivot)
	for _, v := range clique {
		for _, e := range q.elements[v] {
			if q.seen[e] != q.stamp {
				q.seen[e] = q.stamp
				q.outside[e] = q.degree[e]
			}
			q.outside[e] -= q.weight[v]
		}
	}
	q.hashed = q.hashed[:0]
	for _, v := range clique {
		q.hashed = append(q.hashed, uint64(q.prune(v, pivot))<<hashShift|uint64(v))
	}
	q.mergeTwins()
	clique = slices.DeleteFunc(clique, func(v int32) bool { return q.weight[v] == 0 })
	for _, v := range clique {
		q.degree[v] = min(q.degree[v]+size, q.remaining) - q.weight[v]
		q.link(v)
	}
	q.variables[pivot] = clique
	q.elements[pivot] = nil
	q.degree[pivot] = size
}

// gather marks and returns the variables that the pivot reaches, with their weight.
func (q *quotient) gather(pivot int32) (clique []int32, size int32) {
	q.stamp++
	clique = make([]int32, 0, q.degree[pivot])
	take := func(list []int32) {
		for _, v := range list {
			if q.weight[v] > 0 && q.mark[v] != q.stamp {
				q.mark[v] = q.stamp
				q.unlink(v)
				clique = append(clique, v)
				size += q.weight[v]
			}
		}
	}
	take(q.variables[pivot])
	for _, e := range q.elements[pivot] {
		if !q.absorbed[e] {
			take(q.variables[e])
			q.absorbed[e] = true
			q.variables[e] = nil
		}
	}
	return clique, size
}

// prune drops from v's lists what the pivot's element now covers, bounds v's
// degree outside that element, and returns a hash of the lists.
func (q *quotient) prune(v, pivot int32) (hash uint32) {
	degree := int32(0)
	elements := q.elements[v][:0]
	for _, e := range q.elements[v] {
		// An element with nothing outside the new one adds no edge to it.
		q.absorbed[e] = q.absorbed[e] || q.outside[e] == 0
		if !q.absorbed[e] {
			elements = append(elements, e)
			degree += q.outside[e]
			hash += uint32(e)
		}
	}
	variables := q.variables[v][:0]
	for _, u := range q.variables[v] {
		if q.weight[u] > 0 && q.mark[u] != q.stamp {
			variables = append(variables, u)
			degree += q.weight[u]
			hash += uint32(u)
		}
	}
	q.elements[v] = append(elements, pivot)
	q.variables[v] = variables
	q.degree[v] = min(q.degree[v], degree)
	return hash
}

// mergeTwins makes one variable of those with the same lists.
func (q *quotient) mergeTwins() {
	slices.Sort(q.hashed)
	for i, key := range q.hashed {
		v := int32(uint32(key))
		for _, other := range q.hashed[i+1:] {
			if other>>hashShift != key>>hashShift || q.weight[v] == 0 {
				break
			}
			u := int32(uint32(other))
			if q.weight[u] > 0 && q.sameSet(q.elements[v], q.elements[u]) && q.sameSet(q.variables[v], q.variables[u]) {
				q.weight[v] += q.weight[u]
				q.weight[u] = 0
				q.follower[q.last[v]] = u
				q.last[v] = q.last[u]
			}
		}
	}
}

func (q *quotient) sameSet(a, b []int32) bool {
	if len(a) != len(b) {
		return false
	}
	q.stamp++
	for _, v := range a {
		q.mark[v] = q.stamp
	}
	return !slices.ContainsFunc(b, func(v int32) bool { return q.mark[v] != q.stamp })
}
