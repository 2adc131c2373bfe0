\name{predsub_embed}
\alias{predsub_embed}
\alias{predsub_save_model}
\title{Embed a Graph}
\description{
Gives every vertex a position by predictive subsampling, or by adjacency spectral embedding.
}
\usage{
predsub_embed(graph, dim = "auto", ..., model = FALSE, seed = NULL)
predsub_save_model(embedding, path)
}
\arguments{
\item{graph}{An \pkg{igraph} graph, a matrix or \pkg{Matrix} object, a data frame or matrix
  with a row for each edge, or the path of a file. A rectangular matrix needs \code{bipartite = TRUE}.}
\item{dim}{The dimension, or \code{"auto"} to keep the eigenvalues that stand clear of noise.}
\item{...}{The flags of \code{predsub embed --help}, with underscores: \code{method}, \code{size},
  \code{weighted}, \code{directed} and so on.}
\item{model}{Whether to keep the model, for prediction, links and saving.}
\item{seed}{The library's seed. By default it is drawn from R's generator, so
  \code{\link{set.seed}} governs the result. The command's default is 1.}
\item{embedding}{A result of \code{predsub_embed} with \code{model = TRUE}.}
\item{path}{The file to save its model in. \code{\link{saveRDS}} keeps the model too.}
}
\value{
A matrix with the vertices' names as row names and the columns \code{x1}, \code{x2} and so on, then
\code{y1} and so on if directed. Its attributes are \code{eigenvalues}, \code{signs},
\code{sampled}, \code{summary} and \code{model}, and with \code{from} also \code{moved}. The estimated edge probabilities are
\code{x \%*\% (signs * t(x))}. With \code{bipartite = TRUE}, the attribute \code{side} tells
whether each row is on the \code{"left"} or the \code{"right"}.

It has methods for \code{print}, \code{summary}, \code{plot}, \code{as.data.frame} and
\code{\link[=predsub_predict]{predict}}, and multiplies with the matrices of \pkg{Matrix}.
}
\references{
Kumar, A., Tang, M. and Sengupta, S. Predictive Subsampling for Scalable Inference in Large
Networks. arXiv:2602.16041.
}
\examples{
drawn <- predsub_run("generate", vertices = 500, blocks = 2, within = 0.2)
predsub_embed(drawn$edges)
}
