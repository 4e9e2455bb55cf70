package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"time"

	"waggle/internal/host/contract"
)

// recorder drives a Waggle of any release, through the routes that all of them have.
type recorder struct {
	recording
	binary, database string
	orders           []order
	url              string // of the Waggle that is running
}

// serve runs Waggle for the time of a step, and then kills it.
func (r *recorder) serve(step func() error, flags ...string) error {
	flags = append([]string{"serve", "--listen", "127.0.0.1:0", "--database-url", r.database}, flags...)
	cmd := exec.Command(r.binary, flags...)
	cmd.Env = []string{}
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return err
	}
	defer func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait() // it reports the kill
	}()
	lines, last := bufio.NewScanner(log), ""
	for lines.Scan() {
		var line struct{ Msg, URL string }
		if last = lines.Text(); json.Unmarshal(lines.Bytes(), &line) == nil && line.Msg == "ready" {
			r.url = line.URL
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return step()
		}
	}
	return fmt.Errorf("%s did not start: %s", r.binary, last)
}

func (r *recorder) runUntilKilled() error {
	if err := r.each("finished", r.submit, r.await); err != nil {
		return err
	}
	return r.each("running", r.submit, r.awaitProgress)
}

func (r *recorder) queue() error {
	if err := r.each("queued", r.submit); err != nil {
		return err
	}
	return errors.Join(r.each("finished", r.recordInto(r.Answers)), r.each("running", r.checkUnfinished))
}

func (r *recorder) finish() error {
	record := r.recordInto(r.Later)
	return errors.Join(r.each("running", r.await, record), r.each("queued", r.await, record))
}

// each takes all the orders that are left in one state through a step, and then through the next.
func (r *recorder) each(left string, steps ...func(order) error) error {
	for _, step := range steps {
		for _, o := range r.orders {
			if o.Left != left {
				continue
			}
			if err := step(o); err != nil {
				return fmt.Errorf("the sweep %q: %w", o.Key, err)
			}
		}
	}
	return nil
}

func (r *recorder) call(method, path, key string, body []byte) ([]byte, error) {
	request, err := http.NewRequest(method, r.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if key != "" {
		request.Header.Set("Idempotency-Key", key)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode >= http.StatusBadRequest {
		err = fmt.Errorf("%s: %s", path, answer)
	}
	return answer, errors.Join(err, response.Body.Close())
}

func (r *recorder) submit(o order) error {
	answer, err := r.call(http.MethodPost, "/v1/sweeps", o.Key, o.Spec)
	if err != nil {
		return err
	}
	var status contract.Sweep
	err = json.Unmarshal(answer, &status)
	r.Sweeps[o.Key] = "/v1/sweeps/" + status.ID
	return err
}

func (r *recorder) status(o order, query string) (status contract.Sweep, err error) {
	answer, err := r.call(http.MethodGet, r.Sweeps[o.Key]+query, "", nil)
	if err == nil {
		err = json.Unmarshal(answer, &status)
	}
	return status, err
}

func (r *recorder) await(o order) error {
	status, err := r.status(o, "?wait=600")
	if err == nil && status.State != contract.StateSucceeded {
		err = fmt.Errorf("it is %s", status.State)
	}
	return err
}

func (r *recorder) awaitProgress(o order) error {
	for ; ; time.Sleep(10 * time.Millisecond) {
		if status, err := r.status(o, ""); err != nil || status.Progress.RealizationsDone > 0 || status.FinishedAt != nil {
			return err
		}
	}
}

func (r *recorder) checkUnfinished(o order) error {
	status, err := r.status(o, "")
	if err == nil && status.FinishedAt != nil {
		err = errors.New("it ended before Waggle was killed; make it larger")
	}
	return err
}

func (r *recorder) recordInto(answers map[string]json.RawMessage) func(order) error {
	return func(o order) error {
		for _, route := range o.Ask {
			path := r.Sweeps[o.Key] + route
			answer, err := r.call(http.MethodGet, path, "", nil)
			if err == nil && !json.Valid(answer) {
				answer, err = json.Marshal(string(answer))
			}
			if err != nil {
				return err
			}
			answers[path] = answer
		}
		return nil
	}
}
