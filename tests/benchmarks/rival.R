# Times one R peer: rival.R NAME GRAPH DIM SIZE OUT. It reports as rival.py does.
arguments <- commandArgs(TRUE)
dimension <- as.integer(arguments[3])
ends <- matrix(scan(arguments[2], integer(), comment.char = "#", quiet = TRUE), 2) + 1L
n <- max(ends)
set.seed(1)

ase <- function(adjacency) {
  found <- RSpectra::eigs_sym(adjacency, dimension, opts = list(tol = 1e-6))
  list(sign = sign(found$values), x = found$vectors %*% diag(sqrt(abs(found$values))))
}

predsub <- function(adjacency) {
  members <- sort(sample(n, as.integer(arguments[4])))
  columns <- adjacency[, members]
  inside <- ase(columns[members, ])
  x <- as.matrix(columns %*% (inside$x %*% diag(inside$sign / colSums(inside$x^2))))
  x[members, ] <- inside$x
  list(sign = inside$sign, x = x)
}

igraph_ase <- function(graph) {
  found <- igraph::embed_adjacency_matrix(graph, dimension, cvec = numeric(n),
                                          options = list(tol = 1e-6))
  list(sign = sign(found$D), x = found$X)
}

input <- if (arguments[1] == "igraph") {
  igraph::make_graph(ends, directed = FALSE)
} else {
  Matrix::sparseMatrix(c(ends[1, ], ends[2, ]), c(ends[2, ], ends[1, ]), x = 1, dims = c(n, n))
}
run <- list(ase = ase, predsub = predsub, igraph = igraph_ase)[[arguments[1]]]
invisible(loadNamespace("RSpectra"))
times <- numeric()
repeats <- if (nzchar(Sys.getenv("PREDSUB_TOY"))) 1 else 9
while (length(times) < repeats && sum(times) < 3) {
  times <- c(times, system.time(result <- run(input), gcFirst = FALSE)[["elapsed"]])
}
writeBin(c(result$sign, result$x), arguments[5])
cat(median(times))
