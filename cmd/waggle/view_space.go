package main

import (
	"errors"
	"flag"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/host/contract"
)

// The flags, and the routes, that show a realization in space.
const (
	snapshotFlag  = "snapshot"
	animationFlag = "animation"
)

// spaceView is the flags that go with those two. Each is the query parameter of the same name.
type spaceView struct {
	given    url.Values
	goesWith map[string][]string
}

func defineSpaceView(flags *flag.FlagSet) spaceView {
	v := spaceView{given: url.Values{}, goesWith: map[string][]string{}}
	option := func(name string, check func(string) error, goesWith ...string) func(string) error {
		v.goesWith[name] = goesWith
		return func(value string) error {
			v.given.Set(name, value)
			return check(value)
		}
	}
	flags.Func("realization", "the `index` of the realization in a snapshot or an animation (default: 0)",
		option("realization", checkWhole, snapshotFlag, animationFlag))
	flags.Func("times", "a snapshot's `times`, with commas (default: 0, t_max/100, t_max/10 and t_max)",
		option("times", checkTimes, snapshotFlag))
	flags.BoolFunc("links", "give a snapshot's links in place of its agents", option("links", checkTruth, snapshotFlag))
	flags.Func("start", "the `time` at which an animation starts (default: 0)", option("start", checkNumber, animationFlag))
	flags.Func("end", "the `time` at which an animation ends (default: t_max)", option("end", checkNumber, animationFlag))
	flags.Func("frames", "the `number` of an animation's frames (default: 101)", option("frames", checkWhole, animationFlag))
	flags.Func("fps", "the `number` of frames shown in a second (default: 10)", option("fps", checkNumber, animationFlag))
	return v
}

func checkWhole(value string) error {
	if n, err := strconv.Atoi(value); err != nil || n < 0 {
		return errors.New("it takes a whole number, 0 or more")
	}
	return nil
}

func checkNumber(value string) error {
	if x, err := strconv.ParseFloat(value, 64); err != nil || !(x >= 0) {
		return errors.New("it takes a number, 0 or more")
	}
	return nil
}

func checkTruth(value string) error {
	if _, err := strconv.ParseBool(value); err != nil {
		return errors.New("it takes true or false")
	}
	return nil
}

func checkTimes(value string) error {
	_, err := analysis.ParseTimes(value)
	return err
}

// check takes the flag of the chosen table of a cell, or an empty one.
func (v spaceView) check(chosen string, o *output) error {
	for name := range v.given {
		if !slices.Contains(v.goesWith[name], chosen) {
			return usagef("--%s goes with --%s", name, strings.Join(v.goesWith[name], " or --"))
		}
	}
	switch isGIF := o.figureFormat() == contract.FormatGif; {
	case chosen == animationFlag && !isGIF:
		return usagef("--animation needs a file to draw into, as in --figure swarm.gif")
	case chosen != animationFlag && isGIF:
		return usagef("--figure %s must end in .svg, .png or .pdf; a .gif goes with --animation CELL", o.figure)
	}
	return nil
}

// fits refuses a cell with no space, and times that it does not reach.
func (v spaceView) fits(chosen string, c design.Cell) error {
	if c.Space == nil {
		return fmt.Errorf(`--%s needs a swarm in space, and this one is well mixed; give the spec a "space"`, chosen)
	}
	for _, name := range []string{"times", "start", "end"} {
		times, _ := analysis.ParseTimes(v.given.Get(name)) // the flag has read them
		if len(times) > 0 && !c.AwaitsLength && slices.Max(times) > c.TMax {
			return fmt.Errorf("--%s has %v, but the cell runs from 0 to its t_max of %v", name, slices.Max(times), c.TMax)
		}
	}
	return nil
}
