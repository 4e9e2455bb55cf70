package expr

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// names is a scope of x, y, z and λ, and of A with three options.
type names struct{ graph *Graph }

var variableNames = []string{"x", "y", "z", "λ", "A[1]", "A[2]", "A[3]"}

func nameOf(variable int) string { return variableNames[variable] }

func (names) Knows(name string) bool { return name == "A" || slices.Contains(variableNames, name) }

func (n names) Resolve(r Reference) (ID, error) {
	name := r.Name
	if r.Option > 0 {
		name = fmt.Sprintf("%s[%d]", name, r.Option)
	}
	if variable := slices.Index(variableNames, name); variable >= 0 {
		return n.graph.Variable(variable), nil
	}
	return 0, fmt.Errorf("%s is unknown", name)
}

// expanderOf has z and λ for its parameters.
func expanderOf(g *Graph) *Expander {
	own := Functions{}
	for head, body := range map[string]string{
		"hill x n": "x^n / (y^n + x^n)", "pick k": "A[k]", "upTo n a": "sum(m in 1..n, m * a)", "leak": "i",
		"ping x": "pong(x)", "pong x": "1 + ping(x)",
	} {
		words := strings.Fields(head)
		own[words[0]] = &Function{Arguments: words[1:], Body: Parse(body).Syntax}
	}
	return &Expander{Graph: g, Options: 3, Scope: names{g}, Functions: own, IsParameter: func(v int) bool { return v == 2 || v == 3 }}
}

// read expands a text with i = 2.
func read(text string) (*Graph, ID, []Fault) {
	g, parsed := &Graph{Curve: square{}}, Parse(text)
	if parsed.Syntax == nil {
		return g, 0, parsed.Faults
	}
	id, faults := expanderOf(g).Expand(parsed.Syntax, Origin{}, Index{Name: "i", Option: 2})
	return g, id, append(parsed.Faults, faults...)
}

func valueAt(g *Graph, id ID, variables ...float64) float64 {
	values := make([]float64, len(g.Nodes))
	g.Evaluate(variables, values)
	return values[id]
}

func TestTextsGiveTheirTrees(t *testing.T) {
	for text, want := range map[string]string{
		"x+y*z":                                  "x + y * z",
		"((x+y))*z":                              "(x + y) * z",
		"x-(y-z)":                                "x - (y - z)",
		"(x-y)-z":                                "x - y - z",
		"x/(y*z)":                                "x / (y * z)",
		"x**(y**z)":                              "x^y^z",
		"(x^y)^z":                                "(x^y)^z",
		"-(x^2)":                                 "-x^2",
		"(-x)^2":                                 "(-x)^2",
		"x^-y":                                   "x^-y",
		"- -x + +y":                              "x + y",
		"x > y":                                  "y < x",
		"x ≥ y or (not z ≠ 1) and λ ≤ 2":         "y <= x or not z != 1 and λ <= 2",
		"(x or y) and z":                         "(x or y) and z",
		"λ·x × y − z²":                           "λ * x * y - z^2",
		"x⁻¹ ÷ 1e−3":                             "x^-1 / 0.001",
		"\tmin( x ,y,\u00a0z )\n":                "min(min(x, y), z)",
		"σ(x) + sigma(y)":                        "sigma(x) + sigma(y)",
		"sum(k, A[k])":                           "A[1] + A[2] + A[3]",
		"sum(j != i, j * A[j])":                  "A[1] + 3 * A[3]",
		"sum(x, A[x]) + x":                       "A[1] + A[2] + A[3] + x",
		"sum(a != 3, sum(b != a, A[b] / a))":     "A[2] + A[3] + (A[1] / 2 + A[3] / 2)",
		"A[mod(i + 1, 3) + 1]":                   "A[1]",
		"sum(k, if(k > 1, A[k - 1], 0))":         "A[1] + A[2]",
		"1 * x + 0 * y + (2 + 3) * z / 1":        "x + 5 * z",
		"sum(m in 0..2, x^m)":                    "1 + x + x^2",
		"prod(m in -1…1, x - m)":                 "(x - -1) * x * (x - 1)",
		"sum(m in 3..2, x) + prod(m in 3..2, x)": "1",
		"sum(in in 2..3, A[in])":                 "A[2] + A[3]",
		"sum(m in 1..z - 1, upTo(m, x))":         "sum(m in 1..z - 1, sum(m′ in 1..m, m′ * x))",
		"sum(m in 3..3, upTo(2, m * x))":         "3 * x + 2 * (3 * x)",
		"prod(k, A[k]) + prod(j != i, A[j])":     "A[1] * A[2] * A[3] + A[1] * A[3]",
		"max(k, A[k]) - min(j != i, A[j])":       "max(max(A[1], A[2]), A[3]) - min(A[1], A[3])",
		"max(z, A[z]) + min(j != i, pick(j))":    "max(max(A[1], A[2]), A[3]) + min(A[1], A[3])",
		"max(z, z * x) + max(i, A[i])":           "max(z, z * x) + max(2, A[2])",
		"max(z, sum(z != 1, A[z]))":              "max(z, A[2] + A[3])",
		"hill(y, x)":                             "y^x / (y^x + y^x)",
		"choose(x, 3) + choose(z, λ)":            "-(x * (x - 1) / 2 * (x - 2) / -3) + choose(z, λ)",
		"0 * log(x)":                             "0 * log(x)",
		"if(x < 1, floor(y), mod(abs(z), .5))":   "if(x < 1, floor(y), mod(abs(z), 0.5))",
	} {
		g, id, faults := read(text)
		if faults != nil || g.Format(id, nameOf) != want {
			t.Errorf("%s gives %s, %v; want %s", text, g.Format(id, nameOf), faults, want)
		}
	}
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"-x^2": -4, "x^y^x": 512, "x^-1": 0.5, "(-x)^y": -8, "z^z": 1, "12 / x / y": 2,
		"(x < y) + (x <= x) + (x == y) + (x != y) + (y > x)": 4,
		"(x and z) + (x or z) + (not z) + (not x)":           2,
		"if(z, 1 / z, y)": 3, "if(x, y, log(-x))": 3,
		"mod(-x, y)": 1, "mod(x, -y)": -1, "floor(-x / y)": -1,
		"min(x, y) + max(x, y) * abs(-x)": 8, "sqrt(x * 8)": 4,
		"exp(x)": math.Exp(2), "log(y)": math.Log(3), "sin(x)": math.Sin(2), "cos(y)": math.Cos(3), "tanh(x)": math.Tanh(2),
		"ceil(y / x)": 2, "ceil(-y / x)": -1, "ceil(x)": 2, "round(y / x)": 2, "round(-y / x)": -1, "round(x / y)": 1, "pi()": math.Pi,
		"choose(y, 2)": 3, "choose(x, 3)": 0, "choose(x, 0)": 1, "choose(x, -1)": 0, "choose(-x, 3)": -4, "choose(1 / x, 2)": -0.125,
		"choose(52, 5)": 2598960, "choose(3000, 2999)": 3000, "choose(3, 1e9)": 0, "sum(m in 0..0, z^m)": 1,
		"sigma(1 / x)": 0.25, "sigma(x)": 1, "sigma(-x)": 0,
	} {
		g, id, faults := read(text)
		if got := valueAt(g, id, 2, 3, 0); faults != nil || !(math.Abs(got-want) <= 1e-15*math.Abs(want)) {
			t.Errorf("%s is %v, %v; want %v", text, got, faults, want)
		}
	}
}

var slips = map[string][]string{
	"2x*y":                    {`2: an operator is missing before "x"; to multiply, write "*"`},
	"2x (y + z)":              {"2: an operator is missing", "2: x is not a function; write x * (…) to multiply"},
	"λ (x)":                   {"1: λ is not a function; write λ * (…)"},
	"(x)(y)":                  {"4: an operator is missing"},
	"λ * 0,5":                 {"6: this looks like a decimal comma; write 0.5"},
	"exp(0,5)":                {"6: this looks like a decimal comma"},
	"A[0]":                    {"3: there is no option 0; options count from 1 to 3"},
	"A[4] + A[1.5]":           {"3: there is no option 4", "10: there is no option 1.5"},
	"A[x]":                    {"3: an option is named by an index or a number"},
	"u + sum(k, w)":           {"1: u is unknown", "12: w is unknown"},
	"sum(k, A[k]) + A[k]":     {"18: k is unknown"},
	"sum(A[k])":               {"5: a sum starts with its index"},
	"i[1]":                    {"1: i is the index of an option here"},
	"x < y < z":               {"7: comparisons do not chain"},
	"x = 1 && y % 2":          {`3: "=" has no meaning here; to compare, write "=="`, `7: "&"`, `12: "%" has no meaning here; write mod`},
	"(x + y":                  {`7: the text ends too early; a ")" is missing`},
	"x + y)":                  {`6: ")" is one too many`},
	"x +":                     {"4: expected a number, a name or"},
	"":                        {"1: expected a number"},
	"[x + y] * 2":             {"1: square brackets name an option"},
	"ln(x) + sqr(y)":          {"1: ln is not a function; write log(x)", `9: "sqr" is not a function; did you mean "sqrt"?`},
	"max(x)":                  {"1: max has the wrong number of arguments; write max(a, b)"},
	"exp + 1":                 {"1: exp is a function"},
	"sum(m in 1..x, m)":       {"1: the ends of a range cannot depend on counts"},
	"sum(m in 1..2.5, m)":     {"1: this range has the end 2.5, which is not a whole number"},
	"prod(m in 1..1 / 0, m)":  {"1: this range has the end +Inf"},
	"x + sum(m in 1..1e9, m)": {"5: with this, the expressions have more than the limit"},
	"sum(m in 1..m, u)":       {"13: m is unknown", "16: u is unknown"},
	"sum(m in 3, m)":          {`11: a range has ".." between its ends`},
	"max(m in 1..3, m)":       {"1: only sum and prod run over a range"},
	"sum(m in 1..4, A[m])":    {"18: there is no option 4"},
	"choose(x, y)":            {"1: in choose(n, m), only n can depend on counts"},
	"choose(x, 0.5)":          {"1: choose(n, m) has m = 0.5"},
	"choose(x, 1e9)":          {"1: with this, the expressions have more than the limit"},
	"pi(1) + prod(x, y, z)":   {"1: pi has the wrong arguments; write pi()", "9: prod has the wrong arguments"},
	"hill(x)":                 {"1: hill has the wrong number of arguments; write hill(x, n)"},
	"ping(x)":                 {"5: ping calls itself: ping → pong → ping"},
	"leak()":                  {"1: i is unknown"},
	"1e999":                   {`1: "1e999" is too large`},

	strings.Repeat("(", 100) + "x":  {"66: is nested more than 64 deep"},
	strings.Repeat("-", 100) + "x":  {"66: is nested more than 64 deep"},
	strings.Repeat("x+", MaxLength): {"10001: has more than 10000 characters"},
}

func TestSlipsGetTheirColumnAndFix(t *testing.T) {
	for text, want := range slips {
		_, _, faults := read(text)
		matches := func(f Fault, want string) bool { return strings.HasPrefix(fmt.Sprint(f.Column, ": ", f.Detail), want) }
		if !slices.EqualFunc(faults, want, matches) {
			t.Errorf("%.40s gives %v; want %q", text, faults, want)
		}
	}
}

// Whatever is read without a fault is written as a text that reads back as the same tree.
func FuzzParse(f *testing.F) {
	for text := range slips {
		f.Add(text[:min(len(text), 200)])
	}
	f.Add("if(x<1 and not y, -sum(j != i, A[j]^2)^-z, min(sigma(λ), 1e-3))")
	f.Add("sum(m in floor(z / 2) + 1..z, choose(z, m) * hill(x, m) * prod(n in 0..m - 1, y - n))")
	f.Add("max(k, pick(k)) * min(j != i, A[j]) * prod(k, ceil(A[k]) + round(pi())) + sum(m in 1..λ, A[m] * upTo(m, x))")
	f.Fuzz(func(t *testing.T, text string) {
		g, id, faults := read(text)
		for _, fault := range faults {
			if fault.Column < 1 || fault.Column > len(text)+1 || fault.Detail == "" {
				t.Fatalf("%q has the fault %+v", text, fault)
			}
		}
		if faults != nil {
			return
		}
		unrolled, _ := g.Extract(id).Unroll(2, []float64{3, 2})
		if slices.ContainsFunc(unrolled.Nodes, func(n Node) bool { return n.Op.isDeferred() }) || len(unrolled.Nodes) > 4*MaxTerms {
			t.Fatalf("%q is not unrolled within the limit", text)
		}
		written := g.Format(id, nameOf)
		if strings.ContainsAny(written, "…IN") { // cut short, or folded to Inf or NaN
			return
		}
		again, id, faults := read(written)
		if faults == nil && again.Format(id, nameOf) != written || faults != nil && !strings.Contains(faults[0].Detail, "nested") {
			t.Fatalf("%q is written as %q, which does not read back: %v", text, written, faults)
		}
	})
}

func Example() {
	graph := new(Graph)
	tree := Parse("λ * x^2 / sum(j != 1, A[j])").Syntax
	rate, _ := expanderOf(graph).Expand(tree, Origin{})
	slope := graph.Derivatives([]ID{rate}, 0)[0]
	fmt.Println(graph.Format(rate, nameOf))
	fmt.Println(graph.Format(slope, nameOf))
	// Output:
	// λ * x^2 / (A[2] + A[3])
	// λ * (2 * x) / (A[2] + A[3])
}

func (names) Call(string, []ID) (ID, bool, error) { return 0, false, nil }
