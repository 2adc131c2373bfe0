\name{predsub_run}
\alias{predsub_run}
\alias{predsub_operations}
\title{Run Any Operation}
\description{
Runs an operation of any loaded module, such as \code{"generate"}, \code{"predict"} or
\code{"links"}.
}
\usage{
predsub_run(operation, ..., seed = NULL)
predsub_operations()
}
\arguments{
\item{operation}{A name from \code{predsub_operations()}.}
\item{...}{Unnamed, the inputs in the command's order: graphs, a model (an embedding or a path), or
  pairs (two columns of names). Named, the command's flags with underscores.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
A list of \code{table} (a data frame), \code{tables} (all the data frames, by name),
\code{edges} (two columns of names, if a graph was made),
\code{summary} and \code{text}. It has methods for \code{print}, \code{summary}, \code{plot} and
\code{as.data.frame}.
}
\examples{
edges <- predsub_run("generate", vertices = 200, blocks = 2, within = 0.3)$edges
x <- predsub_embed(edges, model = TRUE)
predsub_run("predict", x, cbind("new", c("0", "1", "2")))$table
head(predsub_run("links", x, top = 2)$table)
}
