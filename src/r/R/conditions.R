# Errors and warnings, as conditions with classes.

# The outermost call of this package, which is the one that the user wrote.
users_call <- function() {
    for (frame in seq_len(sys.nframe())) {
        if (identical(environment(sys.function(frame)), topenv())) return(sys.call(frame))
    }
}

condition <- function(kind, type, message, fields) {
    classes <- c(paste0("fgt1d_", c(paste0(kind, "_"), ""), type), type, "condition")
    structure(c(list(message = message, call = users_call()), fields), class = classes)
}

# The message starts with the argument's name, and the index if there is one.
fail <- function(argument, ..., kind = "argument", index = NA_real_) {
    subject <- if (is.na(index)) argument else sprintf("%s[%.0f]", argument, index)
    message <- paste0(if (nzchar(argument)) paste0("'", subject, "' "), ...)
    stop(condition(kind, "error", message, list(argument = argument, index = index)))
}

warn <- function(kind, ..., fields = list()) {
    warning(condition(kind, "warning", paste0(...), fields))
}

# Passes on what a C routine gave, unless it failed. `...` gives R's names for C's arguments, and
# `rows` the user's row for each sample, if some were left out.
checked <- function(result, ..., rows = NULL) {
    if (!inherits(result, "fgt1d_failure")) return(result)
    renamed <- c(..., samples = "x", n_samples = "x", lower = "bounds", upper = "bounds")
    argument <- result$argument
    complaint <- if (nzchar(argument)) sub("^[^ ]+ ", "", result$message) else result$message
    if (argument %in% names(renamed)) argument <- renamed[[argument]]
    # These are values of fgt1d_status.
    kind <- switch(as.character(result$status),
        "3" = "not_finite", "7" = "unsupported", "8" = "memory", "9" = "data", "argument"
    )
    index <- if (is.null(rows) || is.na(result$index)) result$index else rows[result$index]
    fail(argument, complaint, kind = kind, index = as.double(index))
}
