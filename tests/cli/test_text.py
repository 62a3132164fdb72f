"""Delimited text as it is really saved: the right rows, or a message that names the cause."""

from support import ProgramTest, parse_csv

CLEAN = "site,x,w\na,1.5,2\nb,-0.25,3\nc,4,0.5\n"
BODY = CLEAN.partition("\n")[2]
X, W = [1.5, -0.25, 4], [2, 3, 0.5]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BY_NAME, BY_NUMBER = ["--x", "x", "--weights", "w"], ["--x", 2, "--weights", 3]

SAME_TABLE = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "code page": CLEAN.replace("a", "Zürich").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned with spaces": " " + CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "decimal commas": EUROPEAN,
    "decimal commas and spaces": EUROPEAN.replace(";", " "),
    "quoted decimal commas": '"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "awkward quotes": CLEAN.replace("a", '"a, ""b""\n9,9,9"').replace("c", '5" pipe'),
    "title": "Survey, 2013\n\n" + CLEAN,
    "title one cell short": "Survey, spring\n" + CLEAN,
    "padded title": "x,,\n,,\n" + CLEAN,
    "separator line": "sep=;\n" + EUROPEAN,
    "comments": '# x, "y, z\n' + CLEAN.replace("b,", "# z,9,9\nb,"),
    "commented header": "# " + CLEAN.replace(",", " "),
    "labels like comments": CLEAN.replace("a,", "#1,").replace("b,", "#N/A,"),
    "quote in a comment": CLEAN.replace("b,", '# see,"this\nb",'),
    "code fence": f"```csv\n{CLEAN}```\n",
    "units": CLEAN.replace("\n", "\n-,[1/s],kg\n", 1),
    "dashes for units": CLEAN.replace("\n", "\n,-,-\n", 1),
    "underlined header": CLEAN.replace(",", "  ").replace("\n", "\n----  ---  ===\n", 1),
    "quoted nothing": 'Survey\n""\n' + CLEAN.replace("b,", '""\nb,'),
    "banner": "*****\nSurvey\n-----\n" + CLEAN,
    "keys and values above": "Station,17,\nYear,2013,\n" + CLEAN,
    "second header row": CLEAN.replace("\n", "\nname,metres,count\n", 1),
    "joined": CLEAN.replace("b,", "site,x,w\nb,"),
    "joined with marks and quotes": CLEAN.replace("b,", '\ufeff"site","x","w"\r\nb,'),
    "joined with titles": "Survey\n" + CLEAN.replace("b,", "Survey\nsite,x,w\nb,"),
    "tabs and spaces": "site\tx\tw\na\t\t1.5\t2\nb  \t-0.25   3\nc\t4\t0.5\n",
    "other comments": "% made in 2013\n! by hand\n// at 9\n" + CLEAN.replace("b,", "% b\nb,"),
    "labels like other comments": CLEAN.replace("a,", "% a,").replace("b,", "@b,"),
    "notes below": CLEAN + "\nSource: survey 7,,\n* provisional\n",
    "padded with zero bytes": CLEAN.replace("a,", "a\0\0\0,"),
    "dates as labels": CLEAN.replace("a,", "2024-01-02,").replace("b,", "2024-01-03,"),
    "dated title": "Exported,2024-01-02,\n\n" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "upper case": CLEAN.upper(),
    "R write.csv": '"","x","w"\n"1",1.5,2\n"2",-0.25,3\n"3",4,0.5\n',
    "R write.table": '"x" "w"\n"1" 1.5 2\n"2" -0.25 3\n"3" 4 0.5\n',
}

REFUSALS = [
    ("x,w\n1,2\nabc,3\n", "--x x", 'data.csv: line 3, column 1 (x): "abc" is not a number'),
    ("x,w\nabc,2\n1,3\n", "--x 1", 'line 2, column 1 (x): "abc"'),
    ("x,w\n<1,<2\n1,3\n", "--x 1", 'line 2, column 1 (x): "<1"'),
    ("s,x\na,n.d.\nb,3\n", "--x x", 'line 2, column 2 (x): "n.d."'),
    ("s,x\n" + "a,pending\n" * 5 + "b,3\n", "--x x", 'line 2, column 2 (x): "pending"'),
    ("x,w\n***,***\n1,3\n", "--x x", 'line 2, column 1 (x): "***" is missing'),
    ("x,w\n1,2\nw,x\n3,4\n", "--x x", 'line 3, column 1 (x): "w"'),
    ("x,w\n1,2\nabc\n", "--x x", "has 1 cell"),
    ("s,x\na,2\nNew York\n", "--x x", "has 1 cell"),
    ("s,x\na,2\n\nb,3,4\n", "--x x", "has 3 cells"),
    ("x,w\n1,2\n\nSource: a survey\n3,4\n", "--x x", "has 1 cell"),
    ('x\n""\n1\n', "", 'line 2, column 1 (x): "" is missing'),
    ("x\nabc\n1\n", "--skip-missing", 'line 2, column 1 (x): "abc"'),
    ("a,NA\nb,1\n", "--x 2", 'line 1, column 2: "NA" is missing'),
    ('s,x\n"a\nb",1\nc,?!\n', "--x x", "line 4"),
    ("x,w\n1,2\n3\n4,5\n", "--x x", 'line 3, starting "3", has 1 cell where the table has 2'),
    ("x,w\n1,5,2\n7,5,3\n", "--x x", "has 3 cells where the table has 2"),
    ("x,w\n1,5,2\n7,5,3\n", "--x 1", "line 1"),
    ("1,2\n3,4,5\n6,7,8\n", "--x 2", "line 1"),
    ('x,s\n1,"a\n2,b\n3,"c"\n', "--x x", "line 2 has a quote that is not closed"),
    (CLEAN, "--x y", 'no column "y"; its columns are 1 "site", 2 "x", 3 "w"'),
    (CLEAN, "--x 4", 'no column "4"'),
    (CLEAN, "", "choose a column with --x"),
    ("x,x\n1,2\n", "--x x", '2 columns named "x"'),
    ("1,5\n2,25\n", "--x 1", "one number or several"),
    ("id,2019,2020\n1,5,6\n2,7,8\n", "--x 2", "header or data"),
    ("id,2019\na,5\nb,7\nc,6\n", "--x 2", "header or data"),
    ("0,1,2\n0.5,1.5,2.5\n", "--x 2", "header or data"),
    ("x,w\n(5.5),(6)\n1,2\n", "--x x", "minus sign in front"),
    ("x\n1\n5.5-\n", "", "minus sign in front"),
    ("x\n1\n\uff15\n", "", "full-width"),
    ("x\n1\n5 %\n", "", "percent signs"),
    ("x\n1\n5 €\n", "", "currency signs"),
    (",0\n0,1.5\n1,2.5\n", "--x 2", "header or data"),
    ('x,w\n"1,234",1\n', "--x x", "decimals or thousands"),
    ("x;w\n1.234;0,5\n", "--x x", "decimals or thousands"),
    ("x;w\n1.5;1\n2,5;1\n", "--x x", "line 3"),
    ("x\n1\n\x1b[2J\n", "", '"?[2J"'),
    ("# note\n" * 3000 + "1\n", "", "--skip-lines"),
    ("", "", "is empty"),
    ("\n\n", "", "no rows"),
    ("x,w\n", "--x x", "no rows"),
    ("x\nNA\n", "--skip-missing", "no rows"),
    (b"1\n2\x003\n4\n5\n", "", "not text"),
    ("x\n1\n".encode("utf-16")[:-1], "", "middle of a UTF-16LE character"),
    ("x\n1\n" + "1" * (2**20 + 1), "", "line 3 is longer than the limit"),
    ("1," * 16384 + "1\n", "--x 2", "limit of 16384 columns"),
    *((f"1.5{d}" * 20000, flags, "limit of 16384") for d in ",; \t" for flags in ("", "--x 17000")),
    (",".join(map(str, range(20000))), "", "limit of 16384"),
]


class TextTest(ProgramTest):
    def test_every_form_gives_the_same_sums(self):
        for form, content in SAME_TABLE.items():
            for flags in (BY_NAME, BY_NUMBER):
                with self.subTest(form, flags=flags):
                    self.assert_sums(self.transform(content, *flags).stdout, X, W)

    def test_no_header(self):
        for content in (BODY, "A survey\n" + BODY, EUROPEAN.partition("\n")[2]):
            with self.subTest(content):
                self.assert_sums(self.transform(content, *BY_NUMBER).stdout, X, W)

    def test_refusals_name_the_cause(self):
        for content, flags, phrase in REFUSALS:
            with self.subTest(content[:40], flags=flags):
                self.assert_refused(content, flags.split(), phrase)

    def test_flags_and_context_settle_ambiguity(self):
        cases = [
            ("1,5\n2,25\n", "--decimal comma", [1.5, 2.25]),
            ("1,5\n2,25\n", "--delimiter none", [1.5, 2.25]),
            ("1,5\n2,25\n", "--x 1 --delimiter comma", [1, 2]),
            ("1,5\n2,25\n", "--x 2", [5, 25]),
            ("1,5\n2\n3,25\n", "", [1.5, 2, 3.25]),
            ("x\n1,5\n2,25\n", "", [1.5, 2.25]),
            ("x,w\n1,5\n2,25\n", "--x 1", [1, 2]),
            ("x;w\n1,234;0,5\n", "--x x", [1.234]),
            ('x,w\n"1,234",1\n', "--x x --decimal point", [1234]),
            ("x;w\n1.234;0,5\n", "--x x --decimal comma", [1234]),
            ("id,2019\n1,5\n2,7\n", "--x 2019 --header yes", [5, 7]),
            ("id,2019\na,5\nb,7\n", "--x 2019", [5, 7]),
            ("id,2019,2020\na,5,6\nb,7,8\n", "--x 2", [5, 7]),
            ("a,1950,1990\nb,1961,2004\n", "--x 2", [1950, 1961]),
            ("0,1,2\n3,4,5\n", "--x 2", [1, 4]),
            ("id,2024-01-01,2024-01-02\na,5,6\n", "--x 2", [5]),
            ("id,5\n1,6\n", "--x 2 --header no", [5, 6]),
            ("Title\r\nx\r\n1\r\n", "--skip-lines 1", [1]),
            ('"","x"\n"1",7\n', "", [7]),
            ("Route 66 east,1\nRoute 77 west,2\n", "--x 2", [1, 2]),
            ('x,w\n"1,234",1\n', "--x 1 --decimal comma", [1.234]),
            ("Depth, m\n1,5\n", "--decimal comma", [1.5]),
            ("x,X\n1,2\n", "--x X", [2]),
            ("Höhe,b\n1,2\n".encode("cp1252"), "--x HÖHE", [1]),
            ("Вес,b\n1,2\n".encode("cp1251"), "--x вес --encoding windows-1251", [1]),
        ]
        for content, flags, positions in cases:
            with self.subTest(content, flags=flags):
                self.assert_sums(self.transform(content, *flags.split()).stdout, positions)

    def test_missing_values_are_errors_or_counted(self):
        content = "x,w,other\n1,2,NA\nNA,1,a\n3,,a\n-inf,1,a\n#N/A,1,a\n1e999,1,a\n5,4,\n"
        self.assert_refused(content, BY_NAME, "line 3, column 1 (x)", "--skip-missing")
        result = self.transform(content, *BY_NAME, "--skip-missing")
        self.assert_sums(result.stdout, [1, 5], [2, 4])
        self.assertIn("skipped 5 rows with missing values (first: line 3)", result.stderr)

    def test_lines_without_a_row_are_counted(self):
        notes = self.transform("Title\nx,w\n1,2\n\n# note\n3,4\n\n", *BY_NAME).stderr
        for phrase in ("1 line above", "1 blank row", "1 comment"):
            self.assertIn(phrase, notes)

    def test_totals_below_the_table_are_left_out(self):
        for footer in ("Total:,5.25,5.5\n", "\nSUM,,5.5\nMean,1.75\n# end\n"):
            result = self.transform(CLEAN + footer, *BY_NAME)
            self.assert_sums(result.stdout, X, W)
            self.assertIn("ignored the totals below the table", result.stderr)
        self.assert_sums(self.transform("x,w\n1,2\nTotal,2\n", *BY_NAME).stdout, [1], [2])

    def test_doubtful_totals_are_kept_with_a_warning(self):
        result = self.transform(CLEAN.replace("a,", "mean,").replace("c,", "sum,"), *BY_NAME)
        self.assert_sums(result.stdout, X, W)
        self.assertIn("line 2 looks like a row of totals", result.stderr)
        self.assertIn("sum of the others", self.transform("1\n2\n3\n4\n0.5\n10.5\n").stderr)
        self.assertNotIn("warning", self.transform("1\n2\n3\n4\n0.5\n10.4\n").stderr)

    def test_rows_survive_the_edges_of_the_read_buffer(self):
        count = 9000
        text = "s,x\r\n" + "".join(f'"{"é" * (i % 600)}\r\n",{i % 7}\r\n' for i in range(count))
        flags = ["--x", "x", "--weights", "x", "--delta", 1e30, "--grid", 1, "--range", "0:1"]
        for encoding in ("utf-8", "utf-16"):
            result = self.run_program("transform", "-", *flags, stdin=text.encode(encoding))
            total = parse_csv(result.stdout)[2][0]
            self.assertAlmostEqual(total, sum(i % 7 for i in range(count)), delta=1e-3)
        self.assert_refused(text + "a,b", ["--x", "x"], f"line {2 * count + 2},")
