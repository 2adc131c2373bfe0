\name{predsub_compare}
\alias{predsub_compare}
\alias{predsub_track}
\title{Compare Groups of Graphs, or Track a Series}
\description{
\code{predsub_compare} tests whether graphs differ between groups or along a trend, by exchanging
whole graphs.
\code{predsub_track} finds where a series of graphs changes. Vertices are matched by name.
}
\usage{
predsub_compare(graphs, groups, ..., blocks = NULL, seed = NULL)
predsub_track(graphs, ..., seed = NULL)
}
\arguments{
\item{graphs}{A list of graphs in any form that \code{\link{predsub_embed}} takes, a vector of
  paths, an array whose third dimension is the graphs, or one table with layers or times.}
\item{groups}{A group for each graph; or a data frame or a file whose first column names the graphs.}
\item{blocks}{For a paired or blocked design: a block for each graph, or the titles of columns
  of \code{groups}.}
\item{...}{The flags of \code{predsub compare --help} or \code{predsub track --help}, with
  underscores, such as \code{every = "week"} or \code{adjust = c("age", "site")}.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
A list as from \code{\link{predsub_run}}. For \code{predsub_compare}, \code{table} has the vertices,
the most different first, and \code{second} has each graph's coordinates and distances. For
\code{predsub_track}, \code{table} has the periods; with \code{out_vertices = TRUE}, \code{second}
has each vertex's position in each period. \code{tables} has these and the others by name, such as
\code{pairs}, \code{ties} and \code{changes}. \code{plot(x, table = "edges")} draws the edges of a
comparison as a matrix.
}
\examples{
graphs <- lapply(rep(c(0.2, 0.3), each = 6), function(within) {
  predsub_run("generate", vertices = 60, blocks = 2, within = within)$edges
})
predsub_compare(graphs, rep(c("sparse", "dense"), each = 6))
predsub_track(graphs)$table
}
