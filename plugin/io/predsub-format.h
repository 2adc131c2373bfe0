#pragma once

/**
 * PredsubFormat:
 * @PREDSUB_FORMAT_AUTO: detect the format from the file's content
 * @PREDSUB_FORMAT_EDGES: an edge list in delimited text, such as CSV
 * @PREDSUB_FORMAT_GRAPHML: GraphML
 * @PREDSUB_FORMAT_GML: GML, the Graph Modelling Language
 * @PREDSUB_FORMAT_GEXF: GEXF, the XML format of Gephi
 * @PREDSUB_FORMAT_PAJEK: a Pajek network
 * @PREDSUB_FORMAT_LGL: the format of Large Graph Layout
 * @PREDSUB_FORMAT_DL: UCINET DL
 * @PREDSUB_FORMAT_MTX: Matrix Market
 * @PREDSUB_FORMAT_MATRIX: an adjacency matrix in delimited text
 * @PREDSUB_FORMAT_ADJLIST: adjacency lists: a vertex, then its neighbours
 * @PREDSUB_FORMAT_SIF: Cytoscape's simple interaction format
 * @PREDSUB_FORMAT_METIS: the graph format of the METIS partitioner
 * @PREDSUB_FORMAT_JSON: node-link JSON, as from NetworkX, D3 or Cytoscape
 * @PREDSUB_FORMAT_DIMACS: the graph format of the DIMACS challenges
 * @PREDSUB_FORMAT_GDF: GUESS's GDF
 * @PREDSUB_FORMAT_TGF: the trivial graph format
 * @PREDSUB_FORMAT_XLSX: an Excel workbook, whose sheet holds edges or a matrix
 * @PREDSUB_FORMAT_NPY: a NumPy array
 * @PREDSUB_FORMAT_NPZ: a sparse matrix from scipy's save_npz
 * @PREDSUB_FORMAT_MAT: a MATLAB file
 * @PREDSUB_FORMAT_MEMBERS: a table in which each row has an event, one of its members, and perhaps
 *   its time
 * @PREDSUB_FORMAT_PSG: a store, which the operation "convert" writes
 * @PREDSUB_FORMAT_BASKETS: a table in which each row lists all the members of one event
 *
 * The formats of graph files. They are the values of the option "format" of a #PredsubReader.
 */
typedef enum {
  PREDSUB_FORMAT_AUTO,
  PREDSUB_FORMAT_EDGES,
  PREDSUB_FORMAT_GRAPHML,
  PREDSUB_FORMAT_GML,
  PREDSUB_FORMAT_GEXF,
  PREDSUB_FORMAT_PAJEK,
  PREDSUB_FORMAT_LGL,
  PREDSUB_FORMAT_DL,
  PREDSUB_FORMAT_MTX,
  PREDSUB_FORMAT_MATRIX,
  PREDSUB_FORMAT_ADJLIST,
  PREDSUB_FORMAT_SIF,
  PREDSUB_FORMAT_METIS,
  PREDSUB_FORMAT_JSON,
  PREDSUB_FORMAT_DIMACS,
  PREDSUB_FORMAT_GDF,
  PREDSUB_FORMAT_TGF,
  PREDSUB_FORMAT_XLSX,
  PREDSUB_FORMAT_NPY,
  PREDSUB_FORMAT_NPZ,
  PREDSUB_FORMAT_MAT,
  PREDSUB_FORMAT_MEMBERS,
  PREDSUB_FORMAT_PSG,
  PREDSUB_FORMAT_BASKETS,
} PredsubFormat;
