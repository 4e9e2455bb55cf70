package chart

import (
	"image/color"
	"iter"
	"math"
	"strings"
	"sync"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// builtIn holds the font that is part of the binary.
var builtIn = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

func face(size vg.Length) font.Face {
	return builtIn().Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, size)
}

// These control codes open and close a subscript and a superscript. No user's label can hold them.
const (
	subscriptMark   = "\x00"
	superscriptMark = "\x01"
)

// scriptMarks removes them.
var scriptMarks = strings.NewReplacer(subscriptMark, "", superscriptMark, "")

// Subscript marks a part of a label to be drawn small and lowered.
func Subscript(text string) string { return subscriptMark + text + subscriptMark }

func superscript(text string) string { return superscriptMark + text + superscriptMark }

// subscriptDigits rewrites Unicode's, which the font lacks.
var subscriptDigits = func() *strings.Replacer {
	var pairs []string
	for digit := range rune(10) {
		pairs = append(pairs, string('₀'+digit), Subscript(string('0'+digit)))
	}
	return strings.NewReplacer(pairs...)
}()

// drawable replaces what is no character to draw: control codes, Unicode's noncharacters such as U+FFFF, and bytes
// that are not UTF-8. That covers all that XML forbids, any of which would make a viewer refuse a whole SVG.
func drawable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r >= 0xFDD0 && unicode.Is(unicode.Noncharacter_Code_Point, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// textRun is a part of a text that has one size and one baseline.
type textRun struct {
	text   string
	face   font.Face
	raised vg.Length
}

// textRuns cuts a text at its marks. Every second part lies between two marks, and so is a superscript or a subscript.
func textRuns(text string, size vg.Length) iter.Seq[textRun] {
	const shrunk = 0.72
	return func(yield func(textRun) bool) {
		for i, level := range strings.Split(subscriptDigits.Replace(text), superscriptMark) {
			for j, part := range strings.Split(level, subscriptMark) {
				part = drawable(part)
				r := textRun{text: part, face: face(size)}
				if i%2 == 1 {
					r = textRun{text: part, face: face(shrunk * size), raised: 0.38 * size}
				} else if j%2 == 1 {
					r = textRun{text: part, face: face(shrunk * size), raised: -0.21 * size}
				}
				if part != "" && !yield(r) {
					return
				}
			}
		}
	}
}

func textWidth(text string, size vg.Length) (width vg.Length) {
	for r := range textRuns(text, size) {
		width += advance(r.face, r.text)
	}
	return width
}

// shorten ends a text with an ellipsis where it is wider than its room.
func shorten(text string, size, room vg.Length) string {
	for letters := []rune(text); len(letters) > 1 && textWidth(text, size) > room; {
		letters = letters[:len(letters)-1]
		text = string(letters) + "…"
	}
	return text
}

// wrap breaks a text into lines at its spaces, but keeps "λ = 0.2" on one.
func wrap(text string, size, room vg.Length) (lines []string) {
	const glued = "\x02"
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, " = ", glued)) {
		word = strings.ReplaceAll(word, glued, " = ")
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, breakWord(word, size, room)...)
		}
	}
	return lines
}

// breakWord cuts what is too long for a line: at a space if it has one, and else anywhere but within a subscript.
func breakWord(word string, size, room vg.Length) (lines []string) {
	if textWidth(word, size) <= room {
		return []string{word}
	}
	start, inScript := 0, false
	for i, r := range word {
		if !inScript && i > start && textWidth(word[start:i]+string(r), size) > room {
			end := start + strings.LastIndex(word[start:i], " ") + 1
			if end == start {
				end = i
			}
			lines, start = append(lines, strings.TrimSpace(word[start:end])), end
		}
		inScript = inScript != strings.ContainsRune(subscriptMark+superscriptMark, r)
	}
	return append(lines, word[start:])
}

// paragraph is centred lines of one size.
type paragraph struct {
	lines []string
	size  vg.Length
}

// fitParagraph shrinks a label as far as the size of the ticks' labels, and then breaks it into lines.
func fitParagraph(text string, room vg.Length) paragraph {
	size := labelSize
	for size > smallSize && textWidth(text, size) > room {
		size--
	}
	return paragraph{lines: wrap(text, size, room), size: size}
}

func (p paragraph) height() vg.Length { return vg.Length(len(p.lines)) * lineHeight }

// write puts the middle of the paragraph's top at a point, and turns it about that by an angle in radians.
func (p paragraph) write(c draw.Canvas, top vg.Point, angle float64) {
	sin, cos := math.Sincos(angle)
	down := vg.Point{X: vg.Length(sin), Y: vg.Length(-cos)}
	for i, line := range p.lines {
		writeTurned(c, line, p.size, top.Add(down.Scale(labelSize+vg.Length(i)*lineHeight)), 0.5, angle)
	}
}

// write puts a text's baseline at a point, with a share of its width to the left of it.
func write(c draw.Canvas, text string, size vg.Length, at vg.Point, share vg.Length) {
	c.SetColor(color.Black)
	at.X -= share * textWidth(text, size)
	for r := range textRuns(text, size) {
		trimmed := strings.TrimLeft(r.text, " ") // SVG would drop these spaces
		at.X += advance(r.face, r.text)
		c.FillString(r.face, vg.Point{X: at.X - advance(r.face, trimmed), Y: at.Y + r.raised}, trimmed)
	}
}

// writeTurned is write, turned about the point by an angle in radians.
func writeTurned(c draw.Canvas, text string, size vg.Length, at vg.Point, share vg.Length, angle float64) {
	if angle == 0 {
		write(c, text, size, at, share)
		return
	}
	c.Push()
	c.Translate(at)
	c.Rotate(angle)
	write(c, text, size, vg.Point{}, share)
	c.Pop()
}
