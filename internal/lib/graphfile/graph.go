// Package graphfile reads and writes the graphs that users bring: edge lists, CSV and GraphML as other programs write
// them, and the compact form in which a graph is stored.
//
// An agent is a node, known by its name. A whole number is the same name as its digits. A link is an edge.
package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits of a graph. Links count as they are given, before repeated ones are left out.
const (
	MaxLinks      = 5_000_000
	MaxAgents     = 2_000_000
	MaxBytes      = 128 << 20 // of its text
	maxNameLength = 200
)

// The errors of a graph that is past a limit.
var (
	ErrTooManyLinks  = fmt.Errorf("a graph may have at most %d links", MaxLinks)
	ErrTooManyAgents = fmt.Errorf("a graph may have at most %d agents", MaxAgents)
)

// Graph is a graph in its one normal form, whatever the order in which its agents and links were given.
type Graph struct {
	// Names has the whole numbers first, by value, and then the other names by their bytes.
	Names []string
	// Ends holds the two ends of each link in turn, as indexes of Names. The links are sorted, and none is repeated.
	// One that is not directed starts at its lower end.
	Ends     []int32
	Directed bool
}

// Links is their number.
func (g *Graph) Links() int { return len(g.Ends) / 2 }

// Unlinked names the agents that have no link.
func (g *Graph) Unlinked() (names []string) {
	linked := make([]bool, len(g.Names))
	for _, agent := range g.Ends {
		linked[agent] = true
	}
	for agent, name := range g.Names {
		if !linked[agent] {
			names = append(names, name)
		}
	}
	return names
}

// Builder collects agents and links. Its zero value is empty.
type Builder struct {
	names   []string
	numbers map[string]int32
	ends    []int32
}

// Agent returns the number that stands for a name in Link, and adds the agent if it is new.
func (b *Builder) Agent(name string) (int32, error) {
	if number, known := b.numbers[name]; known {
		return number, nil
	}
	switch {
	case name == "":
		return 0, errors.New("an agent's name cannot be empty")
	case utf8.RuneCountInString(name) > maxNameLength:
		return 0, fmt.Errorf("the name %.30q… has more than %d characters", name, maxNameLength)
	case strings.ContainsFunc(name, unicode.IsControl):
		return 0, fmt.Errorf("the name %.40q must be one line, without tabs or other control characters", name)
	case len(b.names) == MaxAgents:
		return 0, ErrTooManyAgents
	case b.numbers == nil:
		b.numbers = map[string]int32{}
	}
	name = strings.Clone(name) // so that the text around it can be freed
	number := int32(len(b.names))
	b.names, b.numbers[name] = append(b.names, name), number
	return number, nil
}

// Has reports whether an agent has been added.
func (b *Builder) Has(name string) bool {
	_, known := b.numbers[name]
	return known
}

// Agents is their number so far.
func (b *Builder) Agents() int { return len(b.names) }

// Link adds a link, and its agents if they are new.
func (b *Builder) Link(from, to string) error {
	if len(b.ends) == 2*MaxLinks {
		return ErrTooManyLinks
	}
	first, err := b.Agent(from)
	if err != nil {
		return err
	}
	second, err := b.Agent(to)
	if err == nil {
		b.ends = append(b.ends, first, second)
	}
	return err
}

// Dropped counts the links that a graph leaves out.
type Dropped struct {
	Repeated int // were given before
	Loops    int // lead from an agent to itself
}

// Graph gives the normal form of what was added.
func (b *Builder) Graph(directed bool) (*Graph, Dropped) {
	names, rank := sortNames(b.names)
	var dropped Dropped
	links := make([]uint64, 0, len(b.ends)/2)
	for pair := range slices.Chunk(b.ends, 2) {
		from, to := rank[pair[0]], rank[pair[1]]
		if from == to {
			dropped.Loops++
			continue
		}
		if !directed && from > to {
			from, to = to, from
		}
		links = append(links, uint64(from)<<32|uint64(to))
	}
	slices.Sort(links)
	given := len(links)
	links = slices.Compact(links)
	dropped.Repeated = given - len(links)

	g := &Graph{Names: names, Ends: make([]int32, 0, 2*len(links)), Directed: directed}
	for _, link := range links {
		g.Ends = append(g.Ends, int32(link>>32), int32(link))
	}
	return g, dropped
}

// sortNames returns the names in the order of a Graph, and the place there of each.
func sortNames(names []string) (sorted []string, rank []int32) {
	type entry struct {
		value  int64
		number int32
	}
	entries := make([]entry, len(names))
	for i, name := range names {
		entries[i] = entry{value: valueOf(name), number: int32(i)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.value != b.value {
			return cmp.Compare(a.value, b.value)
		}
		return strings.Compare(names[a.number], names[b.number])
	})
	sorted, rank = make([]string, len(names)), make([]int32, len(names))
	for place, e := range entries {
		sorted[place], rank[e.number] = names[e.number], int32(place)
	}
	return sorted, rank
}

// valueOf is a whole number's value, and for any other name greater than all of those.
func valueOf(name string) int64 {
	if !isWhole(name) {
		return math.MaxInt64
	}
	value, _ := strconv.ParseInt(name, 10, 64)
	return value
}

// Find looks an agent up in the Names of a Graph.
func Find(names []string, name string) (index int, found bool) {
	return slices.BinarySearchFunc(names, name, func(a, b string) int {
		return cmp.Or(cmp.Compare(valueOf(a), valueOf(b)), strings.Compare(a, b))
	})
}

// isWhole reports whether a name is a whole number in its plainest spelling, and small enough for any reader of JSON.
func isWhole(name string) bool {
	const mostDigits = 15
	digits := strings.TrimPrefix(name, "-")
	if digits == "" || len(digits) > mostDigits || digits[0] == '0' && name != "0" {
		return false
	}
	return !strings.ContainsFunc(digits, func(c rune) bool { return c < '0' || c > '9' })
}

// NameOfNumber gives the name of the agent that a number stands for: 1 for 1.0 and 1e0. Any other stays as it is.
func NameOfNumber(number string) string {
	if !strings.ContainsAny(number, ".eE") {
		return number
	}
	if x, err := strconv.ParseFloat(number, 64); err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return number
}
