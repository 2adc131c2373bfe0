#pragma once

/**
 * PredsubFormat:
 * @PREDSUB_FORMAT_AUTO: tell it from the content
 * @PREDSUB_FORMAT_EDGES: a delimited edge list
 * @PREDSUB_FORMAT_GRAPHML: GraphML
 * @PREDSUB_FORMAT_GML: GML
 * @PREDSUB_FORMAT_GEXF: GEXF
 * @PREDSUB_FORMAT_PAJEK: Pajek
 * @PREDSUB_FORMAT_LGL: LGL
 * @PREDSUB_FORMAT_DL: UCINET DL
 * @PREDSUB_FORMAT_MTX: Matrix Market
 * @PREDSUB_FORMAT_MATRIX: a delimited adjacency matrix
 * @PREDSUB_FORMAT_ADJLIST: adjacency lists: a vertex, then its neighbours
 * @PREDSUB_FORMAT_SIF: Cytoscape's simple interaction format
 * @PREDSUB_FORMAT_METIS: METIS
 * @PREDSUB_FORMAT_JSON: node-link JSON, as from NetworkX, D3 or Cytoscape
 * @PREDSUB_FORMAT_DIMACS: DIMACS
 * @PREDSUB_FORMAT_GDF: GUESS's GDF
 * @PREDSUB_FORMAT_TGF: the trivial graph format
 * @PREDSUB_FORMAT_XLSX: a workbook, whose sheet holds edges or a matrix
 * @PREDSUB_FORMAT_NPY: a NumPy array
 * @PREDSUB_FORMAT_NPZ: a sparse matrix from scipy's save_npz
 * @PREDSUB_FORMAT_MAT: a MATLAB file
 * @PREDSUB_FORMAT_MEMBERS: rows of an event, one of its members, and perhaps its time
 *
 * The formats of graph files.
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
} PredsubFormat;
