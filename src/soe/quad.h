/* IEEE binary128, from the compiler and libm. Double does not suffice: the singular values that
 * decide a sum lie below 1e-16 of the largest. It also rounds alike on every CPU. */
#ifndef FGT1D_SOE_QUAD_H
#define FGT1D_SOE_QUAD_H

#include <float.h>
#include <math.h>

#if LDBL_MANT_DIG == 113
typedef long double quad;
typedef long double _Complex cquad;
#define QUAD(function) function##l
#else
__extension__ typedef __float128 quad;
__extension__ typedef _Complex float __attribute__((mode(TC))) cquad;
#define QUAD(function) function##f128
/* glibc has these for every compiler, but declares them only for some. */
quad acosf128(quad), acoshf128(quad), erfcf128(quad), expf128(quad), rintf128(quad), sqrtf128(quad);
void sincosf128(quad, quad *, quad *);
#endif

#define QUAD_EPSILON ((quad)0x1p-112)
#define QUAD_PI QUAD(acos)(-1)

static inline quad quad_abs(quad a) { return a < 0 ? -a : a; }
static inline quad quad_max(quad a, quad b) { return a > b ? a : b; }
static inline quad quad_sqrt(quad a) { return QUAD(sqrt)(a); }

static inline quad re(cquad z) { return __real__ z; }
static inline quad im(cquad z) { return __imag__ z; }

static inline cquad cquad_of(quad real, quad imaginary) {
    cquad z = real;
    __imag__ z = imaginary;
    return z;
}

static inline cquad cquad_conj(cquad z) { return cquad_of(re(z), -im(z)); }
static inline quad cquad_norm(cquad z) { return re(z) * re(z) + im(z) * im(z); }
static inline quad cquad_abs(cquad z) { return quad_sqrt(cquad_norm(z)); }

/* The compilers' own divisions round differently from one another. */
static inline cquad cquad_divide(cquad a, cquad b) {
    return a * cquad_conj(b) * (1 / cquad_norm(b));
}

static inline cquad cquad_exp(cquad z) {
    quad size = QUAD(exp)(re(z)), sine, cosine;
    QUAD(sincos)(im(z), &sine, &cosine);
    return cquad_of(size * cosine, size * sine);
}

/* The principal root. */
static inline cquad cquad_sqrt(cquad z) {
    quad larger = quad_sqrt((cquad_abs(z) + quad_abs(re(z))) / 2);
    if (larger == 0) return 0;
    if (re(z) >= 0) return cquad_of(larger, im(z) / (2 * larger));
    return cquad_of(quad_abs(im(z)) / (2 * larger), im(z) < 0 ? -larger : larger);
}

#endif
