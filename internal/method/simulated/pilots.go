package simulated

import (
	"slices"
	"sync"

	"waggle/internal/ensemble"
)

// rememberedPilots is enough for every slot of a large machine. One block's pilots take about 200 kB.
const rememberedPilots = 128

// pilotCache spares the batches of a cell that stops once settled from each running its pilots again.
type pilotCache struct {
	mutex  sync.Mutex
	latest []cachedPilots // the oldest first
}

type cachedPilots struct {
	cell   string // its Key
	block  int
	pilots *ensemble.Pilots
}

// cellPilots is one cell's share of a cache.
type cellPilots struct {
	*pilotCache
	cell string
}

func (c *pilotCache) of(key []byte) cellPilots { return cellPilots{pilotCache: c, cell: string(key)} }

func (c cellPilots) Recall(block int) *ensemble.Pilots {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, cached := range c.latest {
		if cached.cell == c.cell && cached.block == block {
			return cached.pilots
		}
	}
	return nil
}

func (c cellPilots) Remember(block int, pilots *ensemble.Pilots) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.latest) == rememberedPilots {
		c.latest = slices.Delete(c.latest, 0, 1)
	}
	c.latest = append(c.latest, cachedPilots{cell: c.cell, block: block, pilots: pilots})
}
