# Passes R's graphs, matrices and tables to the library's reader. The reader decides what a table's
# columns mean. This file only tells it what follows from their types.

as_names <- function(x) {
  if (anyNA(x)) stop("a vertex name is NA", call. = FALSE)
  as_text(x)
}

# Whole numbers keep every digit, and NA becomes empty text.
as_text <- function(x) {
  text <- if (inherits(x, "POSIXt")) {
    format(x, "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC")
  } else if (is.numeric(x) && !is.object(x)) {
    sprintf(ifelse(is.finite(x) & x == round(x), "%.0f", "%.15g"), as.double(x))
  } else {
    as.character(x)
  }
  replace(text, is.na(x), "")
}

# Factors, dates and 64-bit integers are passed as text, as their underlying numbers would mislead.
as_column <- function(x) {
  plain <- (is.numeric(x) || is.logical(x)) && (!is.object(x) || identical(class(x), "AsIs"))
  if (plain) as.double(x) else as_text(x)
}

set_igraph <- function(reader, graph, reading) {
  present <- igraph::vertex_attr_names(graph)
  identifying <- c("name", "label", "Label", "id", "type", "bipartite", reading$names)
  titles <- intersect(identifying, present)
  attributes <- lapply(titles, function(title) {
    values <- igraph::vertex_attr(graph, title)
    if (title == "name") as_names(values) else as_text(values)
  })
  weights <- igraph::edge_attr(graph, "weight")
  if (!is.null(weights)) {
    weights <- suppressWarnings(as.double(if (is.factor(weights)) as.vector(weights) else weights))
  }
  ends <- matrix(as.integer(igraph::as_edgelist(graph, names = FALSE)) - 1L, ncol = 2)
  native(
    C_set_edges, reader, igraph::vcount(graph), ends, weights, attributes, titles,
    igraph::is_directed(graph)
  )
}

set_matrix <- function(reader, x) {
  names <- lapply(list(rownames(x), colnames(x)), function(each) if (!is.null(each)) as_names(each))
  if (!methods::is(x, "Matrix")) x <- matrix(as.double(x), nrow(x))
  x <- methods::as(Matrix::Matrix(x, sparse = TRUE, doDiag = FALSE), "dMatrix")
  x <- methods::as(methods::as(x, "generalMatrix"), "CsparseMatrix")
  if (any(is.infinite(x@x))) stop("the matrix has entries that are not finite", call. = FALSE)
  places <- cbind(x@i, rep.int(seq_len(ncol(x)) - 1L, diff(x@p)))
  native(C_set_matrix, reader, dim(x), places, x@x, names[[1]], names[[2]])
}

# Passes a data frame. Its row names become a first column only if it may be an adjacency matrix.
set_table <- function(reader, x, reading) {
  titles <- names(x)
  if (identical(titles, paste0("V", seq_along(x)))) titles[] <- ""
  columns <- lapply(x, as_column)
  if (any(lengths(columns) != nrow(x))) stop("a column holds a matrix or a table", call. = FALSE)
  rows <- attr(x, "row.names")
  named <- is.character(rows) && all(vapply(columns, is.double, NA)) && all(nzchar(titles))
  if (is.null(reading$columns) && (named || (nrow(x) <= 2 * ncol(x) && any(rows %in% titles)))) {
    columns <- c(list(as_text(rows)), columns)
    titles <- c("", titles)
  }
  native(C_set_table, reader, unname(columns), titles)
}

# Whether a base matrix is an adjacency matrix, and not a list of edges. A row of an edge list has
# at most 5 fields (layer, source, target, weight and time), and is taken to have at most 3 in a
# two-mode graph. A wide matrix of two rows without column names has an edge in each column.
is_adjacency <- function(x, reading) {
  if (is.character(x) || !is.null(reading$columns) || !is.null(reading$format)) {
    return(identical(reading$format, "matrix") && !is.character(x))
  }
  two_mode <- isTRUE(reading$bipartite)
  wide <- all(ncol(x) > ifelse(two_mode, 3, 5), any(nrow(x) != 2, !is.null(colnames(x))))
  binary <- two_mode && all(length(x) > 4, x %in% 0:1)
  any(is.table(x), is.logical(x), all(nrow(x) == ncol(x), nrow(x) > 2), wide, binary)
}

# Whether three columns may be a narrow adjacency matrix. That is so if, in the first 100 rows, the
# first two columns hold only 0 and 1, or are both 0 more than once.
may_be_adjacency <- function(x) {
  top <- x[seq_len(min(nrow(x), 100)), 1:2, drop = FALSE]
  is.numeric(x) && ncol(x) == 3 && nrow(x) > 3 &&
    (all(top %in% 0:1) || sum(top[, 1] == 0 & top[, 2] == 0, na.rm = TRUE) > 1)
}

# Without names or other options, two or three columns are (source, target, weight).
has_ends_first <- function(x, reading) {
  bare <- is.null(dimnames(x)) && all(names(reading) %in% c("weighted", "directed", "labels"))
  bare && ncol(x) %in% 2:3 && !may_be_adjacency(x)
}

# Gives the reader a graph from memory. Returns the reading options, with any that its form implies.
set_source <- function(reader, x, reading) {
  if (inherits(x, "igraph")) {
    set_igraph(reader, x, reading)
  } else if (methods::is(x, "Matrix") || (is.matrix(x) && is_adjacency(x, reading))) {
    set_matrix(reader, x)
  } else if (is.matrix(x)) {
    if (nrow(x) == 2 && ncol(x) > 3) x <- t(x)
    if (has_ends_first(x, reading)) reading$columns <- "1,2"
    set_table(reader, as.data.frame(x), reading)
  } else if (is.data.frame(x)) {
    set_table(reader, x, reading)
  } else {
    stop("a graph is an igraph graph, a matrix, a table of edges or a path", call. = FALSE)
  }
  reading
}
