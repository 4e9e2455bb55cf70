package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// node is a place in a spec. Its methods record a fault and go on, so that one
// reading finds every fault. The value is nil where the spec gives none.
type node struct {
	*jsondoc.Value
	pointer string
	*reading
}

// reading is what the nodes of one spec share.
type reading struct {
	faults Faults
	graphs *ownGraphs
	// spacePointer is where a variant's space stands in the text, by which its graph is known. It is empty outside one.
	spacePointer string
	idle         Faults // those among them that only say that a key is of no use, as it may be to another variant
	stored       bool   // the spec was accepted once, and is only being loaded
	// verbatim takes numbers to their last bit, as engine 1 does. If not, tidied says whether one was moved.
	verbatim, tidied bool
}

// maxFaults keeps the answer to a hopeless spec small.
const maxFaults = 200

func (n node) fault(detail string, args ...any) {
	n.report(model.Fault{Pointer: n.pointer, Detail: fmt.Sprintf(detail, args...)})
}

// useless is the fault of a key that the spec has no use for.
func (n node) useless(detail string, args ...any) {
	fault := model.Fault{Pointer: n.pointer, Detail: fmt.Sprintf(detail, args...)}
	n.idle = append(n.idle, NewFault(fault))
	n.report(fault)
}

// dispensable marks a key that a variant is read again without. It is a fault only if no variant keeps it.
func (n node) dispensable(detail string) {
	n.idle = append(n.idle, NewFault(model.Fault{Pointer: n.pointer, Detail: detail}))
}

func (r *reading) report(fault model.Fault) {
	if len(r.faults) < maxFaults {
		r.faults = append(r.faults, NewFault(fault))
	} else if len(r.faults) == maxFaults {
		r.faults = append(r.faults, Fault{Detail: "there are more faults than are listed"})
	}
}

// given treats null, which Python writes for None, like a missing key.
func (n node) given() bool { return n.Value != nil && n.Kind != jsondoc.Null }

func (n node) is(kind jsondoc.Kind) bool { return n.Value != nil && n.Kind == kind }

func (n node) expect(kind jsondoc.Kind) bool {
	switch {
	case n.is(kind):
		return true
	case n.Value == nil:
		n.fault("is required")
	case kind == jsondoc.Number && n.Kind == jsondoc.String && strings.Contains(n.Text, ","):
		n.fault("must be a number, with a decimal point for the comma and no quotes")
	case kind == jsondoc.Number && n.Kind == jsondoc.String:
		n.fault("must be a number, without quotes")
	default:
		n.fault("must be %s, not %s", kind, n.Kind)
	}
	return false
}

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

func (n node) key(key string) node {
	child := node{pointer: n.pointer + "/" + pointerEscapes.Replace(key), reading: n.reading}
	if n.is(jsondoc.Object) {
		if i := slices.Index(n.Keys, key); i >= 0 {
			child.Value = n.Items[i]
		}
	}
	return child
}

func (n node) item(i int) node {
	return node{Value: n.Items[i], pointer: n.pointer + "/" + strconv.Itoa(i), reading: n.reading}
}

// items are the values of a list, or else the node itself.
func (n node) items() []node {
	if !n.is(jsondoc.Array) {
		return []node{n}
	}
	items := make([]node, len(n.Items))
	for i := range items {
		items[i] = n.item(i)
	}
	return items
}

// givenKeys are the keys of an object that are not null, each once; and none of anything else.
func (n node) givenKeys() (keys []string) {
	if !n.is(jsondoc.Object) {
		return nil
	}
	seen := map[string]bool{}
	for i, key := range n.Keys {
		if !seen[key] && n.Items[i].Kind != jsondoc.Null {
			keys = append(keys, key)
		}
		seen[key] = true
	}
	return keys
}

// keys checks an object, and returns its known keys in order, each once. unknown
// may explain a key that is not known better than a guess at its spelling does.
func (n node) keys(known []string, unknown func(key string) string) (keys []string) {
	if !n.expect(jsondoc.Object) {
		return nil
	}
	for _, key := range n.Keys {
		switch {
		case len(n.faults) > maxFaults:
			return keys
		case slices.Contains(keys, key):
			n.key(key).fault("is a repeated key; give it once")
		case slices.Contains(known, key):
			keys = append(keys, key)
		case unknown != nil && unknown(key) != "":
			n.key(key).useless("%s", unknown(key))
		default:
			n.key(key).useless("is an unknown key; %s", suggest(key, known))
		}
	}
	return keys
}

// number reads a value of a parameter. It is NaN after a fault.
func (n node) number(p model.Parameter) float64 {
	if !n.expect(jsondoc.Number) {
		return math.NaN()
	}
	x, _ := strconv.ParseFloat(n.Text, 64) // an overflow is infinite, and so out of range
	if meant := expr.Tidy(x, 0); meant != x && !n.verbatim {
		x, n.tidied = meant, true
	}
	switch {
	case unmet(p, x) != "":
		n.fault("must be %s, not %.30s", unmet(p, x), n.Text)
		return math.NaN()
	case x == 0:
		return 0 // not −0
	}
	return x
}

// unmet says what a value of a parameter must be, if x is not that.
func unmet(p model.Parameter, x float64) string {
	switch {
	case !(x >= p.Min && x <= p.Max):
		return fmt.Sprintf("from %s to %s", format(p.Min), format(p.Max))
	case x != 0 && math.Abs(x) < smallestNumber:
		return fmt.Sprintf("0 or at least %g in size", smallestNumber)
	case p.Integer && x != math.Trunc(x):
		return "a whole number"
	}
	return ""
}

func (n node) numberOr(p model.Parameter) float64 {
	if !n.given() {
		return p.Default
	}
	return n.number(p)
}

func (n node) flagOr(fallback bool) bool {
	if !n.given() || !n.expect(jsondoc.Bool) {
		return fallback
	}
	return n.Text == "true"
}

// text reads an optional name for people, which must be safe on one line of a terminal.
func (n node) text(maxLength int) string {
	switch {
	case !n.given() || !n.expect(jsondoc.String):
	case utf8.RuneCountInString(n.Text) > maxLength:
		n.fault("must have at most %d characters", maxLength)
	case strings.ContainsFunc(n.Text, unicode.IsControl):
		n.fault("must be one line, without tabs or other control characters")
	default:
		return strings.TrimSpace(n.Text)
	}
	return ""
}

// choice reads one of some words in any letter case. It is −1 after a fault.
func (n node) choice(words []string) int {
	if !n.expect(jsondoc.String) {
		return -1
	}
	i := slices.Index(words, strings.ToLower(strings.TrimSpace(n.Text)))
	if i < 0 {
		n.fault("%.40q is unknown; %s", n.Text, suggest(n.Text, words))
	}
	return i
}
