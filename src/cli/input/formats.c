#include "input/formats.h"

#include "input/elements.h"
#include "input/encoding.h"
#include "input/message.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define PIPED(tool) "; pipe it through " tool " and name the file -"
#define BY_PANDAS(reader) "; convert it with pandas." reader "(FILE).to_csv(\"data.csv\")"
#define BY_NUMPY(reader) "; load an array with " reader " and save it with numpy.save"
#define BY_R(reader) "; in R, open it with " reader " and save it with write.csv"
#define AS_CSV "; save the data as CSV or .npy"

/* A magic stands at the file's start, unless it has an offset. An extension counts only for a file
 * that is binary and has no known magic. */
static const struct {
    const char *magic, *extension, *what;
    size_t offset;
} foreign_formats[] = {
    {GZIP_MAGIC, NULL, "compressed with gzip twice" PIPED("zcat"), 0},
    {"BZh", ".bz2", "compressed with bzip2" PIPED("bzcat"), 0},
    {"\x28\xb5\x2f\xfd", ".zst", "compressed with zstd" PIPED("zstdcat"), 0},
    {"\3757zXZ", ".xz", "compressed with xz" PIPED("xzcat"), 0},
    {NULL, ".lzma", "compressed with lzma" PIPED("xzcat"), 0},
    {"\x04\x22\x4d\x18", ".lz4", "compressed with lz4" PIPED("lz4cat"), 0},
    {"\x1f\x9d", ".Z", "compressed with compress" PIPED("zcat"), 0},
    {"PK\x03\x04", NULL,
     "a zip archive (.zip, .xlsx, .ods or .npz); unzip it, or save the data as CSV or .npy", 0},
    {"7z\xbc\xaf", ".7z", "a 7-Zip archive; extract the table first", 0},
    {"Rar!\x1a", ".rar", "a RAR archive; extract the table first", 0},
    {"ustar", ".tar", "a tar archive; extract the table first, with tar -xf", 257},
    {"\xd0\xcf\x11\xe0", ".xls", "an .xls workbook; save the sheet as CSV", 0},
    {"PAR1", ".parquet", "a Parquet file" BY_PANDAS("read_parquet"), 0},
    {"ARROW1", ".feather", "a Feather (Arrow) file" BY_PANDAS("read_feather"), 0},
    {"FEA1", ".arrow", "a Feather (Arrow) file" BY_PANDAS("read_feather"), 0},
    {NULL, ".orc", "an ORC file" BY_PANDAS("read_orc"), 0},
    {"Obj\x01", ".avro", "an Avro file" AS_CSV, 0},
    {"\x80\x02", ".pkl", "a Python pickle; load it in Python and save it as CSV or .npy", 0},
    {"\x80\x03", ".pickle", "a Python pickle; load it in Python and save it as CSV or .npy", 0},
    {"\x80\x04", NULL, "a Python pickle; load it in Python and save it as CSV or .npy", 0},
    {"\x80\x05", NULL, "a Python pickle; load it in Python and save it as CSV or .npy", 0},
    {"MATLAB ", ".mat", "a MATLAB .mat file; in MATLAB, save it as CSV with writematrix", 0},
    {"\x89HDF", ".h5", "an HDF5 or netCDF-4 file" BY_NUMPY("h5py"), 0},
    {"CDF\x01", ".nc", "a netCDF file" BY_NUMPY("xarray"), 0},
    {"CDF\x02", NULL, "a netCDF file" BY_NUMPY("xarray"), 0},
    {"GRIB", ".grib", "a GRIB file" AS_CSV, 0},
    {"SIMPLE  =", ".fits", "a FITS file" BY_NUMPY("astropy.io.fits"), 0},
    {NULL, ".root", "a ROOT file" BY_NUMPY("uproot"), 0},
    {"RDX", ".rdata", "an R workspace (.RData)" BY_R("load"), 0},
    {NULL, ".rds", "an R object (.rds)" BY_R("readRDS"), 0},
    {"<stata_dta>", ".dta", "a Stata file" BY_PANDAS("read_stata"), 0},
    {"$FL2", ".sav", "an SPSS file" BY_PANDAS("read_spss"), 0},
    {NULL, ".sas7bdat", "a SAS file" BY_PANDAS("read_sas"), 0},
    {"SQLite format 3", NULL, "an SQLite database; export a table with sqlite3 -csv -header", 0},
    {"%PDF-", NULL, "a PDF document" AS_CSV, 0},
    {"\x89PNG", NULL, "a PNG image" AS_CSV, 0},
    {"\xff\xd8\xff", NULL, "a JPEG image" AS_CSV, 0},
};
enum { N_FOREIGN_FORMATS = sizeof foreign_formats / sizeof *foreign_formats };

/* So much of a file tells text from raw values, with little chance of a mistake. */
enum { GLANCE_BYTES = 256 };

static bool ends_with(const char *path, size_t length, const char *end) {
    return length >= strlen(end) && strncasecmp(path + length - strlen(end), end, strlen(end)) == 0;
}

/* Looks before any ".gz". */
static bool has_extension(const char *path, const char *extension) {
    size_t length = strlen(path);
    return ends_with(path, length - (ends_with(path, length, ".gz") ? strlen(".gz") : 0),
                     extension);
}

static bool has_untyped_extension(const char *path) {
    return has_extension(path, ".bin") || has_extension(path, ".raw");
}

bool may_be_raw(const input_request *request) {
    const char *path = request->path;
    return !ends_with(path, strlen(path), ".gz") &&
           (request->format == FORMAT_F64 || has_extension(path, ".f64") ||
            has_untyped_extension(path));
}

static bool starts_as_text(const byte_stream *stream) {
    for (const char *c = stream->next; c < stream->end && c < stream->next + GLANCE_BYTES; c++)
        if (!isprint((unsigned char)*c) && !isspace((unsigned char)*c)) return false;
    return true;
}

static size_t count_between(const double *values, size_t count, double least, double most) {
    size_t between = 0;
    for (size_t i = 0; i < count; i++)
        between += fabs(values[i]) >= least && fabs(values[i]) <= most;
    return between;
}

/* Other bytes, taken as doubles, mostly have exponents that no measurement has. Pairs of floats do
 * not, but the lower half of a true double is a float of everyday size only once in six. */
static bool starts_as_float64(const byte_stream *stream) {
    enum { FEWEST_TO_TELL = 8 };
    double whole[GLANCE_BYTES / 8], halves[GLANCE_BYTES / 8];
    size_t bytes = stream_available(stream),
           count = (bytes < GLANCE_BYTES ? bytes : GLANCE_BYTES) / 8;
    load_elements((array_shape){.kind = 'f', .item_bytes = 8}, stream->next, 8, count, whole);
    load_elements((array_shape){.kind = 'f', .item_bytes = 4}, stream->next, 8, count, halves);
    return bytes % 8 == 0 && count_between(whole, count, DBL_TRUE_MIN, 1e-100) == 0 &&
           count_between(whole, count, 1e100, DBL_MAX) == 0 &&
           (count < FEWEST_TO_TELL || count_between(halves, count, 1e-6, 1e7) < count);
}

/* A magic of letters could be a column's name, so that also takes a byte that no text has. */
static bool has_magic(const byte_stream *stream, const char *magic, size_t offset) {
    size_t length = strlen(magic);
    if (stream_available(stream) < offset + length ||
        memcmp(stream->next + offset, magic, length) != 0)
        return false;
    for (const char *c = stream->next; c < stream->end; c++)
        if ((unsigned char)*c < '\t' || (*c > '\r' && *c < '\x1a')) return true;
    return !is_utf8(magic, length);
}

static input_format detect_format(const byte_stream *stream, const char *path) {
    if (stream_starts_with(stream, NPY_MAGIC, strlen(NPY_MAGIC)) || has_extension(path, ".npy"))
        return FORMAT_NPY;
    if (has_extension(path, ".f64")) return FORMAT_F64;
    if (!has_untyped_extension(path) || starts_as_text(stream)) return FORMAT_TEXT;
    if (starts_as_float64(stream))
        print_message("%s: read as raw little-endian float64", stream->name);
    else
        print_message("warning: %s: read as raw little-endian float64, which it hardly looks like; "
                      "save other types as .npy",
                      stream->name);
    return FORMAT_F64;
}

bool choose_format(const input_request *request, const byte_stream *stream, input_format *format) {
    *format = request->format ? request->format : detect_format(stream, request->path);
    for (int i = 0; i < N_FOREIGN_FORMATS && *format != FORMAT_F64; i++)
        if (foreign_formats[i].magic &&
            has_magic(stream, foreign_formats[i].magic, foreign_formats[i].offset))
            return FAIL("%s is %s", stream->name, foreign_formats[i].what);
    return true;
}

/* Fixed-width exports pad the end of a cell with zero bytes. Any others mean binary data. */
static bool has_stray_zeros(const byte_stream *stream) {
    const char *c = stream->next, *end = stream->end;
    while ((c = memchr(c, '\0', (size_t)(end - c))) != NULL) {
        if (c == stream->next) return true;
        while (c < end && *c == '\0') c++;
        if (c == end ? stream->finished : !strchr(",;|\" \t\r\n", *c)) return true;
    }
    return false;
}

bool check_is_text(const input_request *request, const byte_stream *stream) {
    if (!has_stray_zeros(stream)) return true;
    for (int i = 0; i < N_FOREIGN_FORMATS; i++)
        if (foreign_formats[i].extension &&
            has_extension(request->path, foreign_formats[i].extension))
            return FAIL("%s is, by its name, %s", stream->name, foreign_formats[i].what);
    if (!starts_as_float64(stream))
        return FAIL("%s holds zero bytes, so it is not text" AS_CSV, stream->name);
    return FAIL("%s holds zero bytes, so it is not text; if it is raw float64, give %sformat f64",
                stream->name, request->flag_prefix);
}
