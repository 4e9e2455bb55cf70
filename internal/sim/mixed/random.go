package mixed

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/bits"
)

// stream identifies the random numbers of one cell.
type stream [sha256.Size]byte

// seed returns the 128 bits that start a realization. Hashing leaves no relation
// between neighbouring seeds, cells or indexes.
func (s stream) seed(realization int) (high, low uint64) {
	var message [len(s) + 8]byte
	copy(message[:], s[:])
	binary.LittleEndian.PutUint64(message[len(s):], uint64(realization))
	sum := sha256.Sum256(message[:])
	return binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])
}

// xoshiro is Blackman and Vigna's xoshiro128 generator.
type xoshiro struct{ s0, s1, s2, s3 uint32 }

func seededXoshiro(high, low uint64) xoshiro {
	return xoshiro{s0: uint32(low), s1: uint32(low >> 32), s2: uint32(high), s3: uint32(high >> 32)}
}

func (x xoshiro) next() xoshiro {
	s2, s3 := x.s2^x.s0, x.s3^x.s1
	return xoshiro{s0: x.s0 ^ s3, s1: x.s1 ^ s2, s2: s2 ^ x.s1<<9, s3: bits.RotateLeft32(s3, 11)}
}

// plus is the output of xoshiro128+, whose upper bits are the good ones.
func (x xoshiro) plus() uint32 { return x.s0 + x.s3 }

// plusPlus is the output of xoshiro128++, all of whose bits are good.
func (x xoshiro) plusPlus() uint32 { return bits.RotateLeft32(x.plus(), 7) + x.s0 }

// uniform returns the midpoint of one of 2²³ equal parts of (0, 1). Its product
// with a total rounds to less than that total, so some event is always chosen.
func uniform(random uint32) float32 {
	return math.Float32frombits(random>>9|0x3f800000) - (1 - 0x1p-24)
}

// exponential returns −log₂ u for a uniform u with 31 bits.
func exponential(random uint32) float32 {
	// u = 2ᵉ·m with m in [√½, √2), and log₂ m is odd in s = (m−1)/(m+1). The
	// coefficients interpolate it at the Chebyshev nodes of s².
	const sqrtHalf = 0x3f3504f3
	x := math.Float32bits(float32(int32(random>>1|1))) - (sqrtHalf + 31<<23)
	m := math.Float32frombits(x&(1<<23-1) + sqrtHalf)
	s := (m - 1) / (m + 1)
	square := float32(s * s)
	sum := float32(square*-0.5957596) - 0.96158895
	sum = float32(sum*square) - 2.8853904
	return float32(sum*s) - float32(int32(x)>>23)
}
