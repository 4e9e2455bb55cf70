package mixed

var typedAssembly = map[Kernel]interpreter{
	AVX512: {width: 64, steps: typedStepsAVX512, compute: typedComputeAVX512},
	AVX2:   {width: 32, steps: typedStepsAVX2, compute: typedComputeAVX2},
}

func typedStepsAVX512(r *registers, c *control) pause
func typedComputeAVX512(r *registers, c *control) pause
func typedStepsAVX2(r *registers, c *control) pause
func typedComputeAVX2(r *registers, c *control) pause
