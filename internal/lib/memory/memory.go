// Package memory finds how much memory a process has, and reads and writes sizes.
package memory

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// MiB is a mebibyte.
const MiB = 1 << 20

// Small is the memory that a batch may always take. No budget is lower.
const Small = 32 * MiB

// Limits are what bounds a process's memory, in bytes. One that is not set, or cannot be read, is 0.
type Limits struct {
	Machine int64
	Cgroup  int64 // of version 1 or 2, the lowest on the way to the root
	Rlimit  int64 // what is left of the limits on address space and data
	Go      int64 // GOMEMLIMIT
}

// goLimit is read before Budget.Apply can change it.
var goLimit = debug.SetMemoryLimit(-1)

// Find reads this process's limits.
func Find() Limits {
	return Limits{
		Machine: orNone(memlimit.FromSystem()),
		Cgroup:  orNone(memlimit.FromCgroup()),
		Rlimit:  rlimitLeft(),
		Go:      orNone(uint64(goLimit), nil),
	}
}

func orNone(bytes uint64, err error) int64 {
	if err != nil || bytes >= 1<<62 {
		return 0
	}
	return int64(bytes)
}

// Budget divides a process's memory.
type Budget struct {
	Cells int64 // what the batches in hand may hold together
	Heap  int64 // the size from which Go collects garbage early
}

const (
	// reserve, with a quarter of the whole, is left for requests, small batches, garbage and a private Postgres.
	reserve = 128 * MiB
	// assumed stands for the memory of a system that tells nothing of it.
	assumed = 4096 * MiB
)

// Budget gives the cells what is asked for, as far as the limits allow. If that is 0, they get all that the limits
// allow, of half the machine: it has other work too.
func (l Limits) Budget(asked int64) Budget {
	machine := l.Machine
	if asked == 0 {
		machine /= 2
	}
	// Go never gives address space back, and a large block cannot use the gaps that smaller ones left. So only half of
	// an rlimit counts.
	var whole int64
	for _, limit := range []int64{machine, l.Cgroup, l.Rlimit / 2, l.Go} {
		if limit > 0 && (whole == 0 || limit < whole) {
			whole = limit
		}
	}
	if whole == 0 {
		whole = max(assumed, 2*(asked+reserve))
	}
	most := max(Small, whole/4*3-reserve)
	b := Budget{Cells: most, Heap: max(most+Small, (most+whole)/2)}
	if asked > 0 {
		b.Cells = max(Small, min(asked, most))
	}
	return b
}

// Apply makes Go collect garbage before the process meets its limit. Left to itself, Go lets the heap double.
func (b Budget) Apply() { debug.SetMemoryLimit(min(goLimit, b.Heap)) }

var (
	sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([kmgt])(i?)b?$`)
	errNoSize   = errors.New("give a size with its unit, such as 600MB or 4GiB")
)

// Parse reads a size such as 600MB or 1.5GiB.
func Parse(text string) (int64, error) {
	parts := sizePattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil {
		return 0, errNoSize
	}
	number, err := strconv.ParseFloat(parts[1], 64)
	base := 1000.0
	if parts[3] == "i" {
		base = 1024
	}
	bytes := number * math.Pow(base, float64(1+strings.Index("kmgt", parts[2])))
	if err != nil || bytes > 1<<60 {
		return 0, errNoSize
	}
	if bytes < Small {
		return 0, fmt.Errorf("give at least %s", RoundedUp(Small))
	}
	return int64(bytes), nil
}

// RoundedUp words a need. Beside a smaller limit that is RoundedDown, it never reads the same.
func RoundedUp(bytes int64) string { return RoundedDown(bytes + MiB - 1) }

// RoundedDown words a limit.
func RoundedDown(bytes int64) string { return fmt.Sprint(bytes/MiB, " MiB") }
