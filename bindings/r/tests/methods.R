library(predsub)
grDevices::pdf(NULL)
set.seed(1)

same <- function(a, b) isTRUE(all.equal(unname(a), unname(b), check.attributes = FALSE))
printed <- function(x) paste(utils::capture.output(print(x)), collapse = "\n")
club <- igraph::make_graph("Zachary")
sparse <- igraph::as_adjacency_matrix(club)

# An embedding is a matrix to Matrix too.
x <- predsub_embed(club, 3, model = TRUE)
expected <- x[, ] %*% diag(attr(x, "eigenvalues"))
stopifnot(
  same(as.matrix(sparse %*% x), expected), same(as.matrix(t(x) %*% sparse), t(expected)),
  same(as.matrix(Matrix::crossprod(sparse, x)), expected),
  identical(dimnames(as.data.frame(x)), dimnames(x)), grepl("78 edges", printed(summary(x)))
)

# A model survives a file, and the way back from another process.
copy <- cbind("copy", as.integer(igraph::neighbors(club, 5)))
path <- tempfile()
saveRDS(x, path)
forked <- parallel::mclapply(1:2, function(k) predsub_embed(club, 3, model = TRUE), mc.cores = 2)
for (model in c(list(x, readRDS(path)), forked)) {
  stopifnot(
    same(predict(model, copy)[1, ], x[5, ]),
    identical(predsub_links(model, top = 1)$table, predsub_links(x, top = 1)$table),
    predsub_generate(model)$summary$vertices == 34
  )
}

# igraph's own functions take the communities.
lonely <- igraph::add_vertices(club, 2)
found <- predsub_cluster(lonely)
stopifnot(
  inherits(found, "communities"), same(as.vector(igraph::sizes(found))[3:4], c(1, 1)),
  same(igraph::modularity(found), igraph::modularity(lonely, igraph::membership(found))),
  length(igraph::groups(found)) == 4, identical(dim(found$block_matrix), c(2L, 2L)),
  identical(as.data.frame(found)$group[35:36], c(0L, 0L))
)
plot(found, lonely)

# So does its plot take the map, in which the isolated vertices lie below the rest.
map <- predsub_layout(lonely)
stopifnot(identical(dim(map), c(36L, 2L)), max(map[35:36, "x2"]) < min(map[1:34, "x2"]))
plot(lonely, layout = map)

graphs <- lapply(rep(c(0.2, 0.4), each = 5), function(within) {
  predsub_generate("blocks", vertices = 60, blocks = 2, within = within)$edges
})
results <- list(
  Embedded = x, Embedded = predsub_embed(club, 1), Found = found, Found = predsub_links(x),
  differ = predsub_test(graphs[[1]], graphs[[10]]),
  differ = predsub_compare(graphs, rep(1:2, each = 5)),
  changes = predsub_track(graphs), Drew = predsub_generate(vertices = 50, blocks = 2)
)

# Named blocks are matched by name, and the summary of an embedding is still that of a matrix.
names(graphs) <- letters[1:10]
pairs <- stats::setNames(rep(1:5, 2), letters[1:10])
paired <- predsub_compare(graphs, rep(1:2, each = 5), blocks = pairs[order(pairs)])
two_mode <- as.data.frame(predsub_embed(cbind(c(1, 1, 2), c(1, 2, 2)), 1, bipartite = TRUE))
stopifnot(
  same(as.integer(paired$second$block), pairs), identical(summary(x)[1, 1], summary(x[, ])[1, 1]),
  identical(two_mode$name, c("1", "2", "1", "2"))
)

for (k in seq_along(results)) {
  stopifnot(
    grepl(names(results)[k], printed(summary(results[[k]]))), nrow(as.data.frame(results[[k]])) > 9,
    identical(plot(results[[k]], main = "A title"), results[[k]])
  )
}

# A printed test ends with the verdict, which is where a doubt is told.
outcome <- predsub_test(club, club)
stopifnot(grepl("p-value = 1.*no evidence that the graphs differ", printed(outcome)))
