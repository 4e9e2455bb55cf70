package client

import (
	"net/url"
	"testing"
)

func TestEveryNameOfThisMachineBypassesAProxy(t *testing.T) {
	for host, want := range map[string]bool{
		"127.0.0.1:80": true, "127.8.9.1": true, "[::1]:80": true, "[::ffff:127.0.0.1]": true, "0.0.0.0:80": true, ":80": true,
		"LOCALHOST": true, "localhost.": true, "lab.localhost": true,
		"localhost.example": false, "127.0.0.1.example": false, "192.0.2.1": false,
	} {
		if got := isThisMachine((&url.URL{Host: host}).Hostname()); got != want {
			t.Errorf("%s: %v", host, got)
		}
	}
}
