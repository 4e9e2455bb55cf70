// Package spelling finds the word that a person meant.
package spelling

import "strings"

// longestWord bounds the work on a word that is no word at all.
const longestWord = 64

// Nearest returns the known word that is likeliest to be meant, or "" if none is close. Letter case costs
// nothing. A word of three to five letters may have one slip, and a longer one two.
func Nearest(word string, known []string) string {
	typed := []rune(strings.ToLower(word))
	typed = typed[:min(len(typed), longestWord)]
	nearest, least := "", min(3, len(typed)/3+1)
	for _, candidate := range known {
		if slips := distance(typed, []rune(strings.ToLower(candidate))); slips < least {
			nearest, least = candidate, slips
		}
	}
	return nearest
}

// distance counts the letters to insert, drop, replace, or swap with a neighbour, to turn a into b.
func distance(a, b []rune) int {
	// The rows hold the distances to each prefix of b, from the prefixes of a of length i−1, i and i+1.
	before, last, next := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		next[0] = i + 1
		for j := range b {
			replaced := last[j]
			if a[i] != b[j] {
				replaced++
			}
			next[j+1] = min(replaced, last[j+1]+1, next[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				next[j+1] = min(next[j+1], before[j-1]+1)
			}
		}
		before, last, next = last, next, before
	}
	return last[len(b)]
}
