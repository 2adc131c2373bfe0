# The picture of a series.

plot_series <- function(x, ...) {
  periods <- x$table
  plot_with(list(periods$step,
    type = "o", pch = 20, xaxt = "n", xlab = "period", ylab = "step from the period before"
  ), ...)
  graphics::axis(1, seq_len(nrow(periods)), periods$period)
  graphics::abline(v = which(periods$change > 0), col = 2, lty = 2)
}
