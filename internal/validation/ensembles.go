package validation

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/measure"
	"waggle/internal/method"
)

type ensembleCase struct {
	cellCase
	TMax           float64 `json:"t_max"`
	Realizations   float64 `json:"realizations"`
	FBest          float64 `json:"f_best"`
	FBestSim       float64 `json:"f_best_sim"`
	PBest          float64 `json:"p_best"`
	PBestError     float64 `json:"p_best_sem"`
	TSS            float64 `json:"t_ss"`
	TSSError       float64 `json:"t_ss_sem"`
	TSSBand        float64 `json:"t_ss_band"`
	TSSBandError   float64 `json:"t_ss_band_sem"`
	SwitchingShare float64 `json:"switching_share"`
	LateShare      float64 `json:"late_share"`
}

// Ensembles compares every measure with an independent simulator's.
func Ensembles(ctx context.Context, realizations int) (all []Comparison, err error) {
	cases, err := load[ensembleCase]("ensembles.json")
	for _, c := range cases {
		comparisons, err := c.compare(ctx, realizations)
		if err != nil {
			return nil, err
		}
		all = append(all, comparisons...)
	}
	return all, err
}

// groups is how many parts an ensemble is cut into, whose scatter gives the error of f_best_sim.
const groups = 16

func (c ensembleCase) compare(ctx context.Context, realizations int) ([]Comparison, error) {
	s, err := c.spec(`,"t_max":%v`, c.TMax)
	if err != nil {
		return nil, err
	}
	cell, size := s.Cells()-1, realizations/groups
	pieces := make([]method.Piece, groups)
	if err := each(groups, func(i int) (err error) {
		pieces[i], err = computeRange(ctx, s, method.Range{Cell: cell, First: i * size, Count: size})
		return err
	}); err != nil {
		return nil, err
	}
	var fractions []float64
	for _, piece := range pieces {
		part, err := resultOf(ctx, s, measure.Fluctuation, piece)
		if err != nil {
			return nil, err
		}
		fractions = append(fractions, part.FBestSim)
	}
	ours, err := resultOf(ctx, s, measure.Fluctuation, pieces...)
	band, bandErr := resultOf(ctx, s, measure.Band, pieces...)
	if err := errors.Join(err, bandErr); err != nil {
		return nil, err
	}

	name, n := describe(s), float64(ours.Realizations)
	// The file gives no error for these, so both follow from one spread per realization.
	bySpread := func(measure string, own, theirs, spread float64) Comparison {
		return statistical(name, measure, own, spread/math.Sqrt(n), theirs, spread/math.Sqrt(c.Realizations))
	}
	share := func(measure string, own, theirs float64) Comparison {
		pooled := (own*n + theirs*c.Realizations) / (n + c.Realizations)
		return bySpread(measure, own, theirs, math.Sqrt(pooled*(1-pooled)))
	}
	return []Comparison{
		{Case: name, Measure: "f_best", Ours: ours.FBest, Theirs: c.FBest, Tolerance: 1e-8},
		bySpread("f_best_sim", ours.FBestSim, c.FBestSim, stat.StdDev(fractions, nil)*math.Sqrt(float64(size))),
		statistical(name, "p_best", ours.PBest.Value, ours.PBest.Error, c.PBest, c.PBestError),
		statistical(name, "t_ss", ours.TSS.Value, ours.TSS.Error, c.TSS, c.TSSError),
		statistical(name, "t_ss (band)", band.TSS.Value, band.TSS.Error, c.TSSBand, c.TSSBandError),
		share("switching_share", ours.SwitchingShare, c.SwitchingShare),
		share("late_share", ours.LateShare, c.LateShare),
	}, nil
}
