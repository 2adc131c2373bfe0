# Communities, in the form that igraph's functions take.

predsub_cluster <- function(graph, groups = "auto", ..., seed = NULL) {
  result <- execute("cluster", list(graph), list(groups = groups, ...), seed)
  result <- in_igraph_order(result, graph)
  summary <- result$summary
  # In igraph every vertex has a community, so each of those in group 0 gets its own.
  membership <- result$columns$group
  membership[membership == 0] <- max(membership) + seq_len(summary$unassigned)
  named <- !inherits(graph, "igraph") || "name" %in% igraph::vertex_attr_names(graph)
  structure(list(
    membership = as.numeric(membership), names = if (named) result$names,
    vcount = length(membership),
    algorithm = "predsub", modularity = summary$modularity,
    confidence = result$columns$confidence, block_matrix = do.call(rbind, summary$block_matrix),
    table = as_table(result), summary = summary, text = result$text, tables = as_tables(result)
  ), class = c("predsub_communities", "communities"))
}

print.predsub_communities <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

summary.predsub_communities <- function(object, ...) as_summary(object$summary, object$text)

as.data.frame.predsub_communities <- function(x, ...) as.data.frame(x$table, ...)

plot.predsub_communities <- function(x, y, ...) {
  if (!missing(y)) {
    return(NextMethod())
  }
  groups <- seq_len(nrow(x$block_matrix))
  edges <- c(0, groups) + 0.5
  plot_with(list(edges, edges, sqrt(t(x$block_matrix)),
    xlab = "to group", ylab = "from group", ylim = rev(range(edges)), axes = FALSE,
    main = "The block matrix"
  ), ..., draw = graphics::image)
  for (side in 1:2) graphics::axis(side, groups)
  invisible(x)
}
