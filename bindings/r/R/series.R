# The picture of a series.

series_title <- function(summary) {
  traits <- if (isTRUE(summary$drifts)) "drifts"
  if (isTRUE(summary$cycle > 0)) {
    traits <- c(traits, if (summary$rhythm == "other") {
      paste("has a rhythm of", summary$cycle, "periods")
    } else {
      paste("has a", summary$rhythm, "rhythm")
    })
  }
  paste0(
    trimws(paste("The series", paste(traits, collapse = " and "))),
    if (isFALSE(summary$trusted)) "\n(the p-values cannot be trusted)"
  )
}

plot_series <- function(x, ...) {
  periods <- x$table
  plot_with(list(periods$step,
    type = "o", pch = 20, xaxt = "n", xlab = "period", ylab = "step from the period before",
    main = series_title(x$summary)
  ), ...)
  graphics::axis(1, seq_len(nrow(periods)), periods$period)
  marks <- list(
    "a change begins" = which(periods$change > 0), "an odd period" = which(periods$odd > 0),
    "the drift divides best" = which(periods$period %in% unlist(x$summary$divides))
  )
  colours <- c("red3", "darkorange", "grey40")
  types <- c(2, 1, 3)
  shown <- which(lengths(marks) > 0)
  for (k in shown) graphics::abline(v = marks[[k]], col = colours[k], lty = types[k])
  if (length(shown) > 0) {
    graphics::legend("topleft", names(marks)[shown],
      col = colours[shown], lty = types[shown], bg = "white"
    )
  }
}
