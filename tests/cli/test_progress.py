"""What a terminal shows of a run that is kept waiting for its input."""

import contextlib
import os
import pty
import select
import subprocess

from support import CLI, ProgramTest


def screen_of(text):
    """The lines that are left once carriage returns and erasures have done their work."""
    lines = []
    for raw in text.split("\r\n"):
        line = ""
        for piece in raw.split("\r"):
            kept, erased, rest = piece.partition("\033[K")
            line = kept + rest if erased else piece + line[len(piece) :]
        lines.append(line)
    return lines


class ProgressTest(ProgramTest):
    def start(self, flags, term="xterm", stderr=None):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        process = subprocess.Popen(
            [CLI, "kde", "-", "--header", "yes", *flags.split()],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=slave,
            stderr=stderr or slave,
            env={**os.environ, "TERM": term},
        )
        self.addCleanup(process.kill)
        os.close(slave)
        return process, master

    def finish(self, run, content=b"x\n1\n2\n", status=0):
        process, master = run
        shown = process.communicate(content, timeout=60)[1] or b""
        self.assertEqual(process.returncode, status)
        with contextlib.suppress(OSError):
            while more := os.read(master, 4096):
                shown += more
        return shown.decode()

    def test_progress_shows_on_a_terminal_and_leaves_no_trace(self):
        flags = "--bandwidth 1 --output out.csv"
        silent = [self.start(flags, term="dumb"), self.start(flags, stderr=subprocess.PIPE)]
        to_file, failing = self.start("--output out.csv"), self.start(flags)
        to_screen = self.start("--bandwidth 1 --at-samples")
        for _, master in (to_file, failing, to_screen):
            self.assertTrue(select.select([master], [], [], 30)[0])

        shown = self.finish(to_file)
        self.assertRegex(
            shown, r"(?s)reading \(\d+ s\).*choosing the bandwidth.*computing.*writing"
        )
        self.assertRegex("|".join(screen_of(shown)), r"^fgt1d: bandwidth [\d.]+ \(nrd0\)\|$")
        screen = screen_of(self.finish(failing, b"", status=1))
        self.assertEqual(screen, ["fgt1d: standard input is empty", ""])
        screen = screen_of(self.finish(to_screen))
        self.assertEqual(screen[:2], ["fgt1d: bandwidth 1 (given)", "x,density"])
        self.assertEqual(screen[4:], [""])
        for run in silent:
            self.assertEqual(self.finish(run).rstrip("\r\n"), "fgt1d: bandwidth 1 (given)")
