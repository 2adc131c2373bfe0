library(predsub)

# The matrix that was read, from an embedding of full rank.
as_read <- function(graph, size, ...) {
  x <- suppressMessages(predsub_embed(graph, size, ...))
  round(unclass(x)[, ] %*% (attr(x, "signs") * t(unclass(x)[, ])), 9)
}
fails_with <- function(call, text) {
  grepl(text, tryCatch(call, error = conditionMessage), fixed = TRUE)
}

edges <- data.frame(
  from = c("a", "b", "a", "c", "d"), to = c("b", "c", "c", "d", "e"), weight = c(20, 3, 1, 4, 5)
)
graph <- igraph::graph_from_data_frame(edges, FALSE)
right <- as.matrix(igraph::as_adjacency_matrix(graph, attr = "weight"))
counts <- xtabs(weight ~ from + to, edges)
forms <- list(
  edges[c(3, 1, 2)], cbind(id = 1:5, edges), cbind(edges, note = "x"), rbind(edges, edges)[6:10, ],
  transform(edges, weight = factor(weight), from = factor(from)),
  rbind(edges, data.frame(from = "f", to = NA, weight = 1)),
  as.data.frame(right), as.data.frame(right)[5:1], data.frame(X = rownames(right), right),
  counts, as.data.frame(counts), structure(edges, class = c("tbl_df", "tbl", "data.frame"))
)
for (form in forms) {
  stopifnot(isTRUE(all.equal(as_read(form, 5, weighted = TRUE), right)))
}

names_of <- function(graph) rownames(suppressMessages(predsub_embed(graph, 1)))
long <- 1e15 + 1:3
stopifnot(
  identical(names_of(data.frame(long[1:2], long[2:3])), paste0("100000000000000", 1:3)),
  identical(names_of(data.frame(a = c(1e5, 2), b = c("2", "100000"))), c("2", "100000")),
  identical(names_of(data.frame(u = 1:3, v = 2:4, w = 1)), as.character(1:4)),
  identical(names_of(rbind(1:4, 2:5)), as.character(1:5))
)

dated <- cbind(edges, day = as.Date("2024-01-30") + 0:4)
stopifnot(identical(rownames(as_read(dated, 2, window = "..2024-02")), c("a", "b", "c")))

order <- c(3, 5, 1, 2, 4)
unnamed <- lapply(list(graph, igraph::permute(graph, order)), function(each) {
  igraph::delete_vertex_attr(igraph::set_vertex_attr(each, "label", value = igraph::V(each)$name),
                             "name")
})
for (pair in list(unnamed, list(as.data.frame(right), as.data.frame(right[order, order])))) {
  stopifnot(suppressMessages(predsub_test(pair[[1]], pair[[2]]))$statistic == 0)
}

incidence <- matrix(c(1, 0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0), 5,
                    dimnames = list(paste0("p", 1:5), paste0("e", 1:3)))
forms <- list(
  incidence, unname(incidence), as.data.frame(incidence), Matrix::Matrix(incidence, sparse = TRUE),
  igraph::graph_from_incidence_matrix(incidence)
)
for (form in forms) {
  x <- suppressMessages(predsub_embed(form, 3, bipartite = TRUE, model = TRUE))
  left <- attr(x, "side") == "left"
  stopifnot(max(abs(x[left, ] %*% t(x[!left, ]) - incidence)) < 1e-9)
}
pairs <- structure(data.frame(a = "p1", b = "e3"), class = c("tbl_df", "tbl", "data.frame"))
stopifnot(
  abs(predsub_run("links", x, pairs)$table$score - 1) < 1e-9,
  fails_with(predsub_embed(incidence, 1), "`bipartite`"),
  fails_with(predsub_embed(unname(incidence), 1), "`bipartite`"),
  fails_with(predsub_embed(as.data.frame(incidence), 1), "`bipartite`")
)
