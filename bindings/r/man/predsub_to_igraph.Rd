\name{predsub_to_igraph}
\alias{predsub_to_igraph}
\title{A graph as an igraph graph, with a result as its attributes}
\description{
  Gives any graph as an igraph graph. With a result, each column of its table of vertices becomes a
  vertex attribute. Vertices are matched by name, and those that the result lacks get \code{NA}.
}
\usage{
predsub_to_igraph(graph, result = NULL, ...)
}
\arguments{
  \item{graph}{An igraph graph, a matrix, a table of edges or a path.}
  \item{result}{An embedding, communities, a layout, a test or any other result about vertices.}
  \item{...}{Reading options, such as \code{weighted = TRUE}, for a graph that is not igraph's.}
}
\value{An igraph graph. One that is read from a file has all the file's attributes.}
\examples{
if (requireNamespace("igraph")) {
  club <- igraph::make_graph("Zachary")
  club <- predsub_to_igraph(club, predsub_cluster(club, seed = 1))
  igraph::vertex_attr(club, "group")
}
}
