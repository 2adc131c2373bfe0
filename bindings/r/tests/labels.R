library(predsub)
set.seed(1)

# The edges say nothing, and the attributes say all.
graph <- igraph::sample_gnp(200, 0.05)
truth <- sample(c("a", "b"), 200, TRUE)
known <- replace(truth, 61:200, NA)
x <- cbind(truth == "a", truth == "b", stats::runif(200) < 0.3) + 0
named <- igraph::set_vertex_attr(graph, "name", value = paste0("v", 200:1))
by_name <- structure(x, dimnames = list(igraph::V(named)$name, NULL))[sample(200), ]

for (case in list(
  list(graph, x), list(graph, Matrix::Matrix(x, sparse = TRUE)), list(named, x),
  list(named, by_name), list(named, Matrix::Matrix(by_name, sparse = TRUE)),
  list(named, as.data.frame(by_name))
)) {
  found <- suppressMessages(predsub_classify(case[[1]], known, attributes = case[[2]]))
  stopifnot(identical(found$table$predicted, truth), sum(found$table$known) == 60)
}
grDevices::pdf(NULL)
plot(found)

several <- lapply(known, function(label) if (identical(label, "a")) c("a", "c") else label)
found <- suppressMessages(predsub_classify(graph, several, attributes = x))
stopifnot(identical(grepl("c", found$table$predicted), truth == "a"))

# A refit of the same graph stays where it was, and a placed twin is its vertex's nearest.
first <- predsub_embed(graph, kind = "features", attributes = x, model = TRUE)
again <- predsub_embed(graph, from = first, attributes = x)
stopifnot(max(abs(again - first)) < 1e-5, max(attr(again, "moved")) < 1e-4)
twin <- cbind("twin", as.character(igraph::neighbors(graph, 7)))
placed <- predict(first, twin, attributes = rbind(twin = x[7, ]), extend = TRUE)
stopifnot(
  predsub_similar(placed, sources = "twin", top = 1)$table$target == "7",
  predsub_links(graph, top = 1)$summary$method == "blend",
  predsub_links(predsub_embed(graph, 2, model = TRUE), top = 1)$summary$method == "model"
)
