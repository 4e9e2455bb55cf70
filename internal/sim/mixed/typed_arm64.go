package mixed

var typedAssembly = map[Kernel]interpreter{NEON: {width: 16, steps: typedStepsNEON, compute: typedComputeNEON}}

func typedStepsNEON(r *registers, c *control) pause
func typedComputeNEON(r *registers, c *control) pause
