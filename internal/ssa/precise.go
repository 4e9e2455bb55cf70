package ssa

import (
	"context"
	"math/rand/v2"

	"waggle/internal/model"
	"waggle/internal/portmath"
)

// precise is the direct method in float64, one realization after another, for
// the processes that float32 cannot resolve. It too is the same on every CPU.
type precise struct {
	process Process
	random  [Lanes]rand.PCG
	// recent holds σ of the counts last seen, since counts move by one at a time.
	recent [1024]struct{ countPlusOne, sigma float64 }
}

func (p *precise) sigma(count float64) float64 {
	r := &p.recent[int(count)%len(p.recent)]
	if r.countPlusOne != count+1 {
		r.countPlusOne, r.sigma = count+1, p.process.System.Response.At(count/float64(p.process.Size))
	}
	return r.sigma
}

func (p *precise) advance(ctx context.Context, b *block) (events uint64, err error) {
	for lane := 0; lane < Lanes && b.used[lane] > 0 && err == nil; lane++ {
		var n uint64
		n, err = p.advanceLane(ctx, b, lane)
		events += n
	}
	return events, err
}

func (p *precise) advanceLane(ctx context.Context, b *block, lane int) (events uint64, err error) {
	options, size := p.process.System.Options, float64(p.process.Size)
	var count, area, signal, later [model.MaxOptions]float64
	var running [2 * model.MaxOptions]float64
	refresh := func(i int) {
		signal[i] = float64(options[i].Inhibition * p.sigma(count[i]))
	}
	uncommitted := size
	for i := range options {
		count[i] = float64(b.options[i].count[lane])
		uncommitted -= count[i]
		refresh(i)
	}
	for left := 1.0; ; events++ {
		if events%sliceEvents == sliceEvents-1 && ctx.Err() != nil {
			return events, ctx.Err()
		}
		for i := len(options) - 1; i > 0; i-- {
			later[i-1] = later[i] + signal[i]
		}
		var earlier, total float64
		for i, o := range options {
			running[2*i] = total + float64(uncommitted*(o.Discovery+o.Recruitment*count[i]/size))
			total = running[2*i] + float64(count[i]*(o.Abandonment+later[i]+earlier))
			running[2*i+1] = total
			earlier += signal[i]
		}
		if left += portmath.Log(p.uniform(lane)) / (total * p.process.BinWidth); !(left > 0) {
			break
		}
		target, channel := p.uniform(lane)*total, 0
		for target >= running[channel] {
			channel++
		}
		i, change := channel/2, float64(1-2*(channel%2))
		count[i] += change
		uncommitted -= change
		area[i] += float64(change * left)
		refresh(i)
	}
	for i := range options {
		o := &b.options[i]
		o.mean[lane], o.count[lane] = float32(float64(o.count[lane])+area[i]), float32(count[i])
	}
	b.meanOfUncommitted(lane, len(options))
	return events, nil
}

// uniform returns the midpoint of one of 2⁵² equal parts of (0, 1).
func (p *precise) uniform(lane int) float64 {
	return float64(p.random[lane].Uint64()>>11|1) * 0x1p-53
}
