package report

import (
	"slices"
	"strconv"

	"waggle/internal/analysis"
	"waggle/internal/report/table"
	"waggle/internal/space"
)

// SnapshotTable has a row for each time and agent.
func SnapshotTable(s *analysis.Snapshots) table.Table {
	network, name := s.Cell.Network(), agentNames(s.Cell.Space)
	populations, columns := network.Populations(), []string{"t", "agent", "state", "population", "x", "y"}
	if network.Options() == 0 {
		columns = []string{"t", "agent", "state", "x", "y"}
	}
	t := snapshotRows(s, func(now analysis.Snapshot, add func(table.Row)) {
		for agent, state := range now.States {
			row := append(make(table.Row, 0, len(columns)), table.Number(now.Time), name(agent), table.Text(network.States[state]))
			if network.Options() > 0 {
				row = append(row, table.Int(populations[state]))
			}
			add(row.Numbers(now.Places[agent].X, now.Places[agent].Y))
		}
	})
	t.Columns = columns
	places := "Where the figure draws the agent. Only the links bear on the model."
	if known, ok := truePlaces[s.Cell.Space.Type]; ok {
		places = known
	}
	t.Notes = append(t.Notes, table.Note{Term: "x, y", Text: places})
	return t
}

var truePlaces = map[space.Type]string{
	space.Arena: "From the arena's centre.", space.Lattice: "The agent's column and row.",
}

// LinkTable has a row for each time and link.
func LinkTable(s *analysis.Snapshots) table.Table {
	name := agentNames(s.Cell.Space)
	t := snapshotRows(s, func(now analysis.Snapshot, add func(table.Row)) {
		now.EachLink(func(a, b int) { add(table.Row{table.Number(now.Time), name(a), name(b)}) })
	})
	t.Columns = []string{"t", "source", "target"}
	hearing := "Each hears the other, and the pair is listed once."
	if analysis.IsDirected(s.Cell.Space) {
		hearing = "The target hears the source."
	}
	t.Notes = append(t.Notes, table.Note{Term: "source, target", Text: hearing})
	return t
}

// snapshotRows is a table without its columns, to which each snapshot adds rows.
func snapshotRows(s *analysis.Snapshots, rowsOf func(now analysis.Snapshot, add func(table.Row))) table.Table {
	rows := func(yield func(table.Row, error) bool) {
		wanted := true
		for now, err := range s.All {
			if err != nil {
				yield(nil, err)
				return
			}
			if rowsOf(now, func(row table.Row) { wanted = wanted && yield(row, nil) }); !wanted {
				return
			}
		}
	}
	return table.Table{
		Fields: []table.Field{
			table.NewField("realization", s.Realization), table.NewField("times", s.Times),
			table.NewField("directed", analysis.IsDirected(s.Cell.Space)),
		},
		Notes: []table.Note{{Term: "realization", Text: "Number " + strconv.Itoa(s.Realization) + " of the cell."}},
		Rows:  rows,
	}
}

// agentNames gives numbers, unless some agent of a user's graph has a name that a number would not keep, such as 007.
func agentNames(s *space.Space) func(agent int) table.Value {
	if s.Given == nil {
		return table.Int
	}
	isText := func(name string) bool {
		number, err := strconv.Atoi(name)
		return err != nil || len(name) > 15 || strconv.Itoa(number) != name
	}
	if slices.ContainsFunc(s.Given.Names, isText) {
		return func(agent int) table.Value { return table.Text(s.Given.Names[agent]) }
	}
	return func(agent int) table.Value {
		number, _ := strconv.Atoi(s.Given.Names[agent]) // all were read above
		return table.Int(number)
	}
}
