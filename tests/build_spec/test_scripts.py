import os
import signal
import subprocess
import sys

import pytest

from build_spec.machine import ROOT
from model.version import VERSION

SLOW_TO_STOP = """
import signal, sys, time
signal.signal(signal.SIGINT, lambda *_: (time.sleep(0.6), print("saved"), sys.exit(3)))
print("ready", flush=True)
time.sleep(60)
"""
LAUNCH = "import sys; from build_spec.launch import wait_for; sys.exit(wait_for(sys.argv[1:]))"


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C would reach the test run too")
def test_the_launcher_lets_its_child_finish_after_ctrl_c():
    command = [sys.executable, "-c", LAUNCH, sys.executable, "-c", SLOW_TO_STOP]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, cwd=ROOT, start_new_session=True, **pipes) as launcher:
        assert launcher.stdout.readline() == "ready\n"
        os.killpg(launcher.pid, signal.SIGINT)
        assert (launcher.stdout.read(), launcher.wait()) == ("saved\n", 3)


@pytest.mark.parametrize(("tag", "code"), [(f"v{VERSION}", 0), (f"v{VERSION}1", 1), (VERSION, 1)])
def test_a_release_needs_the_tag_of_its_version(tag, code):
    assert subprocess.call([sys.executable, "-m", "build_spec.release.tag", tag], cwd=ROOT) == code
