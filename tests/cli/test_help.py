"""The help and the manual page, against the flags that the commands take."""

import os
import re
from pathlib import Path

from support import CLI, ProgramTest, as_csv, as_f64, npy_header

SOURCES = Path(__file__).parents[2] / "src" / "cli"
MANUAL = Path(os.environ["FGT1D_MANUAL"]).read_text().replace("\\-", "-")
COMMANDS = ("transform", "kde", "smooth", "bandwidth")


def flags_in(name):
    return set(re.findall(r'"(--[a-z-]*[a-z])"', (SOURCES / name).read_text()))


class HelpTest(ProgramTest):
    def help(self, *command):
        return self.run_program(*command, "--help").stdout

    def described(self, *command):
        return set(re.findall(r"^  (--[a-z-]+)", self.help(*command), re.MULTILINE))

    def takes(self, command, flag):
        """Without a FILE a run always fails, but first complains of a flag that is not its own."""
        complaint = self.run_program(command, flag, status=2).stderr
        if "needs a value" in complaint:
            complaint = self.run_program(command, flag, 1, status=2).stderr
        return not re.search("unknown option|is not an option", complaint)

    def test_help_describes_exactly_the_flags_of_each_command(self):
        for command in COMMANDS:
            taken = {flag for flag in flags_in("flags.c") if self.takes(command, flag)}
            self.assertEqual(self.described(command) - {"--at-x"}, taken)
        self.assertEqual(set(re.findall(r"--[a-z]+", self.help("soe"))), flags_in("soe.c"))
        self.assertEqual(self.described(), flags_in("main.c"))

    def test_manual_describes_exactly_the_flags(self):
        of_files = re.findall(
            r"^  --([a-z-]+)", self.help("kde").split("How to read")[1], re.MULTILINE
        )
        twins = {f"--at-{name}" for name in ["x", *of_files]}
        for twin in twins:
            self.assertIn("needs --at", self.run_program("kde", "-", twin, 1, status=2).stderr)
        headings = " ".join(re.findall(r"^\.TP\n(.*)", MANUAL, re.MULTILINE))
        flags = flags_in("flags.c") | flags_in("soe.c") | flags_in("main.c") | twins
        self.assertEqual(set(re.findall(r"--[a-z-]+", headings)), flags)

    def test_examples_run(self):
        days = range(1, 29)
        weather = {name: [day * 7 % 31 for day in days] for name in ("temp", "wind_dir")}
        weather |= {"dewp": days, "wind_speed": days}
        self.write(as_csv(time=[f"2013-01-{day:02}" for day in days], **weather), "weather.csv")
        self.write(as_csv(age=[30, 40, 50], people=[5, 9, 2]), "ages.csv")
        for name, shape in (("charges.npy", (2, 2)), ("probes.npy", (4,))):
            self.write(npy_header(shape) + as_f64([0, 1, 0.01, -1]), name)

        examples = re.search(r"\.EX\n(.*)\n\.EE", MANUAL, re.DOTALL)[1].splitlines()
        for command in ([], ["info"], *([name] for name in COMMANDS)):
            examples += re.split("Examples?:\n", self.help(*command))[1].splitlines()
        environment = {**os.environ, "PATH": f"{Path(CLI).parent}:{os.environ['PATH']}"}
        for example in examples:
            with self.subTest(example):
                result = self.run_program("-c", example, program="sh", env=environment)
                self.assertTrue(result.stdout or "--output" in example)
                for name in re.findall(r"--(?:output|plot) (\S+)", example):
                    self.assertGreater((self.folder / name).stat().st_size, 0)
                    (self.folder / name).unlink()
