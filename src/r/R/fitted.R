# What a density gives beyond its curve. The first such call fits it, and the rest share that.

# The values of fgt1d_density_function.
density_functions <- c(density = 0L, cdf = 1L, sf = 2L, log = 3L, ppf = 4L, isf = 5L, stderr = 6L)

fitted_model <- function(object, name) {
    model <- attr(object, "model")
    if (!inherits(object, "fgt_density") || typeof(model$handle) != "externalptr") {
        fail(name, "must be a result of fgt_density")
    }
    checked(.Call(C_fit, model$handle, model$x, model$weights, model$bw, model$options))
    model
}

evaluate <- function(model, what, at, name, rows) {
    result <- .Call(C_evaluate, model$handle, density_functions[[what]], at)
    checked(result, arguments = name, rows = rows)
}

predict.fgt_density <- function(object, newdata = object$x, type = "density", se.fit = FALSE, ...) {
    refuse_dots(...)
    types <- c("density", "log", "cdf", "sf")
    type <- types[as_choice(type, "type", types) + 1]
    if (as_flag(se.fit, "se.fit") && type != "density") {
        fail("se.fit", "goes only with type = \"density\"", kind = "unsupported")
    }
    model <- fitted_model(object, "object")
    at <- as_places(newdata, "newdata", model$axis, model$options)
    result <- where_known(at, function(at, rows) {
        lapply(c(fit = type, se.fit = if (se.fit) "stderr"), function(what) {
            values <- evaluate(model, what, at, "newdata", rows)
            if (model$area == 1) return(values)
            if (what == "log") values + log(model$area) else values * model$area
        })
    })
    if (se.fit) result else result$fit
}

quantile.fgt_density <- function(x, probs = seq(0, 1, 0.25), lower.tail = TRUE, names = TRUE, ...) {
    refuse_dots(...)
    probs <- as_doubles(probs, "probs")
    what <- if (as_flag(lower.tail, "lower.tail")) "ppf" else "isf"
    model <- fitted_model(x, "x")
    values <- where_known(probs, function(at, rows) list(evaluate(model, what, at, "probs", rows)))
    values <- values[[1]]
    if (as_flag(names, "names")) {
        names(values) <- ifelse(is.na(probs), "", sprintf("%.7g%%", 100 * probs))
    }
    places_on(model$axis, values, model$options)
}

# Calls find(capacity) until it has had room for all its results, of `size` numbers each.
all_found <- function(size, find) {
    capacity <- 4096 # seldom too few, and a second search costs as much as the first
    found <- checked(find(capacity))
    if (found[1] > capacity) found <- checked(find(found[1]))
    found[1 + seq_len(size * found[1])]
}

fgt_modes <- function(object) {
    model <- fitted_model(object, "object")
    modes <- all_found(1, function(capacity) .Call(C_modes, model$handle, capacity))
    places_on(model$axis, modes, model$options)
}

fgt_hdi <- function(object, mass = 0.95) {
    mass <- as_number(mass, "mass")
    model <- fitted_model(object, "object")
    ends <- matrix(all_found(2, function(capacity) .Call(C_hdi, model$handle, mass, capacity)), 2)
    data.frame(
        lower = places_on(model$axis, ends[1, ], model$options),
        upper = places_on(model$axis, ends[2, ], model$options)
    )
}
