package expr

import (
	"math"
	"slices"
	"strings"

	"waggle/internal/lib/spelling"
)

// Function is one that a user defines. Its body sees its arguments and the scope, and no index of its caller.
type Function struct {
	Arguments []string
	Body      *Syntax // nil if it could not be parsed
	Origin    Origin

	called  bool
	indexes []bool // by argument: the body names an option with it. It is nil until that is asked
}

// Functions are a user's own, by name.
type Functions map[string]*Function

// yielding gives the form of each function whose name is not reserved, so that users may give it to their own.
var yielding = map[string]struct {
	arguments int
	form      string
}{
	"ceil": {1, "ceil(x)"}, "round": {1, "round(x)"}, "pi": {0, "pi()"}, "choose": {2, "choose(n, m)"},
	"prod": {2, "prod(k, A[k]) over the options, or prod(m in 1..G, x) over whole numbers"},
}

// foreignFunctions says what to write for the functions of other languages.
var foreignFunctions = map[string]string{
	"ln": "log(x)", "log10": "log(x) / log(10)", "log2": "log(x) / log(2)", "pow": "x^y", "power": "x^y",
	"tan": "sin(x) / cos(x)", "where": "if(condition, a, b)",
	"ifelse": "if(condition, a, b)", "heaviside": "(x >= 0)", "step": "(x >= 0)", "θ": "(x >= 0)",
	"binom": "choose(n, m)", "binomial": "choose(n, m)", "comb": "choose(n, m)", "nchoosek": "choose(n, m)",
	"factorial": "prod(m in 1..n, m)", "product": "prod(k, x)", "ceiling": "ceil(x)",
	"sigmoid": `sigma(x), and choose the curve under "responses"`,
}

// call writes out a function whose name is not reserved.
func (e *expansion) call(s *Syntax, args []ID) ID {
	_, isBound := e.bound(s.name)
	builtIn, yields := yielding[s.name]
	// With one argument, round(x) may be a product that lacks its sign. pi() and choose(n, m) cannot be.
	if (isBound || e.Scope.Knows(s.name)) && (!yields || len(args) == 1) {
		return e.fail(s, "%s is not a function; write %[1]s * (…) to multiply, or %[1]s[…] for an option", s.name)
	}
	if f := e.Functions[s.name]; f != nil {
		return e.callOwn(s, f, args)
	}
	if id, known, err := e.Scope.Call(s.name, args); err != nil && e.inTrial {
		return e.faulty()
	} else if known {
		return e.checked(s)(id, err)
	}
	switch g := e.Graph; {
	case s.name == "σ" && len(args) == 1: // papers also use σ for a rate, so it is not reserved
		return g.Apply(Sigma, args...)
	case !yields:
		return e.unknownCall(s)
	case len(args) != builtIn.arguments || s.name == "prod":
		return e.fail(s, "%s has the wrong arguments; write %s", s.name, builtIn.form)
	case s.name == "pi":
		return g.Constant(math.Pi)
	case s.name == "ceil": // 0 − y is never −0, as −y can be
		return g.Apply(Sub, g.Constant(0), g.Apply(Floor, g.Apply(Neg, args[0])))
	case s.name == "round":
		return g.Apply(Floor, g.Apply(Add, args[0], g.Constant(0.5)))
	}
	return e.binomial(s, args[0], args[1])
}

func (e *expansion) binomial(s *Syntax, n, m ID) ID {
	lower, isConstant := e.Graph.ConstantOf(m)
	_, topIsConstant := e.Graph.ConstantOf(n)
	switch {
	case e.isExplained(m):
		return m
	case e.varies(m):
		return e.fail(s, "in choose(n, m), only n can depend on counts, the time or sigma; write m with numbers and parameters")
	case isConstant && (topIsConstant || e.varies(n)):
		return e.checked(s)(e.writer().choose(n, lower))
	}
	return e.Graph.addDeferred(e.sites, binomial, e.newSite(s), n, m)
}

func (e *expansion) callOwn(s *Syntax, f *Function, args []ID) ID {
	if start := slices.Index(e.calls, s.name); start >= 0 {
		return e.fail(s, "%s calls itself: %.200s → %[1]s; write the repetition with sum or prod over a range",
			s.name, strings.Join(e.calls[start:], " → "))
	} else if len(args) != len(f.Arguments) {
		return e.fail(s, "%s has the wrong number of arguments; write %[1]s(%s)", s.name, strings.Join(f.Arguments, ", "))
	}
	if f.called = true; f.Body == nil {
		return e.faulty()
	}
	caller := e.frame
	e.frame = frame{origin: f.Origin, calls: append(e.calls, s.name), inRange: e.inRange}
	for i, name := range f.Arguments {
		e.bindings = append(e.bindings, binding{name: name, value: args[i]})
	}
	id := e.node(f.Body)
	e.frame = caller
	return e.checked(s)(id, e.writer().spend(0))
}

// CheckUncalled finds the faults that a function would have with any arguments, if nothing has called it.
func (x *Expander) CheckUncalled(name string) []Fault {
	f := x.Functions[name]
	if f.called {
		return nil
	}
	e, call := x.begin(f.Origin), &Syntax{name: name, column: 1}
	e.inTrial = true
	unknown := x.Graph.addDeferred(x.sites, counter, e.newSite(call))
	e.callOwn(call, f, slices.Repeat([]ID{unknown}, len(f.Arguments)))
	return e.faults
}

func (e *expansion) unknownCall(s *Syntax) ID {
	if fix, ok := foreignFunctions[strings.ToLower(s.name)]; ok {
		return e.fail(s, "%s is not a function; write %s", s.name, fix)
	} else if e.failedAt(s) || len(e.faults) == maxFaults {
		return e.faulty()
	}
	if nearest := spelling.Nearest(s.name, functionNames(e.Functions)); nearest != "" {
		return e.fail(s, "%.40q is not a function; did you mean %q?", s.name, nearest)
	}
	return e.fail(s, `%.40q is not a function; write "*" to multiply, or choose from %s`,
		s.name, strings.Join(functionNames(nil), ", "))
}
