package mixed

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"testing"
)

// Each rate has a constant that is a last bit off a short decimal, where release 0.2.0 was right all the same. The
// digests are those that this test gives with that release.
func TestTidyingKeepsTheReleasedTrajectories(t *testing.T) {
	t.Parallel()
	for rate, want := range map[string]string{
		"U * (0.1 * 3)":                                             "2d4cba682a8bd522",
		"U * ((1 - k) * 0.1 + k * A[i] / N)":                        "a626c0b74ab7cb8e",
		"0.1 * 3 * U + 0.3 * U * A[i] / N":                          "8fbaa9c13b045501",
		"U * (1 / 49 * 49) * (0.1 + A[i] / N)":                      "97631dbad43033fa",
		"U * 0.30000000000000004":                                   "2d4cba682a8bd522",
		"U * (1.001 - 1) * 300":                                     "67493eeb0d4ac8b0",
		"U * derived":                                               "2dedd5af49ed67a9",
		"0.07 * N * U / 20":                                         "0cd2e7fc6ad77b20",
		"U * (A[i] < 0.29 * N) * exp(-A[i] / N)":                    "50c1ee2907764b86",
		"U * (A[i] <= 0.28 * N)":                                    "ed046c97288b7ce4",
		"U * (A[i] < 0.25 * N + 1e-13)":                             "6815794d44ca76bf",
		"U * (0.28 * N - A[i]) / N":                                 "e1c05a3af88ad36f",
		"U * max(0, 0.29 * N - A[i]) / N":                           "8b7089983c819ae8",
		"U * (1 - A[i] / (0.55 * N))":                               "7b49429815d202cc",
		"U * exp((1 - k) * (A[i] - U) / N)":                         "d1794ffd238712c1",
		"U * (0.1 + (A[i] / N)^(1 + 1.1 * 1.1))":                    "7e4ad4cd0b6d8033",
		"U * if(t < 0.07 * N, 0.1, 1 - k)":                          "8a36be19d57297e4",
		"U * (0.1 * 3 - 0.03 * t)":                                  "8c91fff407f11434",
		"U * (1 + sin(0.1 * 3 * t)) * (mod(t, 0.07 * N) < 0.1 * 3)": "288390affcd2d68a",
		"U * (exp(-t / 10) - exp(-t / 9))":                          "baa5d04b8c53b27f",
		"U * (tanh(t - 2) - tanh(t - 5)) / 10":                      "ae70e26190309831",
		"U * (tanh(9 * (t - 4)) - tanh(9 * (t - 5)))":               "d9a407937153aee8",
		"U * (t^2 - 4 * t + 4) / 10":                                "b04595c6879fcd14",
	} {
		p := processOf(t, `{"model": {"states": {"U": "rest", "A[i]": "0.07 * N"},
			"transitions": ["U -> A[i] @ `+rate+`", "A[i] -> U @ A[i] * (1 - k) * derived * quality[i] / 9"]},
			"parameters": {"quality": [1, 1.1], "k": 0.7, "derived": "(1.001 - 1) * 300", "swarm_size": 100}}`, 1)
		all, events := histories(t, p, 3, Kernels()[0], 0, 64, 10)
		digest := sha256.New()
		digest.Write(fmt.Append(nil, events))
		for _, history := range all {
			if err := binary.Write(digest, binary.LittleEndian, history); err != nil {
				t.Fatal(err)
			}
		}
		if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != want {
			t.Errorf("%s: digest %s, want %s", rate, got, want)
		}
	}
}
