package web

import (
	"fmt"
	"net/url"

	"waggle/internal/design"
	"waggle/internal/host/contract"
)

// spaceSections shows one realization of a cell in space. The cell's routes are below an address.
func spaceSections(routes string, cell design.Cell, settling contract.Settling, realization int) []section {
	snapshot := fmt.Sprintf("%ssnapshot?realization=%d", routes, realization)
	animation := fmt.Sprintf("%sanimation?realization=%d", routes, realization)
	return []section{{
		Heading: "Snapshots",
		Caption: fmt.Sprintf("Realization %d, with each agent coloured by its state.", realization),
		Figure:  figure{Address: snapshot, Alt: "The swarm at a few times"},
		Links: []link{
			{Label: "Show the next one", Address: fmt.Sprintf("?settling=%s&first=%d", settling, realization+1)},
			{Label: "Its links as CSV", Address: snapshot + "&links=true&format=csv"},
		},
	}, {
		Heading:   "Animation",
		Caption:   "The same realization, from start to end.",
		Figure:    figure{Address: animation, Alt: "The swarm through time"},
		Animation: true,
		Links: []link{{
			Label: "Its first tenth, slowly", Address: animation + "&end=" + url.QueryEscape(fmt.Sprintf("%.12g", cell.TMax/10)),
		}},
	}}
}
