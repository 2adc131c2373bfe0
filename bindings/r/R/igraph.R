# Gives graphs and results back to igraph.

has_named_edges <- function(x) {
  is.data.frame(x) || (is.matrix(x) && is.character(x) && ncol(x) == 2)
}

# The rows of a result in the order that igraph gives the vertices of `x`. For a data frame of edges
# that is graph_from_data_frame's, and for a matrix of names graph_from_edgelist's. For anything
# else the two orders are the same.
igraph_order <- function(result, x) {
  columns <- unlist(result$summary$read[[1]]$columns[c("source", "target")])
  shifted <- isTRUE(result$summary$read[[1]]$row_names)
  if (!has_named_edges(x) || length(columns) != 2 || shifted) {
    return(seq_along(result$names))
  }
  ends <- lapply(columns, function(k) as_text(if (is.matrix(x)) x[, k] else x[[k]]))
  if (!is.null(result$columns$side)) {
    keys <- c(paste("left", ends[[1]]), paste("right", ends[[2]]))
    return(order(match(paste(result$columns$side, result$names), keys)))
  }
  order(match(result$names, if (is.matrix(x)) do.call(rbind, ends) else unlist(ends)))
}

# The result with its vertices in that order.
in_igraph_order <- function(result, x) {
  rows <- igraph_order(result, x)
  take <- function(values) if (is.matrix(values)) values[rows, , drop = FALSE] else values[rows]
  result$names <- take(result$names)
  result$columns <- lapply(result$columns, take)
  result$labels <- lapply(result$labels, take)
  result
}

as_igraph <- function(parts) {
  values <- function(columns) {
    lapply(columns, function(x) {
      if (is.matrix(x)) lapply(asplit(x, 1), as.vector) else replace(x, x %in% "", NA)
    })
  }
  graph <- igraph::make_empty_graph(length(parts$vertices$name), parts$directed)
  graph <- igraph::add_edges(graph, t(parts$ends) + 1)
  igraph::vertex_attr(graph) <- values(parts$vertices)
  if (length(parts$edges) > 0) igraph::edge_attr(graph) <- values(parts$edges)
  if (length(parts$whole) > 0) igraph::graph_attr(graph) <- values(parts$whole)
  graph
}

# The table of vertices of any result, with their names.
vertex_table <- function(result) {
  table <- as.data.frame(result)
  if (is.matrix(result) && is.null(table[["name"]])) {
    table <- data.frame(name = rownames(result), table)
  }
  if (is.null(table[["name"]])) stop("this result is not about vertices", call. = FALSE)
  table
}

# For each vertex of an igraph graph, its row of a result's table, or NA.
match_vertices <- function(graph, table, summary) {
  title <- c(summary$matched_by, summary$read[[1]]$names, "name")
  title <- intersect(title, igraph::vertex_attr_names(graph))[1]
  keys <- if (is.na(title)) seq_len(igraph::vcount(graph)) else igraph::vertex_attr(graph, title)
  keys <- as_text(keys)
  types <- igraph::vertex_attr(graph, "type")
  if (identical(keys, table$name)) {
    seq_along(keys)
  } else if (!is.null(table[["side"]]) && is.logical(types)) {
    match(paste(ifelse(types, "right", "left"), keys), paste(table$side, table$name))
  } else {
    match(keys, table$name)
  }
}

predsub_to_igraph <- function(graph, result = NULL, ...) {
  if (!inherits(graph, "igraph")) {
    read <- execute("convert", list(graph), list(...), seed = 1)
    rows <- igraph_order(read, graph)
    graph <- igraph::permute(as_igraph(.Call(C_graph_parts, read$graph)), order(rows))
  }
  if (is.null(result)) {
    return(graph)
  }
  table <- vertex_table(result)
  summary <- if (is.list(result)) result$summary else attr(result, "summary")
  rows <- match_vertices(graph, table, summary)
  if (all(is.na(rows))) stop("the graph has none of the result's vertices", call. = FALSE)
  for (title in setdiff(names(table), "name")) {
    graph <- igraph::set_vertex_attr(graph, title, value = table[[title]][rows])
  }
  graph
}
