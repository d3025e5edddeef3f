"""The entry point. Every solver process imports this file again, so it imports next to nothing."""

import io
import os
import sys

STOPPED = 4  # the exit code for "stopped with no plan"


def main() -> int:
    try:
        import signal

        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, _stop_at_once)
    except KeyboardInterrupt:
        return STOPPED
    import multiprocessing

    multiprocessing.freeze_support()
    _repair_output()
    # numpy's threads spin as they start, on the core that the solver's process needs to start on.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    import cli

    code = cli.run(sys.argv[1:])
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the work is done, and its exit code stands
    return code


def _stop_at_once(*_: object) -> None:
    """Ctrl+C while there is nothing to keep. An exception inside an import would end in a traceback."""
    try:
        os.write(2, b"Stopped.\n")
    finally:
        os._exit(STOPPED)


def _repair_output() -> None:
    """A windowed build has no streams, and a pipe on Windows cannot encode most names."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


if __name__ == "__main__":
    sys.exit(main())
