\name{predsub_convert}
\alias{predsub_convert}
\title{Write a Graph as It Was Read}
\description{
Writes a graph in the format of a file's extension. A \code{.psg} file is a store, which every
function of this package opens without parsing. A message says what a format cannot hold.
}
\usage{
predsub_convert(x, out, ...)
}
\arguments{
\item{x}{A graph, as for \code{\link{predsub_embed}}.}
\item{out}{The file to write.}
\item{...}{The command's flags for reading, with underscores, such as \code{weighted = TRUE}.}
}
\value{
\code{out}, invisibly.
}
\examples{
edges <- predsub_generate(vertices = 200, blocks = 2, within = 0.3)$edges
store <- predsub_convert(edges, tempfile(fileext = ".psg"))
dim(predsub_embed(store, dim = 2))
}
