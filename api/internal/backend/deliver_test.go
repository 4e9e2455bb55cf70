package backend

import (
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

// deadlines counts how often a client is given more time.
type deadlines struct {
	*httptest.ResponseRecorder
	renewed int
}

func (d *deadlines) SetWriteDeadline(time.Time) error {
	d.renewed++
	return nil
}

func TestEachPartOfAnAnswerGivesItsReaderMoreTime(t *testing.T) {
	client, answer := &deadlines{ResponseRecorder: httptest.NewRecorder()}, strings.Repeat("abc", sentAtOnce)+"d"
	written, err := Patient(client).Write([]byte(answer))
	if err != nil || written != len(answer) || client.Body.String() != answer || client.renewed != 4 {
		t.Errorf("%d bytes under %d deadlines: %v", written, client.renewed, err)
	}
}
