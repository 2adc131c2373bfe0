# The pictures of a trend, and of the edges of a comparison.

plot_trend <- function(x, ...) {
  palette <- grDevices::hcl.colors(64)
  ends <- range(x$second$trend)
  plot_points(x$second, NULL, ..., default_colours = palette[cut(x$second$trend, length(palette))])
  if (!"col" %in% names(list(...))) {
    graphics::legend("topright", format(ends, digits = 3),
      col = palette[c(1, length(palette))], pch = 20, title = x$summary$trend
    )
  }
}

# The vertices along one axis, group by group. If they are too many for a picture, it has the first
# of `ends`, which are those of the clearest edges.
edge_axis <- function(vertices, ends, by) {
  most <- 500
  if (nrow(vertices) > most) {
    vertices <- vertices[vertices$name %in% utils::head(unique(ends), most), ]
  }
  groups <- if (!is.null(by) && by %in% names(vertices)) vertices[[by]] else rep("", nrow(vertices))
  at <- order(groups, suppressWarnings(as.numeric(vertices$name)), vertices$name)
  data.frame(name = vertices$name[at], group = as.character(groups[at]))
}

label_edge_axis <- function(side, vertices) {
  runs <- rle(vertices$group)
  ends <- cumsum(runs$lengths)
  lines <- utils::head(ends, -1) + 0.5
  graphics::abline(v = if (side == 1) lines, h = if (side == 2) lines, col = "grey30", lwd = 0.5)
  if (nrow(vertices) <= 40) {
    graphics::axis(side, seq_len(nrow(vertices)), vertices$name, las = 2, cex.axis = 0.6)
  } else if (length(ends) > 1) {
    graphics::axis(side, ends - (runs$lengths - 1) / 2, runs$values, las = 2, cex.axis = 0.7)
  }
}

plot_edges <- function(x, table, ...) {
  edges <- x$tables$edges
  if (!identical(table, "edges") || is.null(edges)) {
    stop("only the table \"edges\" of predsub_compare has a picture of its own", call. = FALSE)
  }
  two_mode <- !is.null(x$summary$left)
  axes <- lapply(1:2, function(k) {
    own <- if (two_mode) x$table[x$table$side == c("left", "right")[k], ] else x$table
    edge_axis(own, if (two_mode) edges[[k]] else c(t(edges[1:2])), x$summary$ties_by)
  })
  cells <- cbind(match(edges$target, axes[[2]]$name), match(edges$source, axes[[1]]$name))
  kept <- stats::complete.cases(cells)
  significant <- edges$p_adjusted <= x$summary$alpha
  # A few heavy edges must not wash out the rest.
  limit <- stats::quantile(abs(edges$effect[significant | !any(significant)]), 0.9, names = FALSE)
  limit <- if (isTRUE(limit > 0)) limit else 1
  shade <- (pmin(1, pmax(-1, edges$effect / limit)) * ifelse(significant, 1, 0.2))[kept]
  shades <- matrix(0, nrow(axes[[2]]), nrow(axes[[1]]))
  shades[cells[kept, , drop = FALSE]] <- shade
  if (!two_mode && !isTRUE(x$summary$directed)) shades[cells[kept, 2:1, drop = FALSE]] <- shade
  palette <- grDevices::colorRampPalette(c("#053061", "#4393c3", "white", "#d6604d", "#67001f"))
  plot_with(list(seq_len(nrow(shades)), seq_len(ncol(shades)), shades,
    zlim = c(-1, 1), ylim = c(ncol(shades) + 0.5, 0.5), col = palette(101), axes = FALSE, ylab = "",
    xlab = "", font.main = 1, cex.main = 1,
    main = sprintf(
      "%d of %d edges are significant; the rest are pale\nDarkest red: +%s. Darkest blue: -%s.",
      sum(significant), nrow(edges), signif(limit, 2), signif(limit, 2)
    )
  ), ..., draw = graphics::image)
  graphics::box()
  label_edge_axis(1, axes[[2]])
  label_edge_axis(2, axes[[1]])
}
