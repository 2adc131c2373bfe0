# Embeddings, their models, and what is done with those.

# Registers the class with S4, so that the Matrix package's methods treat an embedding as a matrix.
methods::setOldClass(c("predsub_embedding", "matrix"))

# A pointer does not survive saveRDS or the way back from a forked process, so a model also holds
# the bytes of its file.
keep_model <- function(pointer) {
  if (is.null(pointer)) {
    return(NULL)
  }
  path <- tempfile()
  on.exit(unlink(path))
  .Call(C_save_model, pointer, path)
  structure(list(bytes = readBin(path, "raw", file.size(path)), pointer = pointer),
    class = "predsub_model"
  )
}

is_model <- function(x) {
  if (is_path(x)) {
    return(.Call(C_probe_model, x))
  }
  inherits(x, c("predsub_model", "predsub_embedding", "externalptr")) || !is.null(attr(x, "model"))
}

# The library's model for a path, a model or an embedding. It is loaded again from its bytes if the
# pointer is no longer valid.
as_model <- function(x) {
  if (is_path(x)) {
    return(.Call(C_load_model, x))
  }
  model <- if (inherits(x, "predsub_model")) x else attr(x, "model")
  if (is.null(model)) stop("a model is a path, or an embedding with `model = TRUE`", call. = FALSE)
  if (!inherits(model, "predsub_model")) {
    return(model) # a bare pointer
  }
  if (.Call(C_is_alive, model$pointer)) {
    return(model$pointer)
  }
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(model$bytes, path)
  .Call(C_load_model, path)
}

print.predsub_model <- function(x, ...) {
  cat("A PredSub model of", format(length(x$bytes), big.mark = ","), "bytes\n")
  invisible(x)
}

predsub_save_model <- function(embedding, path) {
  invisible(.Call(C_save_model, as_model(embedding), path))
}

as_embedding <- function(result, model = FALSE) {
  positions <- lapply(intersect(c("x", "y"), names(result$columns)), function(name) {
    x <- result$columns[[name]]
    structure(x, dimnames = list(result$names, paste0(name, seq_len(ncol(x)))))
  })
  summary <- result$summary
  structure(do.call(cbind, positions),
    eigenvalues = summary$eigenvalues,
    signs = rep(c(1, -1), c(summary$positive, summary$negative)),
    sampled = result$columns$sampled, side = result$columns$side, summary = summary,
    moved = result$columns$moved, text = result$text, model = if (model) keep_model(result$model),
    class = c("predsub_embedding", "matrix", "array")
  )
}

predsub_embed <- function(graph, dim = "auto", ..., model = FALSE, seed = NULL) {
  as_embedding(execute("embed", list(graph), list(dim = dim, ...), seed), model)
}

predsub_predict <- function(model, edges, ...) {
  as_embedding(execute("predict", list(model, edges), list(...), 1), model = TRUE)
}

predict.predsub_embedding <- function(object, newdata, ...) {
  if (missing(newdata)) object else predsub_predict(object, newdata, ...)
}

predsub_links <- function(model, pairs = NULL, ..., seed = NULL) {
  if (is.null(pairs)) {
    predsub_run("links", model, ..., seed = seed)
  } else {
    predsub_run("links", model, pairs, ..., seed = seed)
  }
}

print.predsub_embedding <- function(x, ...) {
  values <- attr(x, "eigenvalues")
  cat("An embedding of", nrow(x), "vertices, with eigenvalues", signif(utils::head(values, 32), 4),
    if (length(values) > 32) "...",
    fill = TRUE
  )
  print(x[seq_len(min(nrow(x), 6)), , drop = FALSE], ...)
  if (nrow(x) > 6) cat("and", nrow(x) - 6, "more rows\n")
  invisible(x)
}

# The usual summary of a matrix, which prints below the text of the fit.
summary.predsub_embedding <- function(object, ...) {
  columns <- summary(object[, , drop = FALSE], ...)
  structure(columns, text = attr(object, "text"), class = c("predsub_columns", class(columns)))
}

print.predsub_columns <- function(x, ...) {
  cat(attr(x, "text"))
  print(structure(x, text = NULL, class = class(x)[-1]), ...)
  invisible(x)
}

as.data.frame.predsub_embedding <- function(x, ...) {
  side <- attr(x, "side")
  if (length(side) != nrow(x)) {
    return(as.data.frame(x[, , drop = FALSE], ...))
  }
  # The two sides may share names, so those cannot be the names of the rows.
  data.frame(name = rownames(x), side, x[, , drop = FALSE], row.names = NULL)
}

plot.predsub_embedding <- function(x, dims = c(1, 2), ...) {
  dims <- dims[dims <= ncol(x)]
  plot_with(list(x[, dims, drop = length(dims) == 1], pch = 20, ylab = colnames(x)[max(dims)]), ...)
  invisible(x)
}
