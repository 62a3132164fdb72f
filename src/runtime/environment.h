#ifndef FGT1D_RUNTIME_ENVIRONMENT_H
#define FGT1D_RUNTIME_ENVIRONMENT_H

/* Runs action with a static "NAME=value" in the environment, unless the caller has set NAME. Unlike
 * setenv, it is safe while other threads read the environment. For one use in a process. */
void fgt1d_with_default_variable(const char *assignment, void (*action)(void));

#endif
