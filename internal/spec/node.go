package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"waggle/internal/jsondoc"
	"waggle/internal/model"
)

// node is a place in a spec. Its methods record a fault and go on, so that one
// reading finds every fault. The value is nil where the spec gives none.
type node struct {
	*jsondoc.Value
	pointer string
	faults  *Faults
}

// maxFaults keeps the answer to a hopeless spec small.
const maxFaults = 200

func (n node) fault(detail string, args ...any) {
	if len(*n.faults) < maxFaults {
		*n.faults = append(*n.faults, Fault{n.pointer, fmt.Sprintf(detail, args...)})
	} else if len(*n.faults) == maxFaults {
		*n.faults = append(*n.faults, Fault{"", "there are more faults than are listed"})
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
	child := node{pointer: n.pointer + "/" + pointerEscapes.Replace(key), faults: n.faults}
	if n.is(jsondoc.Object) {
		if i := slices.Index(n.Keys, key); i >= 0 {
			child.Value = n.Items[i]
		}
	}
	return child
}

func (n node) item(i int) node { return node{n.Items[i], n.pointer + "/" + strconv.Itoa(i), n.faults} }

// keys checks an object, and returns its known keys in order, each once. unknown
// may explain a key that is not known better than a guess at its spelling does.
func (n node) keys(known []string, unknown func(key string) string) (keys []string) {
	if !n.expect(jsondoc.Object) {
		return nil
	}
	for _, key := range n.Keys {
		switch {
		case len(*n.faults) > maxFaults:
			return keys
		case slices.Contains(keys, key):
			n.key(key).fault("is a repeated key; give it once")
		case slices.Contains(known, key):
			keys = append(keys, key)
		case unknown != nil && unknown(key) != "":
			n.key(key).fault("%s", unknown(key))
		default:
			n.key(key).fault("is an unknown key; %s", suggest(key, known))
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
	switch {
	case x < p.Min || x > p.Max:
		n.fault("must be from %s to %s, not %.30s", format(p.Min), format(p.Max), n.Text)
	case x != 0 && math.Abs(x) < smallestNumber:
		n.fault("must be 0 or at least %g in size", smallestNumber)
	case p.Integer && x != math.Trunc(x):
		n.fault("must be a whole number, not %.30s", n.Text)
	case x == 0:
		return 0 // not −0
	default:
		return x
	}
	return math.NaN()
}

func (n node) numberOr(p model.Parameter) float64 {
	if !n.given() {
		return p.Default
	}
	return n.number(p)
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
