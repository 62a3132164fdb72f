"""Files laid out as common programs and data services write them. The values are made up."""

from support import ProgramTest, parse_csv

DAY = 86400
NEW_YEAR = 1704067200  # 2024-01-01

XVG = """# gmx energy
@    title "Energies, in all"
@    xaxis  label "Time (ps)"
@TYPE xy
@ view 0.15, 0.15, 0.75, 0.85
@ legend length 2
@ s0 legend "P"
@ s1 legend "T"
    0.000000  -10.5  300.25  1
    0.100000  -11.5  301.25  2
&
"""
YAHOO = """Price,Close,High,Volume
Ticker,7203.T,7203.T,7203.T
Date,,,
2024-01-02,10.5,11,300
2024-01-03,9.5,12,400
"""
GISS_CSV = """Land-Ocean: Global Means
Year,Jan,Feb,D-N
1880,-.18,-.24,***
1881,-.19,****,-.10
"""
GISS_TEXT = """        GLOBAL Temperature Index in 0.01 degrees Celsius   base period: 1951-1980

                    Notes: 1950 DJF = Dec 1949 - Feb 1950 ;  ***** = missing

                   AnnMean
Year   Jan  Feb    J-D D-N  Year
1880   -18  -24    -17 ***  1880
1881   -19  -14     -9 -10  1881

Year   Jan  Feb    J-D D-N  Year
1901   -22 ****   **** ***  1901
Year   Jan  Feb    J-D D-N  Year

Divide by 100 to get changes in degrees Celsius (deg-C).

Example      --      Table Value :      40
                          change :    0.40 deg-C  or  0.72 deg-F
"""
NOAA_CO2 = """# Monthly means, 1958 on
#
#            decimal     monthly    #days  st.dev
#             date       average
 1958    3   1958.2027      315.70     -1   -9.99
 1974    5   1974.3750      333.19     13    0.31
"""
NOAA_GLANCE = """Global Temperature Anomalies, January-December
Units: Degrees Celsius
Base Period: 1901-2000
Missing: -999
Year,Value
1880,-0.12
1881,-999
"""
NOAA_BUOY = """#YY  MM DD hh mm WDIR WSPD
#yr  mo dy hr mn degT m/s
2024 01 01 00 00  120  5.5
2024 01 01 00 10   MM  6.5
"""
USGS = "# Discharge\nagency\tsite\tdatetime\tflow\n5s\t15s\t20d\t14n\nUSGS\t0164\t2024-01-01\t7.5\n"
LOGGER = """"TOA5","Hill","CR1000","1234","OS","CPU:a.CR1","77","Hourly"
"TIMESTAMP","RECORD","AirT"
"TS","RN","Deg C"
"","","Avg"
"2024-01-01 00:00:00",0,4.5
"2024-01-01 01:00:00",1,"NAN"
"""
BERKELEY = """% Land only, from 1750 to 2024
% Estimate: 8.6 +/- 0.1
%
% Year, Month,  Anomaly, Unc.

  1750     1    -0.993  3.3
  1750     2    -1.679  NaN
"""
SKIP = " --skip-missing"

# The file, the flags, the positions, and a part of the notes.
CASES = [
    (XVG, "--x 2", [-10.5, -11.5], "8 lines above"),
    ('@ title "E"\n@ s0 legend "P"\n0.0 -10\n0.1 -11\n', "--x 2", [-10, -11], "2 lines above"),
    (YAHOO, "--x Close", [10.5, 9.5], 'a further row of the header: "Ticker,7203.T'),
    (YAHOO, "--x Date --weights Close", [NEW_YEAR + DAY, NEW_YEAR + 2 * DAY], '"Date,,,"'),
    (YAHOO, "--x Date", [NEW_YEAR + DAY, NEW_YEAR + 2 * DAY], "line 2"),
    (YAHOO + YAHOO, "--x 3", [11, 12, 11, 12], "3 repeated header lines"),
    ("Price,Close\nTicker,ABC\nDate,\n2024-01-02,10.5\n", "--x 2", [10.5], "line 3"),
    (",v,v\n,mean,std\nkey,,\na,1.5,2\nb,3,4\n", "--x mean", [1.5, 3], '"key,,"'),
    (",v,v\n,mean,std\nkey,,\na,1.5,2\nb,3,4\n", "--x 3", [2, 4], '"key,,"'),
    (GISS_CSV, "--x D-N" + SKIP, [-0.1], "skipped 1 row"),
    (GISS_TEXT, "--x Jan", [-18, -19, -22], 'notes below the table, from line 14, starting "Div'),
    (GISS_TEXT, "--x 1 --weights 3" + SKIP, [1880, 1881], "2 repeated header lines"),
    (NOAA_CO2, "--x 6", [-9.99, 0.31], "4 lines above"),
    (NOAA_CO2, "--x 6 --missing -9.990" + SKIP, [0.31], "skipped 1 row"),
    (NOAA_GLANCE, "--x 2 --missing -999" + SKIP, [-0.12], "4 lines above"),
    (NOAA_GLANCE, "--x Year", [1880, 1881], "4 lines above"),
    (NOAA_BUOY, "--x WSPD --weights WDIR --missing MM" + SKIP, [5.5], "skipped 1 row"),
    (USGS, "--x flow", [7.5], "line 3, a row of units"),
    (LOGGER, "--x AirT" + SKIP, [4.5], "line 4"),
    (LOGGER, "--x 2", [0, 1], "line 3"),
    (BERKELEY, "--x 3", [-0.993, -1.679], "4 lines above"),
    (BERKELEY, "--x Anomaly,", [-0.993, -1.679], "above"),
    ("time,depth\nUTC,metres\n2024-01-01T00:00Z,3\n", "--x depth", [3], '"UTC,metres"'),
    ("t,v\n2024-01-01,1\nNaT,2\n", "--x t" + SKIP, [NEW_YEAR], "skipped 1 row"),
    ("x\n1\n..\n--\n\u2014\n-nan(ind)\n-1.#IND\n2\n", SKIP, [1, 2], "skipped 5 rows"),
    ("x;y\n-9,99;1\n0,5;2\n", "--x x --missing -9.99" + SKIP, [0.5], "skipped 1 row"),
    ("x,w\n1,-999\n2,1\n", "--x x --weights w --missing -999" + SKIP, [2], "skipped 1 row"),
    ('Title\n""\nx\n1\n', "", [1], "2 lines above"),
    ("*****\nx\n1\n", "", [1], "1 line above"),
    ("-----\n\n32.5,1.5\n-46.5,19.5\n", "--x 1", [32.5, -46.5], "1 line above"),
    ("My data 2020\n9.5\t1\ta\n8.5\t2\tb\n", "--x 1", [9.5, 8.5], "1 line above"),
    ("=====\n1\n2\n", "", [1, 2], "1 line above"),
    ("@t;2019\n2024-01-11;3\n", "--x 2019", [3], "took line 1"),
    ("ab  330\nab\t 48.5\nab\t 45.25\n", "--x 2", [330, 48.5, 45.25], "both tabs and spaces"),
    ("a\tb\n223\t792\n279 814\n", "--x 1", [223, 279], "both tabs and spaces"),
    ("a\t\tb\n228\t\t64.5\n", "--x 2", [64.5], "both tabs and spaces"),
    ("a\t\tb\n90 \t-92.5\n748 \t-31.5\n", "--x b", [-92.5, -31.5], "both tabs and spaces"),
    ("s,v\nNA,1\n#NA,9\nNA,2\n", "--x v", [1, 2], "1 comment"),
    ("Station,1234\nx,y\n1,2\n3,4\n", "--x 2", [2, 4], "1 line above"),
    ("1 2\t3\n4\t5 6\n", "--x 2", [2, 5], "both tabs and spaces"),
    ("1.5\t\t2\n1000000.5\t3\n", "--x 2", [2, 3], "both tabs and spaces"),
    ("id,v\n1,2.5\nid,v\n4,5.5\n", "--x v", [2.5, 5.5], "1 repeated header line (first: line 3)"),
    ("v\n2.5\nv\n5.5\n", "", [2.5, 5.5], "1 repeated header line"),
    ('"x"\n"1" 7\n"x"\n"1" 8\n', "--x x", [7, 8], "1 repeated header line"),
    (",0\n0,1.5\n,0\n0,2.5\n", "--x 2 --header yes", [1.5, 2.5], "1 repeated header line"),
    ("t,v\n2024-01-01,1\nSource: a bank,\n", "--x v", [1], '"Source: a bank"'),
    ('"Source","WDI",\n\nname,code,1960,1961,1962,\nChad,TCD,3,4,5,\n', "--x 1961", [4], "line 3"),
    ("     x\nk     \na  3.0\nb  8.0", "--x x", [3, 8], "line 2"),
    ("t,v\n2024-01-01,1\n#2024-01-02,9\n", "--x v", [1], "1 comment"),
]

# These get no note of any kind. The file, the flags, the first column's name, and the positions.
ORDINARY = [
    ("@timestamp,v\n1,2\n", "--x 1", "@timestamp", [1]),
    ("% fat\n1\n2\n", "", "% fat", [1, 2]),
    ("PM2.5\n1\n2\n", "", "PM2.5", [1, 2]),
    ("2m_temperature\n1\n2\n", "", "2m_temperature", [1, 2]),
    ("<CLOSE>\n1\n2\n", "", "<CLOSE>", [1, 2]),
    ("n,25%\n1,2\n", "--x 2", "25%", [2]),
    ("id\n20201224\n20209999\n", "", "id", [20201224, 20209999]),
    ("t\n1701010100\n1701010101\n", "", "t", [1701010100, 1701010101]),
    ("s,v\n% male,49\n% female,51\n", "--x v", "v", [49, 51]),
    ("a\tb\tc\n1\t\t3\n4\t5\t6\n", "--x c", "c", [3, 6]),
    ("total pop\tarea\n1 234\t5\n2 345\t6\n", "--x 2", "area", [5, 6]),
    ("s,v\n***,1\nb,2\n@a,3\n***,4\n***,5\n", "--x v", "v", [1, 2, 3, 4, 5]),
    ("s\tv\nRoute 66\t1\nRoute 7\t2\n", "--x 2", "v", [1, 2]),
    ("GRIB,BZh\n1,2\n", "--x 1", "GRIB", [1]),
]


class SourceTest(ProgramTest):
    def test_the_right_rows_and_a_note_on_the_rest(self):
        for content, flags, positions, note in CASES:
            with self.subTest(content[:30], flags=flags):
                result = self.transform(content, *flags.split())
                self.assertEqual(parse_csv(result.stdout)[1], positions)
                self.assertIn(note, result.stderr)
                self.assertNotIn("warning", result.stderr)

    def test_ordinary_files_get_no_note(self):
        for content, flags, name, positions in ORDINARY:
            with self.subTest(content):
                result = self.transform(content, *flags.split())
                header, values, _ = parse_csv(result.stdout)
                self.assertEqual((header[0].lstrip("'"), values), (name, positions))
                self.assertEqual(result.stderr, "")

    def test_names_come_from_the_first_row(self):
        self.assertEqual(parse_csv(self.transform(YAHOO, "--x", 2).stdout)[0][0], "Close")

    def test_a_legend_is_not_a_header(self):
        self.assert_refused(XVG, ["--x", "P"], "it has no header")

    def test_a_bad_first_value_is_quoted(self):
        for cell in ("<0.5", "1.2.3", ">LOD", "~3", "5 kg", "O.5", "$4", "n.d.", "2024-01-0x"):
            for content, column in ((f"{cell}\n1.2\n2.2\n", 1), (f"a,{cell}\nb,1.2\nc,2\n", 2)):
                with self.subTest(content):
                    notes = self.transform(content, "--x", column).stderr
                    self.assertRegex(notes, "warning: .* looks like a bad value")
                    self.assertIn(f'"{cell}"', notes)
        self.assert_refused("<0.5,1\n1.2,2\n", ["--x", 1], "<0.5")

    def test_data_that_starts_with_zero_gets_no_warning(self):
        for content in ("0\n1\n3\n", "0\n0.25\n1\n3\n", "0\n1\n1\n", "0,1\n0.1,0.99\n0.2,0.98\n"):
            with self.subTest(content):
                self.assertNotIn("warning", self.transform(content, "--x", 1).stderr)
