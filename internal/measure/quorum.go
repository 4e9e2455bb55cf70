package measure

import "math"

// quorumSums are sums over the realizations that decided.
type quorumSums struct {
	decided, correct sum
	chose            []sum // by option
	time             moments
	correctTime      exact // the part of time's total that is of correct decisions
}

func (q *quorumSums) include(d Decision) {
	q.decided.add(1)
	q.chose[d.Option].add(1)
	q.time.add(d.Time)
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
}

func (q *quorumSums) summarize(realizations sum) QuorumSummary {
	s := QuorumSummary{
		PDecided: share(q.decided, realizations),
		PCorrect: share(q.correct, q.decided),
		Time:     q.time.estimate(q.decided),
	}
	s.TimeSD = s.Time.Error * math.Sqrt(q.decided.float())
	for _, chose := range q.chose {
		s.PQuorum = append(s.PQuorum, chose.float()/realizations.float())
	}
	return s
}

// isCensored reports whether the runs that had not decided after the longest wait would move the mean time by more than
// its error. Each would take that wait and then some more. For a wait with an exponential tail, the rest is about the
// spread of the times.
func (q *QuorumSummary) isCensored(longestWait float64) bool {
	shift := (1 - q.PDecided.Value) * (longestWait + q.TimeSD - q.Time.Value)
	return shift > q.Time.Error
}

// covariance is that of the estimates of p_correct and t_quorum.
func (q *quorumSums) covariance() float64 {
	return covarianceOfMeans(q.decided, q.correct.exact(), &q.time.total, &q.correctTime)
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
