// Package spool holds an answer between a writer that must not wait and a reader that may be slow.
package spool

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
)

// ErrNoRoom means that the budget or the temporary directory is full.
var ErrNoRoom = errors.New("no room in the temporary directory")

const (
	// mostInMemory is the size past which a spool moves to a temporary file.
	mostInMemory = 256 << 10
	// memoryWeight is how many bytes of a budget a byte takes that stays in memory because no file can be made.
	memoryWeight = 16
)

// Budget bounds what some spools hold together.
type Budget struct {
	Bytes int64
	used  atomic.Int64
}

// Spool is written, then read once, then discarded. The zero value is empty and has no budget.
type Spool struct {
	Budget *Budget

	memory        bytes.Buffer
	file          *os.File
	noFile        bool // none could be made, as on a read-only file system
	size, charged int64
}

// Size is how many bytes have been written.
func (s *Spool) Size() int64 { return s.size }

func (s *Spool) Write(data []byte) (int, error) {
	s.size += int64(len(data))
	if s.size <= mostInMemory { // so a small answer is never refused for the sake of large ones
		return s.memory.Write(data)
	}
	if s.file == nil && !s.noFile {
		s.createFile()
	}
	if err := s.charge(); err != nil {
		return 0, err
	}
	if s.noFile {
		return s.memory.Write(data)
	}
	_, err := s.memory.WriteTo(s.file)
	if s.memory = (bytes.Buffer{}); err == nil {
		_, err = s.file.Write(data)
	}
	if err != nil {
		return 0, fmt.Errorf("%w: %s", ErrNoRoom, err.Error())
	}
	return len(data), nil
}

func (s *Spool) createFile() {
	file, err := os.CreateTemp("", "waggle-answer-")
	if s.file, s.noFile = file, err != nil; err == nil {
		// A file without a name cannot outlive a crash. Windows refuses this, and there Discard removes it.
		_ = os.Remove(file.Name())
	}
}

func (s *Spool) charge() error {
	if s.Budget == nil {
		return nil
	}
	due := s.size
	if s.noFile {
		due *= memoryWeight
	}
	used := s.Budget.used.Add(due - s.charged)
	if s.charged = due; used > s.Budget.Bytes {
		return ErrNoRoom
	}
	return nil
}

// WriteTo copies all that was written.
func (s *Spool) WriteTo(w io.Writer) (int64, error) {
	if s.file == nil {
		return s.memory.WriteTo(w)
	}
	return io.Copy(w, io.NewSectionReader(s.file, 0, s.size))
}

// Discard gives back the spool's room, and leaves it empty.
func (s *Spool) Discard() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted any more
		_ = os.Remove(s.file.Name())
	}
	if s.Budget != nil {
		s.Budget.used.Add(-s.charged)
	}
	*s = Spool{Budget: s.Budget}
}
