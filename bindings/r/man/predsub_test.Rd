\name{predsub_test}
\alias{predsub_test}
\title{Test Whether Two Graphs Differ}
\description{
Tests whether two graphs have the same edge probabilities. Vertices are matched by name. Edges are
assumed to be independent, unless the graphs have events or \code{unit} names a period.
}
\usage{
predsub_test(a, b, ..., seed = NULL)
}
\arguments{
\item{a, b}{Graphs, in any form that \code{\link{predsub_embed}} takes.}
\item{...}{The flags of \code{predsub test --help}, with underscores. A reading option may be a
  list with a value for each graph, as in \code{layer = list(1, 2)}.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
An \code{"htest"}, which also holds \code{vertices} (a data frame of \code{name}, \code{score} and
\code{p_adjusted}, the most changed first), \code{tables} (a named list of data frames),
\code{null.sample} and \code{summary}.
}
\examples{
a <- predsub_run("generate", vertices = 300, rho = 0.2)$edges
b <- predsub_run("generate", vertices = 300, rho = 0.2, epsilon = 0.1)$edges
predsub_test(a, b)
}
