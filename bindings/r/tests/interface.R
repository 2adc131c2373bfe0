library(predsub)

same <- function(a, b) isTRUE(all.equal(unname(a), unname(b), check.attributes = FALSE))
fails_with <- function(call, text) {
  grepl(text, tryCatch(call, error = conditionMessage), fixed = TRUE)
}

# Every form of a graph gives R's own eigendecomposition.
club <- igraph::make_graph("Zachary")
sparse <- igraph::as_adjacency_matrix(club)
exact <- eigen(as.matrix(sparse))
chosen <- c(1, 2, 34)
estimate <- exact$vectors[, chosen] %*% (exact$values[chosen] * t(exact$vectors[, chosen]))
forms <- list(
  club, sparse, as.matrix(sparse), Matrix::forceSymmetric(sparse), sparse > 0,
  igraph::as_edgelist(club), igraph::as_data_frame(club)
)
for (form in forms) {
  x <- predsub_embed(form, 3)
  stopifnot(
    is.matrix(x), identical(rownames(x), as.character(1:34)),
    same(x %*% (attr(x, "signs") * t(x)), estimate)
  )
}

arcs <- matrix(c(0, 0, 0, 2, 0, 0, 0, 3, 0), 3, dimnames = list(c("z", "\u00eb", "NA"), NULL))
x <- predsub_embed(arcs, 2, weighted = TRUE, directed = TRUE)
stopifnot(same(x[, 1:2] %*% t(x[, 3:4]), arcs), identical(rownames(x), rownames(arcs)))

draw <- function(...) predsub_run("generate", vertices = 300, rho = 0.2, ...)$edges
seeded <- function(seed) {
  set.seed(seed)
  predsub_test(draw(), draw(epsilon = 0.2), replicates = 99)
}
result <- seeded(1)
stopifnot(
  inherits(result, "htest"), result$p.value == 0.01, length(result$null.sample) == 99,
  !is.unsorted(-result$vertices$score), identical(result, seeded(1)),
  !identical(result$null.sample, seeded(2)$null.sample)
)

path <- tempfile()
predsub_save_model(predsub_embed(club, 3, model = TRUE), path)
stopifnot(same(predsub_run("links", path, cbind(1, 34))$table$score, estimate[1, 34]))

stopifnot(
  fails_with(predsub_embed(club, 99), "lower `dim`"),
  fails_with(predsub_embed(club, colour = 1), "`colour`"),
  fails_with(predsub_embed(list()), "a graph is"),
  fails_with(predsub_embed(tempfile()), "No such file")
)

# convert writes a store, which needs no flags afterwards.
ties <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "d"), weight = c(1, 2, 3.5))
store <- predsub_convert(ties, tempfile(fileext = ".psg"), weighted = TRUE)
stopifnot(
  identical(read.csv(predsub_convert(store, tempfile(fileext = ".csv")))$weight, ties$weight),
  identical(
    c(predsub_embed(store, dim = 2, seed = 1)),
    c(predsub_embed(ties, dim = 2, weighted = TRUE, seed = 1))
  )
)
