# R's vectors and data frames as the library's tables, and back.

as_names <- function(x) {
  if (anyNA(x)) stop("a vertex name is NA", call. = FALSE)
  as_text(x)
}

# Whole numbers keep every digit, and NA becomes empty text.
as_text <- function(x) {
  text <- if (inherits(x, "POSIXt")) {
    format(x, "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC")
  } else if (is.numeric(x) && !is.object(x)) {
    sprintf(ifelse(is.finite(x) & x == round(x), "%.0f", "%.15g"), as.double(x))
  } else {
    as.character(x)
  }
  replace(text, is.na(x), "")
}

# Factors, dates and 64-bit integers are passed as text, as their underlying numbers would mislead.
# Integers and logicals that have an NA become doubles.
as_column <- function(x) {
  plain <- (is.numeric(x) || is.logical(x)) && (!is.object(x) || identical(class(x), "AsIs"))
  if (!plain) {
    return(as_text(x))
  }
  structure(if (anyNA(x)) as.double(x) else as.vector(x), dim = if (is.matrix(x)) dim(x))
}

new_table <- function(columns, titles = names(columns)) {
  .Call(C_new_table, unname(lapply(columns, as_column)), as.character(titles))
}

frame_table <- function(x, titles = names(x)) {
  if (any(lengths(x) != nrow(x))) stop("a column holds a matrix or a table", call. = FALSE)
  new_table(x, titles)
}

# The table for an option such as `labels`: a data frame, an earlier result or a named vector.
# Row names that are not mere numbers become a first column.
option_table <- function(x) {
  if (is_path(x) && is.null(names(x))) {
    return(.Call(C_read_table, x))
  }
  if (inherits(x, "communities")) x <- unclass(igraph::membership(x))
  if (is.atomic(x) && is.null(dim(x))) {
    keys <- if (is.null(names(x))) seq_along(x) else names(x)
    return(new_table(list(name = keys, label = unname(x))))
  }
  x <- as.data.frame(x)
  rows <- attr(x, "row.names")
  if (is.character(rows)) new_table(c(list(rows), x), c("", names(x))) else frame_table(x)
}

# Columns as a data frame. A matrix `x` becomes x1, x2 and so on, and empty text becomes NA.
as_frame <- function(columns) {
  frames <- lapply(seq_along(columns), function(k) {
    values <- columns[[k]]
    if (is.character(values)) values[!nzchar(values)] <- NA
    frame <- as.data.frame(values)
    title <- names(columns)[k]
    stats::setNames(frame, if (is.matrix(values)) paste0(title, seq_along(frame)) else title)
  })
  if (length(frames) > 0) do.call(cbind, frames) else data.frame()
}

# The main table of a result, without the labels.
as_table <- function(result) {
  table <- as_frame(result$columns)
  if (is.null(result$names)) {
    return(table)
  }
  named <- data.frame(name = result$names)
  if (length(table) > 0) cbind(named, table) else named
}

# All the tables of a result. The main one comes first, with the labels.
as_tables <- function(result) {
  main <- as_table(result)
  labels <- as_frame(result$labels)
  names(labels) <- paste0(names(labels), ifelse(names(labels) %in% names(main), "_input", ""))
  tables <- lapply(result$tables, as_frame)
  tables[[1]] <- if (length(labels) > 0) cbind(main, labels) else main
  tables
}
