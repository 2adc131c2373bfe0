# Rewrites the flags in the library's messages as arguments: --max-dim becomes `max_dim`.
in_keywords <- function(text) {
  flags <- gregexpr("(?<!\\S)--[a-z-]+", text, perl = TRUE)
  regmatches(text, flags) <- lapply(regmatches(text, flags), function(flag) {
    sprintf("`%s`", chartr("-", "_", substring(flag, 3)))
  })
  text
}

# Calls a routine of src/calls.c, and rewrites the flags in its errors. The arguments are evaluated
# first, so that their own errors pass unchanged.
native <- function(routine, ...) {
  force(list(...))
  tryCatch(do.call(.Call, list(routine, ...)), error = function(error) {
    stop(in_keywords(conditionMessage(error)), call. = FALSE)
  })
}

is_path <- function(x) is.character(x) && length(x) == 1

set_options <- function(operation, options) {
  types <- native(C_property_types, operation)
  for (name in names(options)) {
    value <- options[[name]]
    separator <- if (identical(unname(types[chartr("_", "-", name)]), "GStrv")) "\n" else ","
    if (!is.null(value)) {
      native(C_set_property, operation, name, paste(as_names(value), collapse = separator))
    }
  }
}

# Runs an operation. After an interrupt the library has stopped, and the interrupt is raised again.
# `out` is a file for the graph that it gives.
wait_for <- function(operation, out = NULL) {
  result <- native(C_run, operation)
  if (is.null(result)) {
    signalCondition(structure(list(message = "interrupted"), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  if (!is.null(out)) native(C_write_graph, result, out)
  native(C_unpack, result)
}

# The reading options that apply only to files.
for_files <- c(
  "stream", "more_paths", "member", "sheet", "header", "separator", "comments", "skip", "encoding",
  "missing", "path"
)

# One of the `count` graphs that `operation` takes.
read_graph <- function(x, reading, operation, count) {
  reader <- native(C_new_operation, NULL)
  native(C_prepare_reader, reader, operation, count)
  known <- chartr("-", "_", names(native(C_property_types, reader)))
  given <- chartr("-", "_", as.character(names(reading)))
  unknown <- setdiff(given, if (is_path(x)) known else setdiff(known, for_files))
  if (length(unknown) > 0) {
    stop("`", unknown[1], "` is not an option, or is for files only", call. = FALSE)
  }
  reading <- Filter(Negate(isFALSE), reading)
  reading <- if (is_path(x)) c(reading, path = path.expand(x)) else set_source(reader, x, reading)
  set_options(reader, reading)
  wait_for(reader)$graph
}

as_pairs <- function(x) {
  if (length(dim(x)) != 2 || ncol(x) < 2) {
    stop("the pairs must have two columns of names", call. = FALSE)
  }
  x <- as.data.frame(x)
  c(rbind(as_names(x[[1]]), as_names(x[[2]])))
}

# The reading options for graph k. A list gives each graph its own value, as in layer = list(1, 2).
options_for_graph <- function(reading, k) {
  lapply(reading, function(value) if (is.list(value)) value[[k]] else value)
}

set_inputs <- function(operation, slots, inputs, reading) {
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
    native(C_set_property, operation, names(slots)[k], value)
    if (slots[[k]] == "PredsubModel") {
      kind <- native(C_model_kind, value)
      reading[c("weighted", "directed", "bipartite")] <- as.list(kind)
    }
  }
}

# Named arguments go to the operation, or else to the reader of its graphs.
execute <- function(name, inputs, options, seed, out = NULL) {
  operation <- native(C_new_operation, name)
  types <- native(C_property_types, operation)
  slots <- types[types %in% c("PredsubGraph", "PredsubModel", "PredsubArray", "GListModel")]
  own <- chartr("_", "-", names(options)) %in% names(types) | length(inputs) == 0
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  set_options(operation, c(options[own], seed = seed))
  set_inputs(operation, slots, inputs, options[!own])
  result <- wait_for(operation, out)
  result$summary$seconds <- NULL # so that one seed gives identical results
  for (warning in in_keywords(result$warnings)) message(warning)
  result
}

as_table <- function(result) {
  columns <- lapply(names(result$columns), function(name) {
    column <- as.data.frame(result$columns[[name]])
    numbered <- is.matrix(result$columns[[name]])
    names(column) <- if (numbered) paste0(name, seq_along(column)) else name
    column
  })
  do.call(cbind, c(if (!is.null(result$names)) list(data.frame(name = result$names)), columns))
}

predsub_operations <- function() native(C_list_operations)
