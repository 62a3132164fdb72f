#include "commands.h"

/* clang-format off */
#define FILE_AND_COLUMN \
    "FILE is delimited text, .npy, raw float64, or - for standard input.\n" \
    "COL is a column's name or its number, counted from 1.\n" \
    "For times, a bandwidth or period is in seconds, or has a unit: ms s min h d w.\n"
#define POSITIONS \
    "  --x COL            the positions; not needed for a one-column file\n"
#define SKIPPING \
    "  --skip-missing     leave out rows with an empty, NA, NaN or infinite value\n" \
    "  --missing TEXT     one more marker of a missing value; may be repeated\n"
#define WEIGHTS \
    "  --weights COL      the weights, none negative (default: all 1)\n" \
    "  --counts           a weight is a number of observations, not an importance\n"
#define RULES \
    "Rules:\n" \
    "  nrd0, nrd          R's rules of thumb; nrd0 is the default\n" \
    "  scott, silverman   those of SciPy's gaussian_kde\n" \
    "  sj, sj-dpi         Sheather and Jones's, which suit data with several peaks\n" \
    "  isj                Botev's improvement of those, for far-apart peaks too\n" \
    "  ucv                unbiased cross-validation\n"
#define OTHER_FILE \
    "  --at FILE          at the positions in another file\n" \
    "  --at-x COL         their column (default: the only one, or named as --x is)\n"
#define AUTO_GRID \
    "  --grid auto        at points that follow the data, past outliers and gaps\n"
#define GRID_OR_SAMPLES \
    "  --at-samples       at the samples themselves, in file order\n" \
    "  --leave-one-out    the same, with each sample estimated from the others\n" \
    OTHER_FILE \
    "  --grid N           at N evenly spaced points, ends included (the default: 512)\n" \
    AUTO_GRID
#define OUTPUTS \
    "Where to write:\n" \
    "  --output FILE      write here, replacing FILE only after a successful run\n" \
    "  --plot FILE.svg    also draw the result\n" \
    "  --iso-times        write positions that were times as ISO 8601, not seconds\n"
#define THREADS \
    "  --threads N        the most threads to use (default: 0, all available)\n" \
    "  --pinning NAME     auto, none, spread or close\n"
#define READING \
    "  --format NAME      text, npy or f64\n" \
    "  --delimiter NAME   comma, semicolon, tab, space, none, or one character\n" \
    "  --decimal NAME     point or comma\n" \
    "  --encoding NAME    such as windows-1251\n" \
    "  --header yes|no    whether the first row holds names\n" \
    "  --skip-lines N     lines to pass over first\n" \
    "  --time-format F    how --x spells its times, as for strptime: %Y%m%d, %d/%m/%Y\n"
#define ENDING \
    "\n" \
    "Exit status: 0 success, 1 bad data or a failed run, 2 wrong usage.\n" \
    "\n" \
    "Examples:\n"
#define READING_BOTH \
    "How to read FILE, when detection is not enough (--at-format etc. for --at):\n" \
    READING

const char overview_help[] =
    "Usage: fgt1d COMMAND [OPTIONS]\n"
    "\n"
    "The one-dimensional Gauss transform in linear time, and statistics built on it.\n"
    "\n"
    "Commands:\n"
    "  transform   sum Gaussians centred on a column of a file\n"
    "  kde         estimate a column's density, log-density or distribution function\n"
    "  smooth      fit one column against another by kernel regression\n"
    "  bandwidth   choose a column's bandwidth by a rule\n"
    "  soe         construct a sum of exponentials for the Gaussian\n"
    "  info        show the build and the machine\n"
    "\n"
    "Options:\n"
    "  --help      show this text or, after a command, its options\n"
    "  --version   show the version\n"
    "\n"
    "Examples:\n"
    "  fgt1d transform weather.csv --x temp --bandwidth 2 --grid 200\n"
    "  fgt1d kde weather.csv --x temp --plot temp.svg\n"
    "  fgt1d kde --help\n";

const char transform_help[] =
    "Usage: fgt1d transform FILE [--x COL] (--delta D | --bandwidth H | --widths COL)\n"
    "                       [OPTIONS]\n"
    "\n"
    "Writes u(t) = sum_j w_j exp(-(t - x_j)^2 / (4 D)) as CSV: t first, u last.\n"
    FILE_AND_COLUMN
    "\n"
    "What to sum:\n"
    POSITIONS
    "  --weights COL      the weights, of either sign (default: all 1)\n"
    "  --delta D          the kernel's width, as in the formula\n"
    "  --bandwidth H      the kernel's standard deviation: D = H^2 / 2\n"
    "  --widths COL       an H for each row; of the other kernels, --cumulative only\n"
    SKIPPING
    "\n"
    "Other kernels:\n"
    "  --derivative R     the R-th derivative with respect to t, 1 to 6\n"
    "  --period P         wrap around with period P; goes with --derivative\n"
    "  --cumulative       the normal distribution function, from 0 to 1\n"
    "  --sum FILE         a sum of exponentials, as fgt1d soe writes it\n"
    "\n"
    "Where to evaluate:\n"
    "  --at-samples       at the positions themselves (the default)\n"
    OTHER_FILE
    "  --grid N           at N evenly spaced points, both ends included\n"
    AUTO_GRID
    "  --range LO:HI      the grid's ends (default: 3 H beyond the data, or 0:P)\n"
    "\n"
    OUTPUTS
    "\n"
    "How to compute:\n"
    "  --tolerance T      error at most T * sum |w|, from 1e-14 (default: 1e-10)\n"
    "  --method NAME      auto, sorted, binned or direct\n"
    "  --schedule NAME    auto, modes or blocks\n"
    THREADS
    "\n"
    READING_BOTH
    ENDING
    "  fgt1d transform weather.csv --x temp --bandwidth 2 --grid 200 --skip-missing\n"
    "  fgt1d transform charges.npy --x 1 --weights 2 --delta 1e-4 --at probes.npy\n"
    "  seq 10 | fgt1d transform - --bandwidth 1 --output sums.csv\n";

const char kde_help[] =
    "Usage: fgt1d kde FILE [--x COL] [--bandwidth H|RULE] [OPTIONS]\n"
    "\n"
    "Writes a Gaussian kernel density estimate as CSV: position first, result last.\n"
    "With a number as H, and a grid or --at, FILE may be larger than memory.\n"
    FILE_AND_COLUMN
    "\n"
    "What to estimate:\n"
    POSITIONS
    WEIGHTS
    "  --bandwidth H|RULE the kernel's standard deviation, or a rule for it\n"
    "  --widths COL       in its place, a standard deviation for each row\n"
    "  --adaptive         vary H by Abramson's rule: wider where samples are sparse\n"
    "  --log              the density's logarithm, within 1e-6 even in far tails\n"
    "  --cdf              the cumulative distribution function\n"
    "  --stderr           add a column of standard errors, and a 95% band to a plot\n"
    "  --period P         the data lie on a circle of length P\n"
    "  --bounds LO:HI     reflect the kernel at these; LO: or :HI for one side\n"
    SKIPPING
    "\n"
    RULES
    "\n"
    "In place of the curve, which --plot still draws:\n"
    "  --quantiles LIST   the quantiles of these probabilities, as in 0.05,0.5,0.95\n"
    "  --modes            every local maximum and its density, highest first\n"
    "  --hdi MASS         the shortest set of intervals with this mass, such as 0.9\n"
    "\n"
    "Where to evaluate:\n"
    GRID_OR_SAMPLES
    "  --range LO:HI      the grid's ends, as numbers or times\n"
    "                     (default: 3 H beyond the data, the bounds, or 0:P)\n"
    "\n"
    OUTPUTS
    "\n"
    "How to compute:\n"
    "  --tolerance T      error at most T times the kernel's peak (default: 1e-10)\n"
    THREADS
    "\n"
    READING_BOTH
    ENDING
    "  fgt1d kde weather.csv --x temp --bandwidth sj --skip-missing --plot temp.svg\n"
    "  fgt1d kde weather.csv --x wind_dir --period 360 --bandwidth 10\n"
    "  fgt1d kde weather.csv --x wind_speed --bounds 0: --cdf --output wind.csv\n"
    "  fgt1d kde weather.csv --x temp --leave-one-out --log\n"
    "  seq 1000 | fgt1d kde - --bandwidth 25 --grid 101 --range 0:1000\n";

const char smooth_help[] =
    "Usage: fgt1d smooth FILE --x COL --y COL [--bandwidth H|cv] [OPTIONS]\n"
    "\n"
    "Writes a Gaussian kernel regression of y on x as CSV: x first, then the fit.\n"
    FILE_AND_COLUMN
    "\n"
    "What to fit:\n"
    "  --x COL            the positions: numbers or times\n"
    "  --y COL            the responses; repeat it to fit several columns\n"
    WEIGHTS
    "  --bandwidth H|cv   the kernel's standard deviation, or the one that does best\n"
    "                     in leave-one-out cross-validation (the default)\n"
    "  --degree 0|1       local constant, or local linear (the default)\n"
    "  --derivative 1     the local line's slope, in place of its height\n"
    "  --stderr           add a column of standard errors, and a 95% band to a plot\n"
    "  --period P         x lies on a circle of length P\n"
    "  --gaps fit|blank   over 3 H from every sample, extrapolate (the default, with\n"
    "                     a warning) or leave the cell empty\n"
    SKIPPING
    "\n"
    "Where to evaluate:\n"
    GRID_OR_SAMPLES
    "  --range LO:HI      the grid's ends, as numbers or times (default: the data's)\n"
    "\n"
    OUTPUTS
    "\n"
    "How to compute:\n"
    "  --tolerance T      error at most 100 T times the spread of y (default: 1e-10)\n"
    THREADS
    "\n"
    READING_BOTH
    ENDING
    "  fgt1d smooth weather.csv --x temp --y dewp --skip-missing --plot dew.svg\n"
    "  fgt1d smooth weather.csv --x time --y temp --range 2013-01-01:2013-02-01\n"
    "  fgt1d smooth weather.csv --x time --y temp --bandwidth 7d --iso-times\n"
    "  fgt1d smooth weather.csv --x wind_dir --y temp --period 360 --stderr\n"
    "  fgt1d smooth weather.csv --x temp --y dewp --bandwidth 2 --degree 0 --grid 50\n";

const char bandwidth_help[] =
    "Usage: fgt1d bandwidth FILE [--x COL] [--rule RULE] [OPTIONS]\n"
    "\n"
    "Prints a kernel's standard deviation for fgt1d kde: the number alone.\n"
    FILE_AND_COLUMN
    "\n"
    "What to measure:\n"
    POSITIONS
    WEIGHTS
    "  --rule RULE        one of those below\n"
    "  --period P         the data lie on a circle of length P\n"
    SKIPPING
    "\n"
    RULES
    "\n"
    "Where to write:\n"
    "  --output FILE      write here, replacing FILE only after a successful run\n"
    "  --plot FILE.svg    also draw the density that this bandwidth gives\n"
    "\n"
    "How to compute:\n"
    "  --tolerance T      that of the plot; the bandwidth does not depend on it\n"
    THREADS
    "\n"
    "How to read FILE, when detection is not enough:\n"
    READING
    ENDING
    "  fgt1d bandwidth weather.csv --x temp --rule sj --skip-missing\n"
    "  fgt1d bandwidth ages.csv --x age --weights people --counts\n";
/* clang-format on */

const char soe_help[] =
    "Usage: fgt1d soe --method NAME --terms N [--reduce] [--output FILE]\n"
    "\n"
    "Writes modes as CSV, such that exp(-x^2/4) ~ Re sum w exp(-t |x|).\n"
    "N counts all terms, and a row stands for a conjugate pair or one real term.\n"
    "The largest error, E_n, goes to standard error.\n"
    "\n"
    "Methods, and their N:\n"
    "  parabola, hyperbola, talbot   2 to 64       quadrature on a contour\n"
    "  stabilized                    2 to 128      the same, with small weights\n"
    "  cf                            2 to 18       Caratheodory-Fejer approximation\n"
    "  minimax                       2 to 18, even the least largest error\n"
    "\n"
    "Options:\n"
    "  --reduce        drop terms by balanced truncation, at the tolerance E_n / 3\n"
    "  --output FILE   write here, replacing FILE only after a successful run\n"
    "\n"
    "Examples:\n"
    "  fgt1d soe --method minimax --terms 12\n"
    "  fgt1d soe --method talbot --terms 20 --reduce\n";

const char info_help[] =
    "Usage: fgt1d info\n"
    "\n"
    "Shows the version, instruction set, threads, CPU quota and topology in use.\n"
    "\n"
    "Example:\n"
    "  FGT1D_ISA=generic OMP_NUM_THREADS=4 fgt1d info\n";
