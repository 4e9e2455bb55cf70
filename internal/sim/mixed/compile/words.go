package compile

import "math/bits"

// Word holds what an event adds to some of the counts. No event is the word 0.
type Word struct {
	Fields    []Field
	ByChannel []uint32
	// Steps give the word for a target, which is a number from 0 up to the last channel's Running: it is the Bits of the
	// last step whose From is no more than the target, or else the first channel's. Every boundary between two channels
	// is a step of some word.
	Steps []Step
}

// Step is a place at which a word changes.
type Step struct {
	From Row
	Bits uint32
}

// Field is where a word holds one state's change, which is int32(word << Left) >> Right.
type Field struct {
	State       int
	Left, Right uint32
}

// pack gives each state that changes a field just wide enough. Most events change few states, so a word has few steps
// beyond those of the channels that change its own, and all the words together cost as much as the changes.
func pack(channels []Channel, states int) (words []Word) {
	widths := make([]uint32, states)
	for _, channel := range channels {
		for _, change := range channel.Changes {
			width := bits.Len(uint(max(change.Agents, -change.Agents-1))) + 1
			widths[change.State] = max(widths[change.State], uint32(width))
		}
	}
	type place struct {
		word  int
		field Field
	}
	places, used := make([]place, states), uint32(32)
	for state, width := range widths {
		if width == 0 {
			continue
		}
		if used+width > 32 {
			words, used = append(words, Word{ByChannel: make([]uint32, len(channels))}), 0
		}
		last := len(words) - 1
		places[state] = place{word: last, field: Field{State: state, Left: used, Right: 32 - width}}
		words[last].Fields = append(words[last].Fields, places[state].field)
		used += width
	}
	for i, channel := range channels {
		for _, change := range channel.Changes {
			at := places[change.State]
			words[at.word].ByChannel[i] |= uint32(change.Agents) << at.field.Right >> at.field.Left
		}
	}
	for i := range words {
		words[i].findSteps(channels)
	}
	return words
}

func (w *Word) findSteps(channels []Channel) {
	for i := 1; i < len(channels); i++ {
		if w.ByChannel[i] != w.ByChannel[i-1] {
			w.Steps = append(w.Steps, Step{From: channels[i-1].Running, Bits: w.ByChannel[i]})
		}
	}
}
