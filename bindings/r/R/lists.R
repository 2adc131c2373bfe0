# Lists of graphs, and the operations that take them.

# Whether the matrices along an axis are all symmetric, which counts 2, and whether each has a
# constant diagonal, which counts 1.
stack_signs <- function(x, axis) {
  x[!is.finite(x)] <- NA
  alike <- function(a, b) {
    all(is.na(a) == is.na(b)) && !any(abs(a - b) > 1e-5 * abs(a), na.rm = TRUE)
  }
  matrices <- asplit(unname(x), axis)
  symmetric <- vapply(matrices, function(each) alike(each, t(each)), NA)
  constant <- vapply(matrices, function(each) alike(diag(each), rep(each[1], nrow(each))), NA)
  2 * all(symmetric) + all(constant)
}

cube_axis <- function(x) {
  first <- stack_signs(x, 1) > stack_signs(x, 3)
  message(
    "took the matrices of the array (", paste(dim(x), collapse = " by "), ") along its ",
    if (first) "first" else "last", " axis; `stack_axis` chooses"
  )
  if (first) 1 else 3
}

# The matrices of an array lie along its last axis, unless the options or the array show otherwise.
# The rules are those for files; see formats/stack-axis.h. Three columns may be a list of edges.
stack_axis <- function(x, reading) {
  asked <- match.arg(reading[["stack_axis"]], c("auto", "first", "last"))
  sides <- dim(x)
  if (asked != "auto") {
    return(c(first = 1, last = 3)[[asked]])
  }
  if (any(isTRUE(reading[["bipartite"]]), is.character(x), sides[2] != sides[3], sides[2] <= 3)) {
    return(3)
  }
  if (sides[1] == sides[2]) cube_axis(x) else 1
}

# The graphs of a list, of a vector of paths or of an array of three dimensions; or else just `x`.
as_graphs <- function(x, reading) {
  if (length(dim(x)) == 3) {
    return(asplit(x, stack_axis(x, reading)))
  }
  several <- !is.object(x) && is.null(dim(x)) && (is.list(x) || length(x) > 1)
  # A list, as in layer = list(1, 2, 3), takes several graphs from the one source.
  parts <- unlist(Filter(is_per_graph, reading)[1], use.names = FALSE)
  if (several) {
    as.list(x)
  } else if (length(parts) > 1) {
    stats::setNames(rep(list(x), length(parts)), as_text(parts))
  } else {
    list(x)
  }
}

# A graph's title is its name in the list, its path, or else its number.
read_graphs <- function(x, reading, operation) {
  sources <- as_graphs(x, reading)
  titles <- vapply(seq_along(sources), function(k) {
    own <- c(names(sources)[k], if (is_path(sources[[k]])) sources[[k]], k)
    as.character(own[nzchar(own)][1])
  }, "")
  graphs <- lapply(seq_along(sources), function(k) {
    read_graph(sources[[k]], options_for_graph(reading, k), operation, length(sources))
  })
  .Call(C_graph_list, graphs, titles)
}

# A file, a data frame or a vector of groups, as a table. `blocks` becomes a column of it.
groups_table <- function(groups, blocks) {
  if (is_path(groups)) {
    return(.Call(C_read_table, groups))
  }
  if (!is.data.frame(groups)) {
    named <- if (is.null(names(groups))) "" else names(groups)
    groups <- stats::setNames(data.frame(named, unname(groups)), c("", "group"))
  }
  if (!is.null(blocks) && length(blocks) != nrow(groups)) {
    stop("`groups` and `blocks` must each have a value for each graph", call. = FALSE)
  }
  if (!is.null(names(blocks)) && all(nzchar(groups[[1]]))) {
    at <- match(as_text(groups[[1]]), names(blocks))
    if (anyNA(at)) stop("`groups` and `blocks` must be named by the same graphs", call. = FALSE)
    blocks <- blocks[at]
  }
  columns <- c(as.list(groups), if (!is.null(blocks)) list(block = blocks))
  new_table(lapply(columns, as_text), names(columns))
}

# Whether `blocks` has a block for each graph, and not titles of the table `groups`.
lists_blocks <- function(blocks, groups) {
  titled <- is.character(blocks) && (is_path(groups) ||
    (is.data.frame(groups) && all(blocks %in% names(groups))))
  length(blocks) > 1 && !titled
}

predsub_compare <- function(graphs, groups, ..., blocks = NULL, seed = NULL) {
  if ("out_graphs" %in% names(list(...)) && !isTRUE(list(...)$out_graphs)) {
    stop("the table of graphs is always among the result's `tables`; leave out `out_graphs`",
      call. = FALSE
    )
  }
  listed <- lists_blocks(blocks, groups)
  unnamed <- is.null(names(groups)) && length(groups) == length(graphs)
  if (listed && unnamed && !is.null(names(blocks))) {
    names(groups) <- names(graphs)
  }
  result <- predsub_run("compare", graphs,
    groups = groups_table(groups, if (listed) blocks), blocks = if (listed) "block" else blocks,
    out_graphs = TRUE, ..., seed = seed
  )
  result$table <- by_score(result$table)
  result$tables[[1]] <- by_score(result$tables[[1]])
  result
}

predsub_track <- function(graphs, ..., seed = NULL) predsub_run("track", graphs, ..., seed = seed)
