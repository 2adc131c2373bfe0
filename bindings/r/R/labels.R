# Predicting labels, finding similar vertices, and the attributes that go into both.

# The names that the rows of a matrix or the items of a vector stand for, or NULL if the library is
# to number them.
names_in_order <- function(own, count, graph, argument) {
  if (!is.null(own) || !inherits(graph, "igraph")) {
    return(own)
  }
  if (count != igraph::vcount(graph)) {
    stop("`", argument, "` has no names, so it needs a row for each vertex", call. = FALSE)
  }
  named <- igraph::vertex_attr(graph, "name")
  if (is.null(named)) seq_len(count) else named
}

# A matrix as the library's table of attributes. Anything else stays as it is.
attribute_table <- function(x, graph) {
  sparse <- methods::is(x, "Matrix")
  if (!sparse && !(is.matrix(x) && (is.numeric(x) || is.logical(x)))) {
    return(x)
  }
  names <- names_in_order(rownames(x), nrow(x), graph, "attributes")
  if (!is.null(names)) names <- as_names(names)
  if (!sparse) {
    values <- list(matrix(as.double(x), nrow(x)))
    return(new_table(c(if (!is.null(names)) list(name = names), stats::setNames(values, ""))))
  }
  x <- methods::as(methods::as(methods::as(x, "generalMatrix"), "dMatrix"), "TsparseMatrix")
  # A 0 in the last column of each row keeps the empty rows.
  rows <- c(x@i, seq_len(nrow(x)) - 1L)
  cells <- list(column = c(x@j, rep(ncol(x) - 1L, nrow(x))), value = c(x@x, numeric(nrow(x))))
  new_table(c(if (is.null(names)) list(row = rows) else list(name = names[rows + 1L]), cells))
}

predsub_classify <- function(graph, labels = NULL, ..., seed = NULL) {
  if (is.list(labels) && !is.object(labels)) {
    labels <- vapply(labels, function(each) paste(as_text(each), collapse = "|"), "")
  }
  if (is.atomic(labels) && is.null(dim(labels)) && length(labels) > 1) {
    names(labels) <- names_in_order(names(labels), length(labels), graph, "labels")
  }
  predsub_run("classify", graph, labels = labels, ..., seed = seed)
}

predsub_similar <- function(graph, ..., seed = NULL) {
  predsub_run("similar", graph, ..., seed = seed)
}

# A bar for each of the commonest predictions, cut by how sure they are.
plot_predictions <- function(vertices, ...) {
  vertices <- vertices[!vertices$known & !is.na(vertices$probability), ]
  sureness <- cut(vertices$probability, c(-Inf, 0.6, 0.9, Inf),
    c("below 0.6", "0.6 to 0.9", "0.9 or more"),
    right = FALSE
  )
  counts <- table(sureness, vertices$predicted)[3:1, , drop = FALSE]
  counts <- counts[, utils::head(order(-colSums(counts)), 20), drop = FALSE]
  plot_with(list(counts,
    col = c("#08519c", "#6baed6", "#c6dbef"), legend.text = TRUE,
    args.legend = list(title = "probability"), ylab = "vertices that had no label"
  ), ..., draw = graphics::barplot)
}
