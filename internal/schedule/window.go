package schedule

import (
	"context"
	"time"
)

const (
	// batchTime is what a batch should take: short enough for fair turns, long enough to hide the database.
	batchTime = 700 * time.Millisecond
	// overtime is the multiple of that time after which a batch hands the rest of its work back.
	overtime = 3
	// slotsAtFullRate is where batches start to grow with the number of workers. A sweep's batches are stored one at
	// a time, and this keeps them well below that rate.
	slotsAtFullRate = 32
	// SpareBatches are queued beyond one for each worker, so that none waits for a refill.
	SpareBatches = 2
	// newcomerBatches is how much of a sweep goes ahead of the long-running ones.
	newcomerBatches = 8
)

// Turn orders the batches in the queue: the lowest goes first.
type Turn int

// The turns.
const (
	SmallSweep Turn = iota + 1 // the whole sweep is no more than newcomerBatches
	Newcomer                   // the batch is among the sweep's first newcomerBatches
	Ordinary
)

// Window is a sweep's place in the queue. New batches join the back of the queue, which is how sweeps take turns.
type Window struct {
	Batches, Slots        int     // the batches given out, and the cores of all live workers
	EventNanoseconds      float64 // on the slowest live kernel
	CostIssued, CostTotal float64
	// The latest batches were estimated at SeenCost, and took SeenNanoseconds. Both are 0 until one has finished.
	SeenCost, SeenNanoseconds float64
}

// HasRoom reports whether another batch may be given out.
func (w *Window) HasRoom() bool { return w.Batches < w.Slots+SpareBatches }

// TimeLimit is how long a batch may go on taking realizations, with so many slots at work.
func TimeLimit(slots int) time.Duration { return overtime * aimedTime(slots) }

func aimedTime(slots int) time.Duration {
	return batchTime * time.Duration(max(slots, slotsAtFullRate)) / slotsAtFullRate
}

// fullCost is the cost of a batch that takes the time aimed at.
func (w *Window) fullCost() float64 {
	nanosecondsPerCost := w.EventNanoseconds
	if w.SeenCost > 0 && w.SeenNanoseconds > 0 {
		nanosecondsPerCost = w.SeenNanoseconds / w.SeenCost
	}
	return float64(aimedTime(w.Slots)) / nanosecondsPerCost
}

// target is the cost of the next batch. It shrinks towards a sweep's end, so that all workers finish together.
func (w *Window) target() float64 {
	share := (w.CostTotal - w.CostIssued) / float64(2*max(w.Slots, 1))
	return min(w.fullCost(), max(share, w.fullCost()/8))
}

// Cut takes the next batch from the first of the rounds, which it advances, and counts it as given out. The batch has
// no ranges if the rounds are empty. The only error is the context's.
func (w *Window) Cut(ctx context.Context, costs *Costs, rounds []Round) (b Batch, err error) {
	for i, full := 0, false; i < len(rounds) && !full; i++ {
		if full, err = costs.Fill(ctx, &b, &rounds[i], w.target()); err != nil {
			return b, err
		}
	}
	w.Batches++
	w.CostIssued += b.Cost
	switch newcomerCost := newcomerBatches * w.fullCost(); {
	case w.CostTotal <= newcomerCost:
		b.Turn = SmallSweep
	case w.CostIssued <= newcomerCost:
		b.Turn = Newcomer
	default:
		b.Turn = Ordinary
	}
	return b, nil
}
