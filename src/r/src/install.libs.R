# R builds in the package's own folder, which may be in a checkout: leave that as it was.
libs <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(libs, recursive = TRUE, showWarnings = FALSE)
built <- c(paste0("fgt1d", SHLIB_EXT), if (file.exists("symbols.rds")) "symbols.rds")
stopifnot(file.copy(built, libs, overwrite = TRUE), system("cd .. && ./cleanup") == 0)
