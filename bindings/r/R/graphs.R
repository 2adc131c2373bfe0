# Passes R's graphs, matrices and tables to the library's reader. The reader decides what a table
# means. This file only tells it what the thing was.

# An attribute may be a list. Its items become a vector if each is one value, a matrix if all are
# numbers of one length, and otherwise their text.
as_attribute <- function(values) {
  if (!is.list(values) || is.object(values)) {
    return(values)
  }
  values[lengths(values) == 0] <- NA
  sizes <- unique(lengths(values))
  if (identical(sizes, 1L) && all(vapply(values, is.atomic, NA))) {
    unlist(values)
  } else if (length(sizes) == 1 && all(vapply(values, is.numeric, NA))) {
    do.call(rbind, lapply(values, as.vector))
  } else {
    vapply(values, function(value) paste(format(value), collapse = ", "), "")
  }
}

set_igraph <- function(reader, graph) {
  vertices <- lapply(igraph::vertex_attr(graph), as_attribute)
  if (!is.null(vertices[["name"]])) vertices[["name"]] <- as_names(vertices[["name"]])
  edges <- lapply(igraph::edge_attr(graph), as_attribute)
  # A layout, or a function, is no value that a file could hold.
  whole <- Filter(function(value) is.atomic(value) && length(value) == 1, igraph::graph_attr(graph))
  ends <- matrix(as.integer(igraph::as_edgelist(graph, names = FALSE)) - 1L, ncol = 2)
  .Call(
    C_set_graph, reader, igraph::vcount(graph), ends, igraph::is_directed(graph),
    lapply(list(vertices, edges, whole), new_table)
  )
}

# Passes a sparse matrix, or a contingency table. Matrix::Matrix() is avoided, as it takes a matrix
# for symmetric if its entries are all tiny.
set_matrix <- function(reader, x) {
  names <- lapply(list(rownames(x), colnames(x)), function(each) if (!is.null(each)) as_names(each))
  if (methods::is(x, "Matrix")) {
    x <- methods::as(methods::as(methods::as(x, "generalMatrix"), "dMatrix"), "CsparseMatrix")
    places <- cbind(x@i, rep.int(seq_len(ncol(x)) - 1L, diff(x@p)))
    values <- x@x
  } else {
    places <- which(x != 0 | is.na(x), arr.ind = TRUE, useNames = FALSE) - 1L
    values <- as.double(x[places + 1L])
  }
  .Call(C_set_matrix, reader, dim(x), places, values, names[[1]], names[[2]])
}

# V1, V2 and so on are what R calls columns that have no titles.
set_frame <- function(reader, x) {
  titled <- !identical(names(x), paste0("V", seq_along(x)))
  rows <- if (titled && .row_names_info(x) > 0) attr(x, "row.names")
  titles <- if (titled) names(x) else character(ncol(x))
  .Call(C_set_frame, reader, frame_table(x, titles), "frame", rows)
}

# A matrix of numbers without titles goes whole, and any other column by column.
array_table <- function(x) {
  if (is.null(colnames(x)) && !is.character(x) && ncol(x) > 0) {
    return(new_table(list(x), ""))
  }
  titles <- if (is.null(colnames(x))) character(ncol(x)) else as_names(colnames(x))
  new_table(lapply(seq_len(ncol(x)), function(k) x[, k]), titles)
}

set_array <- function(reader, x) {
  rows <- if (!is.null(rownames(x))) as_names(rownames(x))
  # Two long rows are the sources and the targets. The reader has this rule too, for numbers.
  if (is.character(x) && nrow(x) == 2 && ncol(x) > 3) {
    return(set_array(reader, t(x)))
  }
  .Call(C_set_frame, reader, array_table(x), "array", rows)
}

set_source <- function(reader, x) {
  if (inherits(x, "igraph")) {
    set_igraph(reader, x)
  } else if (methods::is(x, "Matrix") || (is.matrix(x) && is.table(x))) {
    set_matrix(reader, x)
  } else if (is.matrix(x)) {
    set_array(reader, x)
  } else if (is.data.frame(x)) {
    set_frame(reader, x)
  } else if (length(dim(x)) == 3) {
    stop("this array is a stack of matrices; give one of them, or read them all with ",
      "predsub_compare or predsub_track",
      call. = FALSE
    )
  } else {
    stop("a graph is an igraph graph, a matrix, a table of edges or a path", call. = FALSE)
  }
}
