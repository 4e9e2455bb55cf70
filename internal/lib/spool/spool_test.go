package spool

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestWhatIsWrittenIsReadAndLeavesNothing(t *testing.T) {
	data := make([]byte, 3*mostInMemory)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	dir := t.TempDir()
	for _, temporary := range []string{dir, filepath.Join(dir, "missing")} {
		t.Setenv("TMPDIR", temporary)
		for _, size := range []int{0, mostInMemory, mostInMemory + 1, len(data)} {
			s := Spool{Budget: &Budget{Bytes: 1 << 30}}
			for part := range slices.Chunk(data[:size], 70_001) {
				if _, err := s.Write(part); err != nil {
					t.Fatal(err)
				}
			}
			if temporary == dir && s.memory.Len() > mostInMemory {
				t.Errorf("%d bytes are in memory", s.memory.Len())
			}
			var read bytes.Buffer
			if _, err := s.WriteTo(&read); err != nil || !bytes.Equal(read.Bytes(), data[:size]) || s.Size() != int64(size) {
				t.Errorf("%d bytes came back as %d: %v", size, read.Len(), err)
			}
			s.Discard()
			if left, _ := os.ReadDir(dir); len(left) > 0 || s.Budget.used.Load() != 0 {
				t.Errorf("%v and %d bytes are left", left, s.Budget.used.Load())
			}
		}
	}
}

func TestAFullBudgetRefusesOnlyLargeAnswers(t *testing.T) {
	budget := &Budget{Bytes: 3 * mostInMemory}
	first, second, large := Spool{Budget: budget}, Spool{Budget: budget}, make([]byte, 2*mostInMemory)
	defer second.Discard()
	want := func(s *Spool, data []byte, want error) {
		t.Helper()
		if _, err := s.Write(data); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	want(&first, large, nil)
	want(&second, large, ErrNoRoom)
	want(&Spool{Budget: budget}, large[:mostInMemory], nil)
	first.Discard()
	second.Discard()
	want(&second, large, nil)
}
