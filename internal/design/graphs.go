package design

import "waggle/internal/spec"

// Graphs are the user's own, each once.
func (s *Sweep) Graphs() []*spec.Graph { return s.asked.Graphs }

// GraphBytes is about the memory that they hold.
func (s *Sweep) GraphBytes() (bytes int) {
	for _, graph := range s.Graphs() {
		bytes += graph.Bytes()
	}
	return bytes
}
