package graphfile

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
)

// storedForm is the first byte of what Encode writes. The rest is unsigned varints: 1 if the graph is directed, the
// numbers of agents and of links, each name's length and then its bytes, and for each link how far its first end is
// beyond that of the link before, and its second end. Digests depend on every byte, so this form can never change.
const storedForm = 1

// Encode gives the compact form in which a graph is stored.
func (g *Graph) Encode() []byte {
	data := []byte{storedForm, 0}
	if g.Directed {
		data[1] = 1
	}
	data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(len(g.Names))), uint64(g.Links()))
	for _, name := range g.Names {
		data = append(binary.AppendUvarint(data, uint64(len(name))), name...)
	}
	var before int32
	for link := range slices.Chunk(g.Ends, 2) {
		data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(link[0]-before)), uint64(link[1]))
		before = link[0]
	}
	return data
}

// Digest names the graph that Encode wrote: it is the SHA-256 of those bytes, in hexadecimal.
func Digest(encoded []byte) string {
	sum := sha256.Sum256(encoded)
	return hex.EncodeToString(sum[:])
}

// IsDigest reports whether a text has the form of a digest.
func IsDigest(text string) bool {
	sum, err := hex.DecodeString(text)
	return err == nil && len(sum) == sha256.Size && hex.EncodeToString(sum) == text
}

// ErrUnreadable means that stored bytes are no graph in a form that this release knows.
var ErrUnreadable = errors.New("the stored graph is damaged, or in the form of a later release")

// Decode reads what Encode wrote.
func Decode(data []byte) (*Graph, error) {
	sound := true
	// below reads a number that must be below a bound.
	below := func(bound int) int {
		number, length := binary.Uvarint(data)
		if length <= 0 || number >= uint64(bound) {
			sound = false
			return 0
		}
		data = data[length:]
		return int(number)
	}
	if below(storedForm+1) != storedForm {
		return nil, ErrUnreadable
	}
	g := &Graph{Directed: below(2) == 1}
	g.Names = make([]string, below(len(data)))
	g.Ends = make([]int32, 2*below(len(data)))
	for i := range g.Names {
		length := below(len(data))
		if length > len(data) {
			return nil, ErrUnreadable
		}
		g.Names[i], data = string(data[:length]), data[length:]
	}
	from := 0
	for link := range slices.Chunk(g.Ends, 2) {
		from += below(len(g.Names) - from)
		link[0], link[1] = int32(from), int32(below(len(g.Names)))
	}
	if !sound || len(data) > 0 {
		return nil, ErrUnreadable
	}
	return g, nil
}
