# Spells the flags in the library's messages as arguments: --max-dim becomes `max_dim`.
in_keywords <- function(text) .Call(C_in_keywords, as.character(text))

is_path <- function(x) is.character(x) && length(x) == 1

# An option's value as text, or as the library's table or model.
option_value <- function(value, kind, listed) {
  # An option whose property is a path, as `labels` is, reads its file itself. A list of text is
  # the rows of a table.
  as_given <- is.character(value) && is.null(names(value)) && is.null(dim(value)) &&
    (listed || is_path(value))
  if (kind[["named"]]) {
    as_model(value)
  } else if (as_given || !kind[["table"]]) {
    paste(as_names(value), collapse = if (listed) "\n" else ",")
  } else if (typeof(value) != "externalptr") {
    option_table(value)
  } else {
    value
  }
}

set_options <- function(operation, options) {
  types <- .Call(C_property_types, operation)
  for (name in names(Filter(Negate(is.null), options))) {
    listed <- identical(unname(types[chartr("_", "-", name)]), "GStrv")
    value <- option_value(options[[name]], .Call(C_option_kind, operation, name), listed)
    .Call(C_set_property, operation, name, value)
  }
}

# Runs an operation. After an interrupt the library has stopped, and the interrupt is raised again.
# `out` is a file for the graph that it gives.
wait_for <- function(operation, out = NULL) {
  result <- .Call(C_run, operation)
  if (is.null(result)) {
    signalCondition(structure(list(message = "interrupted"), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  if (!is.null(out)) .Call(C_write_graph, result, out)
  .Call(C_unpack, result)
}

# One of the `count` graphs that `operation` takes.
read_graph <- function(x, reading, operation, count) {
  reader <- .Call(C_new_operation, NULL)
  .Call(C_prepare_reader, reader, operation, count)
  known <- names(.Call(C_property_types, reader))
  for (name in names(reading)) {
    if (!chartr("_", "-", name) %in% known ||
      (!is_path(x) && .Call(C_option_kind, reader, name)[["files"]])) {
      stop("`", name, "` is not an option, or is for files only", call. = FALSE)
    }
  }
  if (is_path(x)) reading$path <- path.expand(x) else set_source(reader, x)
  # FALSE leaves any option out, but for a switch it also overrides what a model implies.
  switches <- chartr("-", "_", known[.Call(C_property_types, reader) == "gboolean"])
  set_options(reader, reading[!vapply(reading, isFALSE, NA) | names(reading) %in% switches])
  wait_for(reader)$graph
}

as_pairs <- function(x) {
  if (length(dim(x)) != 2 || ncol(x) < 2) {
    stop("the pairs must have two columns of names", call. = FALSE)
  }
  x <- as.data.frame(x)
  c(rbind(as_names(x[[1]]), as_names(x[[2]])))
}

# A plain list gives each graph its own value of a reading option, as in layer = list(1, 2).
is_per_graph <- function(value) is.list(value) && !is.object(value)

# The reading options for graph k.
options_for_graph <- function(reading, k) {
  lapply(reading, function(value) if (is_per_graph(value)) value[[k]] else value)
}

# The types of the inputs that are given by position, under their names. If a graph may stand in
# for a model, the input that was given decides.
list_slots <- function(operation, inputs) {
  types <- .Call(C_property_types, operation)
  slots <- types[types %in% c("PredsubGraph", "PredsubModel", "PredsubArray", "GListModel")]
  flagged <- function(flag) {
    vapply(names(slots), function(name) .Call(C_option_kind, operation, name)[[flag]], NA)
  }
  slots <- slots[!flagged("named")]
  for (k in rev(which(flagged("instead")))) {
    slots <- slots[if (length(inputs) < k - 1 || is_model(inputs[[k - 1]])) -k else 1 - k]
  }
  slots
}

set_inputs <- function(operation, inputs, reading) {
  slots <- list_slots(operation, inputs)
  if (length(inputs) > 1 && identical(unname(slots), "GListModel")) inputs <- list(inputs)
  if (length(inputs) > length(slots)) stop("too many unnamed arguments", call. = FALSE)
  for (k in seq_along(inputs)) {
    value <- switch(slots[[k]],
      PredsubGraph = read_graph(
        inputs[[k]], options_for_graph(reading, k), operation, length(inputs)
      ),
      GListModel = read_graphs(inputs[[k]], reading, operation),
      PredsubModel = as_model(inputs[[k]]),
      as_pairs(inputs[[k]])
    )
    .Call(C_set_property, operation, names(slots)[k], value)
  }
}

# Named arguments go to the operation, or else to the reader of its graphs.
execute <- function(name, inputs, options, seed, out = NULL) {
  operation <- .Call(C_new_operation, name)
  types <- .Call(C_property_types, operation)
  own <- chartr("_", "-", names(options)) %in% names(types) | length(inputs) == 0
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  if (!is.null(options[["attributes"]]) && length(inputs) > 0) {
    options$attributes <- attribute_table(options$attributes, inputs[[length(inputs)]])
  }
  set_options(operation, c(options[own], seed = seed))
  set_inputs(operation, inputs, options[!own])
  result <- wait_for(operation, out)
  result$summary$seconds <- NULL # so that one seed gives identical results
  for (warning in in_keywords(result$warnings)) message(warning)
  result
}

predsub_operations <- function() .Call(C_list_operations)
