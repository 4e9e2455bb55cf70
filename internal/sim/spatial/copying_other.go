//go:build !amd64

package spatial

import "waggle/internal/lib/random"

func copyStates(w *copyingWork, choices random.Burst, tries int) (changes int) {
	return copyStatesInGo(w, choices, tries)
}
