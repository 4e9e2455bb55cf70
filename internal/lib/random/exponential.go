package random

import "waggle/internal/lib/portmath"

// The exponential distribution is drawn by Marsaglia and Tsang's ziggurat. The area under e⁻ˣ is covered by layers
// of equal area: rectangles that get narrower towards the top, on a base that also stands for the tail. A point in a
// layer that lies left of the next layer's edge is surely under the curve, which settles 99% of all draws.
const (
	layers    = 1024
	tailStart = 9.256164544265545 // at which 1024 layers end exactly at the top of the curve
)

// edges holds the width of each layer, and heights e⁻ˣ at that width.
var edges, heights = func() (edges, heights [layers + 1]float64) {
	edges[0], edges[1], heights[1] = tailStart+1, tailStart, portmath.Exp(-tailStart)
	area := float64(edges[0] * heights[1])
	for i := 2; i < layers; i++ {
		heights[i] = heights[i-1] + area/edges[i-1]
		edges[i] = -portmath.Log(heights[i])
	}
	heights[layers] = 1
	return edges, heights
}()

// quickLayers has what the first step needs of each layer side by side: the width of one of its 2⁵³ parts, and the next
// layer's width.
var quickLayers = func() (all [layers]struct{ unit, surelyBelow float64 }) {
	for i := range all {
		all[i].unit, all[i].surelyBelow = edges[i]*0x1p-53, edges[i+1]
	}
	return all
}()

// Exponential returns a waiting time with a mean of 1.
func (s *Source) Exponential() float64 {
	drawn := s.Uint64()
	layer := &quickLayers[drawn%layers]
	x := float64(float64(int64(drawn>>11)) * layer.unit)
	if x < layer.surelyBelow {
		return x
	}
	return s.finishExponential(drawn%layers, x)
}

// finishExponential completes a draw that fell past the next layer's edge.
func (s *Source) finishExponential(layer uint64, x float64) float64 {
	if layer == 0 {
		return tailStart + s.Exponential() // the tail is the whole distribution again, shifted
	}
	y := heights[layer] + float64(s.Uniform()*(heights[layer+1]-heights[layer]))
	// Past the next layer's edge by d, the curve has fallen by a factor between 1 − d and 1 − d + d²/2.
	top, d := heights[layer+1], x-edges[layer+1]
	if y < float64(top*(1-d)) || y < float64(top*(1-d+float64(d*d/2))) && y < portmath.Exp(-x) {
		return x
	}
	return s.Exponential()
}
