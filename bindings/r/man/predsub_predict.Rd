\name{predsub_predict}
\alias{predsub_predict}
\alias{predict.predsub_embedding}
\alias{predsub_links}
\alias{predsub_generate}
\title{Place New Vertices, Suggest Edges, or Draw a Graph}
\description{
\code{predsub_predict} places the vertices that a model lacks, from their edges to its own.
\code{predsub_links} finds the likeliest missing edges, or scores given pairs.
\code{predsub_generate} draws a random graph.
}
\usage{
predsub_predict(model, edges, ...)
\method{predict}{predsub_embedding}(object, newdata, ...)
predsub_links(model, pairs = NULL, ..., seed = NULL)
predsub_generate(model = NULL, ..., seed = NULL)
}
\arguments{
\item{model, object}{A result of \code{\link{predsub_embed}} with \code{model = TRUE}, or the path
  of a saved model. For \code{predsub_links} it may also be a graph. For \code{predsub_generate} it may also be \code{"paper"}, \code{"rdpg"} or
  \code{"blocks"}, or be left to follow the other options.}
\item{edges, newdata}{Edges between new vertices and known ones, in any form of a graph.}
\item{pairs}{Two columns of names.}
\item{...}{The command's flags with underscores, such as \code{method = "blend"} or \code{top = 5}.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
An embedding of the new vertices, which with \code{extend = TRUE} has a model of all; or for the others a list as from \code{\link{predsub_run}}.
}
\examples{
edges <- predsub_generate(vertices = 200, blocks = 2, within = 0.3)$edges
x <- predsub_embed(edges, model = TRUE)
predict(x, cbind("new", c("0", "1", "2")))
head(as.data.frame(predsub_links(x, top = 2, method = "blend")))
}
