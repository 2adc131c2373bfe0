\name{predsub_classify}
\alias{predsub_classify}
\alias{predsub_similar}
\title{Predict Labels, or Find Similar Vertices}
\description{
\code{predsub_classify} predicts the labels of all vertices from the known labels of a few.
\code{predsub_similar} finds each vertex's nearest, by the cosine of their features.
}
\usage{
predsub_classify(graph, labels = NULL, ..., seed = NULL)
predsub_similar(graph, ..., seed = NULL)
}
\arguments{
\item{graph}{As for \code{\link{predsub_embed}}. For \code{predsub_similar} it may also be a model.}
\item{labels}{A data frame, a named vector or a path. For an \pkg{igraph} graph it may also be a
  label for each vertex, with \code{NA} for the unknown. A list gives a vertex several. Without it,
  \code{by} names an attribute of the graph.}
\item{...}{The command's flags with underscores. \code{attributes} is a data frame, a path, or a
  matrix or \pkg{Matrix} object. Its rows are matched by their names, or else by their order.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
A list as from \code{\link{predsub_run}}. Its \code{table} has the columns \code{predicted},
\code{probability} and \code{set}, or for \code{predsub_similar} \code{source}, \code{target} and
\code{similarity}.
}
\examples{
drawn <- predsub_generate(vertices = 300, blocks = 3, within = 0.2)
predsub_classify(drawn$edges, drawn$table[seq(1, 300, 5), c("name", "block")])
head(as.data.frame(predsub_similar(drawn$edges, top = 3)))
}
