\name{predsub_cluster}
\alias{predsub_cluster}
\title{Find Communities}
\description{
Puts the vertices in groups by the degree-corrected block model, and says how sure it is of each.
}
\usage{
predsub_cluster(graph, groups = "auto", ..., seed = NULL)
}
\arguments{
\item{graph}{As for \code{\link{predsub_embed}}.}
\item{groups}{The number of groups, or \code{"auto"} to choose it from the data.}
\item{...}{The flags of \code{predsub cluster --help}, with underscores.}
\item{seed}{As for \code{\link{predsub_embed}}.}
}
\value{
An object of \pkg{igraph}'s class \code{communities}, for \code{membership}, \code{sizes},
\code{modularity} and the like. It also has \code{confidence}, \code{block_matrix},
\code{tables} (a named list of data frames) and \code{summary}. For a data frame of edges, the vertices
are in the order of \code{igraph::graph_from_data_frame}.

Isolated vertices, and those of small components, are in no group. \code{as.data.frame} gives them
the group 0. In the membership each is a community of its own, numbered after the groups.

\code{plot(x)} draws the block matrix, and \code{plot(x, graph)} has \pkg{igraph} draw the graph.
}
\examples{
edges <- predsub_generate(vertices = 300, blocks = 3, within = 0.2)$edges
found <- predsub_cluster(edges)
found
head(as.data.frame(found))
plot(found)
}
