//go:build linux

package beamio_test

import (
	"errors"
	"fmt"
	"log"
	"log/slog"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"golang.org/x/sys/unix"
)

const isolated = "IRCONV_TEST_ISOLATED"

// Prism listens on every interface and has no option against it,
// so the tests run again in a network namespace that has only loopback.
func TestMain(m *testing.M) {
	if os.Getenv(isolated) == "" {
		os.Exit(runIsolated())
	}
	if err := startLoopback(); err != nil {
		log.Fatal(err)
	}
	beam.Init()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	os.Exit(m.Run())
}

func runIsolated() int {
	child := exec.Command("/proc/self/exe", os.Args[1:]...)
	child.Stdout, child.Stderr, child.Env = os.Stdout, os.Stderr, append(os.Environ(), isolated+"=1")
	child.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET, Pdeathsig: syscall.SIGKILL}
	if os.Geteuid() != 0 {
		child.SysProcAttr.Cloneflags |= syscall.CLONE_NEWUSER
		child.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}
		child.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}}
	}
	err := child.Run()
	if _, ran := errors.AsType[*exec.ExitError](err); ran {
		return 1
	} else if err != nil {
		fmt.Println("skipped: Prism needs a private network namespace:", err)
		if os.Getenv("CI") == "true" {
			return 1
		}
	}
	return 0
}

func startLoopback() error {
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	if err != nil {
		return err
	}
	defer unix.Close(socket)
	request, err := unix.NewIfreq("lo")
	if err != nil {
		return err
	}
	request.SetUint16(unix.IFF_UP)
	return unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, request)
}
