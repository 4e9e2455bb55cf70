package method

import (
	"crypto/sha256"

	"waggle/internal/design"
	"waggle/internal/model"
)

// AppendMeasures appends a cell's quorum, what it observes and its conditions to a key.
func AppendMeasures(key []byte, c design.Cell) []byte {
	quorum, observed := c.Quorum(), c.Observables()
	key = append(key, Flag(quorum != nil), Flag(observed != nil))
	if quorum != nil {
		key = model.AppendNumbers(key, quorum.After)
		for _, agents := range quorum.Agents {
			key = model.AppendNumbers(key, float64(agents))
		}
	}
	if observed != nil {
		key = model.AppendGraphKey(key, observed)
	}
	if conditions := c.Conditions(); conditions != nil {
		key = model.AppendGraphKey(append(key, "reach"...), conditions.Graph)
		for _, stops := range conditions.Stops {
			key = append(key, Flag(stops))
		}
		key = append(key, Flag(conditions.StopAtQuorum))
	}
	return key
}

// FinishKey adds the engine's version and the whole network, on which the attractors depend, and hashes the key.
func FinishKey(key []byte, c design.Cell) []byte {
	if !c.Rules().KeyLacksNetwork {
		key = c.Network().AppendFullKey(model.AppendNumbers(key, float64(c.Engine)))
	}
	sum := sha256.Sum256(key)
	return sum[:]
}

// Flag is the byte of a truth value.
func Flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}
