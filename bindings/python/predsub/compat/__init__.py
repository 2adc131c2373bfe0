"""Classes that behave as those of graspologic.embed do. They need scipy and scikit-learn."""

from ._omnibus import OmnibusEmbed
from ._single import AdjacencySpectralEmbed, LaplacianSpectralEmbed

__all__ = ["AdjacencySpectralEmbed", "LaplacianSpectralEmbed", "OmnibusEmbed"]
