//go:build linux

package mixed

import (
	"bufio"
	"bytes"
	"debug/elf"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkARMInstructions counts the instructions that an event takes on arm64, under qemu-aarch64. It takes the
// difference of two runs of a benchmark of bins, which leaves out their preparation.
func BenchmarkARMInstructions(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "mixed.test")
	build := exec.CommandContext(b.Context(), "go", "test", "-c", "-o", binary)
	build.Env = append(os.Environ(), "GOARCH=arm64")
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	countAll(b, binary, "BenchmarkBin", binCases())
	countAll(b, binary, "BenchmarkTypedBin", typedBinCases(b))
}

func countAll(b *testing.B, binary, benchmark string, cases []binCase) {
	for _, c := range cases {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				for _, kernel := range []Kernel{NEON, Portable} {
					name := fmt.Sprintf("^%s$/^%s$/^%s$", benchmark, kernel, c.name)
					fewInstructions, fewEvents := traceBins(b, binary, name, 1)
					instructions, events := traceBins(b, binary, name, 3)
					b.ReportMetric((instructions-fewInstructions)/(events-fewEvents), string(kernel)+"/event")
				}
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// traceBins returns the instructions that a benchmark ran in this package, and the events that it reported.
func traceBins(b *testing.B, binary, benchmark string, bins int) (instructions, events float64) {
	qemu := exec.CommandContext(b.Context(), "qemu-aarch64", "-d", "exec,nochain", "-dfilter", ownCode(b, binary), binary,
		"-test.run=^$", "-test.bench="+benchmark, fmt.Sprintf("-test.benchtime=%dx", bins))
	qemu.Env = append(os.Environ(), "QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1") // its old and its new name
	var report bytes.Buffer
	qemu.Stdout = &report
	trace, err := qemu.StderrPipe()
	if err != nil {
		b.Fatal(err)
	}
	if err := qemu.Start(); err != nil {
		b.Fatal(err)
	}
	for lines := bufio.NewScanner(trace); lines.Scan(); {
		if bytes.Contains(lines.Bytes(), []byte(ownPrefix)) {
			instructions++
		}
	}
	err = qemu.Wait()
	match := regexp.MustCompile(`([\d.]+) events`).FindStringSubmatch(report.String())
	if err != nil || match == nil {
		b.Fatalf("%v: %s", err, &report)
	}
	if events, err = strconv.ParseFloat(match[1], 64); err != nil {
		b.Fatal(err)
	}
	return instructions, events
}

const ownPrefix = "waggle/internal/sim/mixed."

// ownCode is the range of addresses that holds this package's functions. To trace the rest would take minutes.
func ownCode(b *testing.B, binary string) string {
	file, err := elf.Open(binary)
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	symbols, err := file.Symbols()
	if err != nil {
		b.Fatal(err)
	}
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, s := range symbols {
		if strings.HasPrefix(s.Name, ownPrefix) && elf.ST_TYPE(s.Info) == elf.STT_FUNC {
			low, high = min(low, s.Value), max(high, s.Value+s.Size)
		}
	}
	return fmt.Sprintf("%#x..%#x", low, high)
}
