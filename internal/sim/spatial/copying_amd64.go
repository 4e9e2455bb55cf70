package spatial

import "waggle/internal/lib/random"

// copyStates is copyStatesInGo in assembly, which takes under half the instructions.
//
//go:noescape
func copyStates(w *copyingWork, choices random.Burst, tries int) (changes int)
