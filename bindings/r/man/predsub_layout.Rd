\name{predsub_layout}
\alias{predsub_layout}
\title{Make a Map of a Graph}
\description{
Gives every vertex a point in the plane, so that vertices with like neighbours lie close together.
}
\usage{
predsub_layout(graph, ..., seed = NULL)
}
\arguments{
\item{graph}{As for \code{\link{predsub_embed}}.}
\item{...}{The flags of \code{predsub layout --help}, with underscores.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
A matrix with two columns, and a named row for each vertex. For an \pkg{igraph} graph the rows are
in the order of its vertices, so \code{plot(graph, layout = predsub_layout(graph))} draws it.
}
\examples{
edges <- predsub_generate(vertices = 300, blocks = 3, within = 0.2)$edges
plot(predsub_layout(edges), asp = 1)
}
