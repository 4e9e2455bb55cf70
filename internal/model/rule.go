package model

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"waggle/internal/expr"
)

// rule is a transition as it was typed, which its indexes may make stand for many.
type rule struct {
	pointer     string
	left, right []member
	indexes     []string // that its sides use: i, j, both or neither
	rate        Formula
	faulty      bool // its sides could not be read
}

// member is one term of a side, such as 2 A[i].
type member struct {
	column      int
	agents      int
	name, index string
}

var (
	arrow       = regexp.MustCompile(`[-−–]{1,2}>|→|⟶|➔`)
	doubleArrow = regexp.MustCompile(`<[-−–=]{1,2}>|[↔⇌⇄⇆⟷⇔]`)
	wrongArrow  = regexp.MustCompile(`<[-−–]|←|=>|⇒|=|>`)
	memberForm  = regexp.MustCompile(
		`^[\pZ\s]*(?:([0-9]+)[\pZ\s]*[*·×]?[\pZ\s]*)?(` + expr.NamePattern + `)[\pZ\s]*(?:\[\s*([^\]]+?)\s*\])?[\pZ\s]*$`)
)

// columnAt turns an offset in bytes into a column.
func columnAt(text string, offset int) int { return utf8.RuneCountInString(text[:offset]) + 1 }

func (d *Draft) parseRule(text Text) rule {
	r := rule{pointer: text.Pointer}
	fault := func(offset int, detail string) {
		d.fault(r.pointer, columnAt(text.Source, offset), "%s", detail)
		r.faulty = true
	}
	sides, rate, hasRate := strings.Cut(text.Source, "@")
	if hasRate {
		r.rate = d.parseExpression(Text{Pointer: r.pointer, Source: rate}, columnAt(text.Source, len(sides)))
	} else {
		// Whatever stands for the "@", the words after it are not parameters that nothing uses.
		d.Mentions = append(d.Mentions, expr.Parse("@"+sides).Mentions...)
	}
	arrows := arrow.FindAllStringIndex(sides, 2)
	switch double, wrong := doubleArrow.FindStringIndex(sides), wrongArrow.FindStringIndex(sides); {
	case double != nil:
		fault(double[0], `a transition runs one way; write two, each with "->" and its own rate`)
	case arrows == nil && wrong != nil:
		fault(wrong[0], `write the arrow as "->", from the left side to the right`)
	case arrows == nil:
		fault(0, `the arrow is missing; write left -> right @ rate, as in "U -> A[i] @ 0.1 * U"`)
	case len(arrows) > 1:
		fault(arrows[1][0], "a transition has one arrow; write each step as a transition of its own")
	case !hasRate:
		fault(len(sides), `the rate is missing; write "@" after the right side, and then the rate`)
	default:
		r.left = d.parseSide(&r, sides[:arrows[0][0]], 0)
		r.right = d.parseSide(&r, sides, arrows[0][1])
		if left, right := agentsOf(r.left), agentsOf(r.right); !r.faulty && left != right {
			d.fault(r.pointer, columnAt(sides, arrows[0][0]),
				"the left side holds %d and the right %d, but agents are neither made nor lost; name each one's state on both",
				left, right)
		}
	}
	if r.faulty {
		r.indexes = []string{"i", "j"} // so that the rate's names are still checked, and these two pass
	}
	return r
}

// maxAgents bounds a side's multiplier.
const maxAgents = 100

// parseSide reads the members in text[offset:].
func (d *Draft) parseSide(r *rule, text string, offset int) (side []member) {
	for part := range strings.SplitSeq(text[offset:], "+") {
		trimmed := strings.TrimSpace(part)
		m := member{column: columnAt(text, offset+strings.Index(part, trimmed)), agents: 1}
		offset += len(part) + len("+")
		fields := memberForm.FindStringSubmatch(part)
		if fields != nil {
			m.name, m.index = fields[2], fields[3]
			if fields[1] != "" {
				m.agents, _ = strconv.Atoi(fields[1]) // an overflow gives the largest int
			}
		}
		_, notNumber := strconv.Atoi(m.index)
		switch {
		case trimmed == "" || trimmed == "0" || trimmed == "∅":
			d.fault(r.pointer, m.column, "a state is missing here; the swarm is closed, so every agent has one on each side")
		case fields == nil:
			d.fault(r.pointer, m.column, `%.40q is not a state; a side is states joined by "+", such as 2 A[i] + U`, trimmed)
		case m.agents < 1 || m.agents > maxAgents:
			d.fault(r.pointer, m.column, "a multiplier must be from 1 to %d", maxAgents)
		case m.index != "" && m.index != "i" && m.index != "j" && notNumber != nil:
			d.fault(r.pointer, m.column, "a side names its options by i, j or a number; write %s[i]", m.name)
		default:
			if (m.index == "i" || m.index == "j") && !slices.Contains(r.indexes, m.index) {
				r.indexes = append(r.indexes, m.index)
			}
			side = append(side, m)
			continue
		}
		r.faulty = true
		return nil
	}
	slices.Sort(r.indexes)
	return side
}

func agentsOf(side []member) (agents int) {
	for _, m := range side {
		agents += m.agents
	}
	return agents
}

// choices lists the values of a rule's indexes: each option for one, and each ordered pair of different ones for two.
func choices(indexes []string, options int) (all [][]expr.Index) {
	if len(indexes) == 0 {
		return [][]expr.Index{nil}
	}
	for i := 1; i <= options; i++ {
		first := expr.Index{Name: indexes[0], Option: i}
		if len(indexes) == 1 {
			all = append(all, []expr.Index{first})
			continue
		}
		for j := 1; j <= options; j++ {
			if j != i {
				all = append(all, []expr.Index{first, {Name: indexes[1], Option: j}})
			}
		}
	}
	return all
}
