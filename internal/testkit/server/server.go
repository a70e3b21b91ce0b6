//go:build unix

// Package server starts private database servers for tests: each in a temporary
// folder, reachable only by a Unix socket in it, and stopped when the test ends.
package server

import (
	"bytes"
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/irconv/irconv/internal/testkit"
)

// folder returns a folder for the server, and the account to run it as: nobody's, if the tests run as root.
func folder(t testing.TB) (string, *syscall.SysProcAttr) {
	t.Helper()
	if testing.Short() {
		t.Skip("skipped: short run")
	}
	dir := testkit.Must(os.MkdirTemp("/tmp", "irconv-"))(t) //nolint:usetesting // a socket's path must be short
	t.Cleanup(func() { testkit.OK(t, os.RemoveAll(dir)) })
	if os.Geteuid() != 0 {
		return dir, nil
	}
	nobody := testkit.Must(user.Lookup("nobody"))(t)
	uid, gid := testkit.Must(strconv.Atoi(nobody.Uid))(t), testkit.Must(strconv.Atoi(nobody.Gid))(t)
	testkit.OK(t, os.Chown(dir, uid, gid))
	return dir, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}
}

func command(dir string, account *syscall.SysProcAttr, program string, args ...string) *exec.Cmd {
	c := exec.Command(program, args...)
	// No setting of the user's may lead a client to another server.
	c.Dir, c.SysProcAttr, c.Env = dir, account, []string{"PATH=" + os.Getenv("PATH"), "HOME=" + dir, "LC_ALL=C.UTF-8"}
	return c
}

func output(t testing.TB, c *exec.Cmd, input string) string {
	t.Helper()
	var stderr bytes.Buffer
	c.Stdin, c.Stderr = strings.NewReader(input), &stderr
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.3000s", c, err, &stderr)
	}
	return string(out)
}

func start(t testing.TB, server *exec.Cmd, stop os.Signal, probe func() *exec.Cmd) {
	t.Helper()
	var log bytes.Buffer
	server.Stdout, server.Stderr = &log, &log
	testkit.OK(t, server.Start())
	ended := make(chan struct{})
	go func() {
		_ = server.Wait() // it is stopped by a signal
		close(ended)
	}()
	t.Cleanup(func() {
		_ = server.Process.Signal(stop) // it may have ended
		<-ended
	})
	for deadline := time.After(2 * time.Minute); probe().Run() != nil; {
		select {
		case <-ended:
			t.Fatalf("%s ended:\n%s", server, &log)
		case <-deadline:
			t.Fatalf("%s does not answer", server)
		case <-time.After(50 * time.Millisecond):
		}
	}
}
