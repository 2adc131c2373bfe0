library(predsub)
quietly <- suppressMessages
fails_with <- function(call, text) {
  grepl(text, tryCatch(call, error = conditionMessage), fixed = TRUE)
}

# Communities and maps of a table of edges are in the order of igraph's vertices.
club <- igraph::make_graph("Zachary")
edges <- igraph::as_data_frame(club)
named <- matrix(paste0("v", as.matrix(edges)), ncol = 2)
for (pair in list(
  list(edges, igraph::graph_from_data_frame(edges, FALSE)),
  list(named, igraph::graph_from_edgelist(named, FALSE))
)) {
  found <- quietly(predsub_cluster(pair[[1]], seed = 1))
  stopifnot(
    identical(found$names, igraph::V(pair[[2]])$name), found$modularity > 0.3,
    isTRUE(all.equal(igraph::modularity(pair[[2]], igraph::membership(found)), found$modularity)),
    identical(rownames(quietly(predsub_layout(pair[[1]]))), found$names),
    identical(igraph::V(quietly(predsub_to_igraph(pair[[1]])))$name, found$names)
  )
}

# A matrix of tiny weights is not taken for symmetric.
arcs <- matrix(0, 4, 4)
arcs[cbind(1:4, c(2:4, 1))] <- 1e-15
for (form in list(arcs, as.table(arcs), Matrix::sparseMatrix(1:4, c(2:4, 1), x = 1e-15))) {
  x <- quietly(predsub_embed(form, 1, directed = TRUE, weighted = TRUE))
  stopifnot(attr(x, "summary")$edges == 4)
}

# A model says how its edges are read, unless the caller does.
x <- quietly(predsub_embed(cbind(edges, weight = 2), 2, weighted = TRUE, model = TRUE))
newcomer <- data.frame(from = 99, to = 1, weight = 2)
stopifnot(
  nrow(predict(x, newcomer)) == 1,
  fails_with(quietly(predict(x, newcomer, weighted = FALSE)), "read in the same way"),
  fails_with(predict(x, newcomer, directed = TRUE), "read in the same way")
)

# Every attribute comes in.
igraph::vertex_attr(club)$half <- factor(ifelse(seq_len(34) <= 17, "low", "high"))
igraph::V(club)$odd <- as.list(seq_len(34))
igraph::E(club)$cost <- seq_len(78)
igraph::edge_attr(club)$date <- as.Date("2024-01-01") + seq_len(78)
club$layout <- matrix(0, 34, 2)
found <- quietly(predsub_cluster(club, by = "half", seed = 1))
x <- quietly(predsub_embed(club, 1, weighted = TRUE, columns = "weight=cost"))
costs <- as.matrix(igraph::as_adjacency_matrix(club, attr = "cost"))
stopifnot(
  setequal(found$tables$composition$label, c("low", "high")),
  identical(names(found$tables)[1], "vertices"), sum(found$tables$communities$size) == 34,
  isTRUE(all.equal(attr(x, "eigenvalues"), eigen(costs)$values[1])),
  identical(quietly(predsub_track(club, every = "month"))$table$edges, c(30, 29, 19))
)

# Any graph goes back with a result, and a file with its attributes.
back <- predsub_to_igraph(club, found)
stopifnot(
  identical(igraph::V(back)$group, found$table$group), identical(igraph::E(back)$cost, 1:78),
  identical(igraph::V(predsub_to_igraph(club, x))$x1, as.vector(x))
)
path <- tempfile(fileext = ".graphml")
quietly(predsub_convert(club, path))
back <- quietly(predsub_to_igraph(path))
stopifnot(
  identical(igraph::as_edgelist(back, FALSE), igraph::as_edgelist(club, FALSE)),
  all(igraph::V(back)$half == igraph::V(club)$half), all(igraph::E(back)$cost == 1:78)
)

# Labels are a data frame, a vector or an earlier result.
halves <- data.frame(name = 34:1, half = rep(c("high", "low"), each = 17))
for (labels in list(halves, stats::setNames(halves$half, halves$name))) {
  table <- quietly(predsub_cluster(edges, labels = labels, seed = 1))$tables$vertices
  stopifnot(all(table[[4]] == ifelse(as.numeric(table$name) <= 17, "low", "high")))
}
again <- quietly(predsub_cluster(edges, labels = found, seed = 1))
stopifnot(all(again$tables$composition$share == 1))

# Keeping the edges leaves room for the other tables.
series <- quietly(predsub_track(list(a = club, b = club), keep_edges = TRUE, out_vertices = TRUE))
stopifnot(nrow(series$tables$kept_edges) == 156, identical(series$second, series$tables$vertices))
