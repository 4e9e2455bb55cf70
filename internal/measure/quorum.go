package measure

import "math"

// quorumSums add to the sums of any passage which option each realization decided for.
type quorumSums struct {
	passageSums
	correct     sum
	chose       []sum // by option
	correctTime exact // the part of time's total that is of correct decisions
}

func (q *quorumSums) include(o *Outcome) {
	if !o.Decided {
		q.passageSums.include(math.NaN(), o.Stopped)
		return
	}
	d := o.Decision
	q.passageSums.include(d.Time, o.Stopped)
	q.chose[d.Option].add(1)
	if d.Correct {
		q.correct.add(1)
		q.correctTime.add(exactly(d.Time))
	}
}

// QuorumSummary holds the measures of a quorum. PCorrect and the times are over the realizations that decide.
type QuorumSummary struct {
	PDecided, PCorrect, Time Estimate
	TimeSD                   float64
	PQuorum                  []float64 // by option
	Resolved                 float64   // as in Passage
}

func (q *QuorumSummary) passage() Passage {
	return Passage{Share: q.PDecided, Time: q.Time, TimeSD: q.TimeSD, Resolved: q.Resolved}
}

// summarizeQuorum gives the quorum's measures, with their warnings.
func (t *Tally) summarizeQuorum(s *Summary, r Reading) {
	q := &t.quorum
	p := t.summarizePassage(s, r, &q.passageSums, r.Duration-r.QuorumAfter)
	s.Quorum = QuorumSummary{
		PDecided: p.Share, PCorrect: share(q.correct, q.met), Time: p.Time, TimeSD: p.TimeSD, Resolved: p.Resolved,
	}
	for _, chose := range q.chose {
		s.Quorum.PQuorum = append(s.Quorum.PQuorum, chose.float()/t.count.float())
	}
	s.judgeQuorum(r.Rule, q.covariance())
}

// covariance is that of the estimates of p_correct and t_quorum.
func (q *quorumSums) covariance() float64 {
	return covarianceOfMeans(q.met, q.correct.exact(), &q.time.total, &q.correctTime)
}

// share is the estimate of a probability from hits among n trials.
func share(hits, n sum) Estimate {
	trials := n.float()
	p := hits.float() / trials
	if trials > 1 && (p == 0 || p == 1) {
		return Estimate{Value: p, Error: unanimousError(trials)}
	}
	return Estimate{Value: p, Error: math.Sqrt(p * (1 - p) / (trials - 1))}
}

// unanimousError stands for the error of a share on which all n trials agree, where the usual formula gives 0. 1.96 of
// it is about 3/n, the largest probability that has a chance of 5% not to show in n trials.
func unanimousError(n float64) float64 { return 1.5 / (n + 2) }
