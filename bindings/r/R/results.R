# The results of the other operations, and the methods that they share.

as_summary <- function(summary, text) structure(summary, text = text, class = "predsub_summary")

print.predsub_summary <- function(x, ...) {
  cat(attr(x, "text"))
  cat(sprintf("Note: %s\n", in_keywords(unlist(x$warnings))), sep = "")
  invisible(x)
}

# Draws with some default arguments, which the caller's replace.
plot_with <- function(defaults, ..., draw = graphics::plot) {
  given <- list(...)
  replaced <- nzchar(names(defaults)) & names(defaults) %in% names(given)
  do.call(draw, c(defaults[!replaced], given))
}

# A table of vertices with the most changed first.
by_score <- function(table) {
  table <- table[order(-table$score), ]
  rownames(table) <- NULL
  table
}

predsub_test <- function(a, b, ..., seed = NULL) {
  result <- execute("test", list(a, b), list(...), seed)
  summary <- result$summary
  tables <- as_tables(result)
  tables[[1]] <- by_score(tables[[1]])
  structure(list(
    statistic = c(T = summary$statistic),
    parameter = c(dim = summary$dim, replicates = summary$replicates),
    p.value = summary$p_value,
    estimate = c("effect size" = summary$effect_size, scale = summary$scale),
    alternative = paste("P1 is not", if (is.null(summary$scale)) "P2" else "a multiple of P2"),
    method = sprintf("Two-sample test of networks (%s, %s null)", summary$method, summary$null),
    data.name = paste(deparse1(substitute(a), nlines = 1), "and",
                      deparse1(substitute(b), nlines = 1)),
    vertices = by_score(as_table(result)), null.sample = summary$null_sample, summary = summary,
    text = result$text, tables = tables
  ), class = c("predsub_test", "htest"))
}

# The usual form has no place for a warning.
print.predsub_test <- function(x, ...) {
  NextMethod()
  cat(strwrap(x$summary$verdict), sep = "\n")
  invisible(x)
}

summary.predsub_test <- function(object, ...) as_summary(object$summary, object$text)

as.data.frame.predsub_test <- function(x, ...) as.data.frame(x$vertices, ...)

plot.predsub_test <- function(x, ...) {
  plot_with(list(x$null.sample,
    breaks = 30, xlim = range(x$null.sample, x$statistic), ylab = "replicates",
    xlab = "the statistic if nothing differed, and as observed",
    main = paste("p =", signif(x$p.value, 3), if (isFALSE(x$summary$trusted)) "(not to be trusted)")
  ), ..., draw = graphics::hist)
  graphics::abline(v = x$statistic, col = 2, lwd = 2)
  invisible(x)
}

predsub_run <- function(operation, ..., seed = NULL) {
  arguments <- list(...)
  named <- seq_along(arguments) %in% which(nzchar(names(arguments)))
  result <- execute(operation, arguments[!named], arguments[named], seed)
  edges <- if (result$is_graph) {
    matrix(result$names[.Call(C_graph_edges, result$graph) + 1], ncol = 2)
  }
  parts <- list(
    table = as_table(result), edges = edges, summary = result$summary, text = result$text
  )
  if (!is.null(result$second)) parts$second <- as_frame(result$second)
  parts$tables <- as_tables(result)
  structure(parts, model = keep_model(result$model), class = "predsub_result")
}

predsub_generate <- function(model = NULL, ..., seed = NULL) {
  # As an option, `model` names a family of random graphs.
  if (is.null(model)) {
    predsub_run("generate", ..., seed = seed)
  } else if (is_path(model) && model %in% c("auto", "paper", "rdpg", "blocks")) {
    predsub_run("generate", model = model, ..., seed = seed)
  } else {
    predsub_run("generate", model, ..., seed = seed)
  }
}

predsub_convert <- function(x, out, ...) {
  if (!is_path(out)) stop("`out` must be the path of a file", call. = FALSE)
  execute("convert", list(x), list(...), seed = 1, out = out)
  invisible(out)
}

print.predsub_result <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

summary.predsub_result <- function(object, ...) as_summary(object$summary, object$text)

as.data.frame.predsub_result <- function(x, ...) as.data.frame(x$table, ...)

plot_points <- function(table, groups, ..., default_colours = 1) {
  groups <- factor(groups)
  plot_with(list(table$x1, if (is.null(table$x2)) 0 * table$x1 else table$x2,
    pch = 20, xlab = "x1", ylab = "x2",
    col = if (length(groups) > 0) as.integer(groups) + 1 else default_colours
  ), ...)
  if (length(groups) > 0 && !"col" %in% names(list(...))) {
    graphics::legend("topright", levels(groups), col = seq_len(nlevels(groups)) + 1, pch = 20)
  }
}

plot.predsub_result <- function(x, ..., table = NULL) {
  if (!is.null(table)) {
    plot_edges(x, table, ...)
  } else if (!is.null(x$second$trend)) {
    plot_trend(x, ...)
  } else if (!is.null(x$table$step)) {
    plot_series(x, ...)
  } else if (!is.null(x$second$group)) {
    plot_points(x$second, x$second$group, ...)
  } else if (!is.null(x$table[["x1"]])) {
    plot_points(x$table, x$table$block, ...)
  } else if (!is.null(x$table$predicted)) {
    plot_predictions(x$table, ...)
  } else if (!is.null(x$table$target)) {
    title <- intersect(c("probability", "score", "similarity"), names(x$table))[1]
    plot_with(list(x$table[[title]], breaks = 40, xlab = title, ylab = "pairs", main = ""), ...,
      draw = graphics::hist
    )
  } else {
    stop("this result has no picture of its own; plot `as.data.frame(x)`", call. = FALSE)
  }
  invisible(x)
}
