package mixed

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"waggle/internal/model"
)

// Process is a finite swarm, watched in bins of time.
type Process struct {
	// Network is the swarm. A built-in model can do without it, since System, Size and Start say all.
	Network *model.Network

	System   model.System // of a built-in model
	Size     int
	Start    []int // agents on each option at t = 0
	BinWidth float64

	// Quorum, if not nil, is what a realization must reach to decide. It changes no path, and is no part of Key.
	Quorum *model.Quorum
	// StopAtQuorum stops each lane at its decision.
	StopAtQuorum bool
	// Conditions, if not nil, need the Network. Like the quorum, they change no path.
	Conditions *model.Conditions
}

// NewProcess returns the process of any network.
func NewProcess(network *model.Network, binWidth float64) Process {
	p := Process{Network: network, Size: network.Size, Start: make([]int, network.Options()), BinWidth: binWidth}
	if network.FourRates != nil {
		p.System = *network.FourRates
	}
	for option, states := range network.Committed {
		for _, state := range states {
			p.Start[option] += network.Start[state]
		}
	}
	return p
}

// Options is the number of options.
func (p Process) Options() int { return len(p.Start) }

// Typed reports whether the model is a user's own, which has no System.
func (p Process) Typed() bool { return p.Network != nil && p.Network.FourRates == nil }

func (p Process) startsAtRandom() bool { return p.Network != nil && p.Network.Lotteries != nil }

// startByState is the count of each state at t = 0, if that is fixed.
func (p Process) startByState() []int {
	if p.Typed() {
		return slices.Clone(p.Network.Start)
	}
	counts := append([]int{p.Size}, p.Start...)
	for _, count := range p.Start {
		counts[0] -= count
	}
	return counts
}

// Key chooses the random numbers of a process under a seed. It must never change, or every seed would give other paths.
func (p Process) Key(seed uint64) [sha256.Size]byte {
	key := binary.LittleEndian.AppendUint64(nil, seed)
	if p.Typed() {
		key = model.AppendNumbers(append(key, "typed"...), p.BinWidth)
		return sha256.Sum256(p.Network.AppendKey(key))
	}
	key = p.System.AppendKey(key)
	key = model.AppendNumbers(key, float64(p.Size), p.BinWidth)
	for _, n := range p.Start {
		key = model.AppendNumbers(key, float64(n))
	}
	if p.startsAtRandom() {
		key = p.Network.AppendLotteries(key)
	}
	return sha256.Sum256(key)
}

// EventBound bounds the expected number of events in one realization of a built-in model. Gains and
// losses differ by at most N, and their rates are at most N·f₀·commit and
// N·(1−f₀)·leave, the smaller of which is largest where they are equal.
func (p Process) EventBound(duration float64) float64 {
	commit, leave := p.System.PeakRates()
	flux := 0.0
	if commit > 0 && leave > 0 {
		flux = float64(commit*leave) / (commit + leave)
	}
	return float64(2 * float64(p.Size) * (float64(flux*duration) + 1))
}

// builtInEventCost is about what an event costs, in events of a built-in model with two options.
func (p Process) builtInEventCost() float64 { return float64(p.Options()+2) / 4 }

// float32 resolves a probability to about 1e-7. These margins keep that below a
// thousandth of the rarest thing that can matter, and of the rounding of a clock.
const (
	rarestChannel = 1e-4 // share of the fastest rate
	rarestEvent   = 1e-4 // events per bin
	// sliceEvents also bounds a call into the assembly, which Go cannot preempt.
	sliceEvents = 1 << 15
)

// NeedsFloat64 reports whether the process has rates too far apart, or too slow,
// for the float32 kernels. A typed model never has: its kernel turns to float64 event by event.
func (p Process) NeedsFloat64() bool {
	if p.Typed() {
		return false
	}
	commit, leave := p.System.PeakRates()
	slowest := min(commit, leave)
	for i, o := range p.System.Options {
		gain, loss := o.Discovery, o.Abandonment
		if gain == 0 {
			if p.Start[i] == 0 && (!p.startsAtRandom() || p.Network.MostAtStart()[i+1] == 0) {
				continue // stays empty
			}
			// With no discovery, the fate of the option's last agent matters.
			gain, loss = o.Recruitment/float64(p.Size), loss/float64(p.Size)
		}
		for _, rate := range [...]float64{gain, loss} {
			if rate > 0 {
				slowest = min(slowest, rate)
			}
		}
	}
	return slowest < rarestChannel*max(commit, leave) || slowest*float64(p.Size)*p.BinWidth < rarestEvent
}

// slices is the number of parts that the float32 kernels cut a bin into.
func (p Process) slices() int {
	commit, leave := p.System.PeakRates()
	return max(1, int(math.Ceil(max(commit, leave)*float64(p.Size)*p.BinWidth/sliceEvents)))
}
