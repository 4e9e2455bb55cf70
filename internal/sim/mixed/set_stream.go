package mixed

import "crypto/sha256"

// SetStream replaces the key that the realizations' random numbers come from, which is otherwise the process's own.
func (s *Simulator) SetStream(key [sha256.Size]byte) { s.stream = key }
