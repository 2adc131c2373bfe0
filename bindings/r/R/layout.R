# A map, in the form that igraph's plot takes as a layout.

predsub_layout <- function(graph, ..., seed = NULL) {
  result <- in_igraph_order(execute("layout", list(graph), list(...), seed), graph)
  matrix(result$columns$x, ncol = 2, dimnames = list(result$names, c("x1", "x2")))
}
