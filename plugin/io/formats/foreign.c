/* Formats that are known and are not read, each with a way to convert it. */
#include "opening.h"

#define HDF5_MARK "\x89HDF\r\n"
#define VIA_PANDAS(reader)                                                                         \
  "convert it, as with pandas: pd." reader "(FILE).to_csv('edges.csv', index=False)"

static gboolean refuse(const char *what, GError **error) {
  return fail(error, PREDSUB_ERROR_DATA, "this is %s", what);
}

gboolean refuse_foreign_bytes(const ByteSource *bytes, GError **error) {
  static const struct {
    const char *mark, *what;
  } kinds[] = {
      {MODEL_MAGIC, "a saved model, where a graph is wanted"},
      {"PAR1\x15", "a Parquet file; " VIA_PANDAS("read_parquet")},
      {"ARROW1", "an Arrow or Feather file; " VIA_PANDAS("read_feather")},
      {"<stata_dta>", "a Stata file; " VIA_PANDAS("read_stata")},
      {"$FL2@(#)", "an SPSS file; " VIA_PANDAS("read_spss")},
      {"\xd0\xcf\x11\xe0", "an old or encrypted Office document; save the sheet as .xlsx without a "
                           "password, or as CSV"},
      {HDF5_MARK, "an HDF5 file; save its matrix with numpy.save or scipy.sparse.save_npz"},
      {"SQLite format 3", "an SQLite database; export the edges, as in: sqlite3 -csv -header FILE "
                          "'select * from edges'"},
      {"7z\xbc\xaf", "a 7-Zip archive; unpack it, as with 7z x"},
      {"Rar!\x1a", "a RAR archive; unpack it, as with unrar x"},
      {"\x1f\x9d", "compressed by compress; pipe it in, as in: zcat FILE | predsub embed -"},
      {"RDX2\n", "an R workspace; load it in R, and pass the graph to the package predsub"},
      {"RDX3\n", "an R workspace; load it in R, and pass the graph to the package predsub"},
      {"\xe2\x9b\xbe gt", "a graph-tool file; save the graph as GraphML"},
      {"%PDF-", "a PDF document, not a graph"},
      {"\x89PNG", "a picture, not a graph"},
  };
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    if (byte_source_starts(bytes, kinds[k].mark, strlen(kinds[k].mark)))
      return refuse(kinds[k].what, error);
  if (byte_source_starts(bytes, "X\n\0\0\0", 5))
    return refuse("an RDS file; read it in R, and pass the graph to the package predsub", error);
  gboolean pickle = bytes->head[0] == '\x80' && bytes->head[1] >= 2 && bytes->head[1] <= 5;
  return !pickle ||
         refuse("a Python pickle; load it in Python, and pass the graph to the package predsub",
                error);
}

/* The attribute that names the encoding of an .h5ad file is written first, so it is in the head. */
static gboolean is_anndata(const Source *source) {
  static const char word[] = "anndata";
  const ByteSource *bytes = source->bytes;
  if (!byte_source_starts(bytes, HDF5_MARK, strlen(HDF5_MARK))) return FALSE;
  for (gsize at = 0; at + strlen(word) <= bytes->head_length; at++)
    if (memcmp(bytes->head + at, word, strlen(word)) == 0) return TRUE;
  return g_str_has_suffix(source->name, ".h5ad");
}

gboolean refuse_anndata(const Source *source, const char *path, GError **error) {
  if (!is_anndata(source)) return TRUE;
  g_autofree char *file = path ? g_shell_quote(path) : g_strdup("FILE");
  return fail(error, PREDSUB_ERROR_DATA,
              "this is an AnnData file; write its neighbour graph to a store, and give that: "
              "python -c 'import sys, anndata, predsub; "
              "predsub.convert(anndata.read_h5ad(sys.argv[1], \"r\"), sys.argv[2])' %s %s.psg",
              file, file);
}

gboolean refuse_foreign_text(const Source *source, GError **error) {
  static const struct {
    const char *pattern, *what;
  } kinds[] = {
      {"\\A\\s*+<(?:!doctype html|html)", "a web page, not a graph; did a download fail?"},
      {"\\A\\s*+(?:<\\?xml|<!--).*?<[a-z][^<>]*+>|\\A\\s*+<[\\w:]++\\s++[\\w:]++=[\"']",
       "XML, but neither GraphML nor GEXF; export the graph as one of those"},
      {"\\A\\s*+<(?:\\?|!--)", "XML that ends before its first tag; it is truncated"},
      {"\\A\\s*+(?:var|let|const)\\s++\\w++\\s*+=\\s*+[\\[{]",
       "JavaScript; save the value as JSON, as JSON.stringify gives it"},
      {"\\A(?:\\s|(?:#|//)[^\\n]*+\\n|/\\*.*?\\*/"
       ")*+(?:strict\\s++)?(?:di)?graph\\b\\s*+(?:\"[^\"]*+\"|[\\w\\x80-\\xff.]++)?\\s*+\\{",
       "Graphviz DOT; convert it to GML, as in: gv2gml FILE > graph.gml"},
      {"\\Aversion https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
      {PREAMBLE "LEDA\\.GRAPH",
       "a LEDA graph; convert it, as with NetworkX's read_leda and write_graphml"},
      {"\\A>>(?:di)?(?:graph|sparse)6<<",
       "graph6; convert it, as with NetworkX's read_graph6 and write_edgelist"},
      {"\\A\\s*+\\(tlp\\s", "a Tulip file; export the graph from Tulip as GML"},
      {"\\A\\s*+\\*(?:node|tie) data", "NetDraw's VNA; export the graph as Pajek or DL"},
      {"\\A\\s*+#(?:type|version|layers|actors|actor attributes)\\b.*?\\n#edges\\s*?\\n",
       "multinet's format; save the rows below #EDGES as a file of their own"},
      {"\\A\\s*+@(?:prefix|base)\\s", "RDF; export the edges as CSV"},
      {PREAMBLE "# name: \\w++\\s++# type: ",
       "an Octave text file; save the matrix again with save -v7"},
  };
  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    if (opens_with(source, kinds[k].pattern)) return refuse(kinds[k].what, error);
  return !has_extension(source->name, ".gal") ||
         refuse("GeoDa's list of neighbours; export the weights as GWT, or as edges with "
                "libpysal's to_adjlist",
                error);
}

gboolean refuse_foreign_archive(const Container *archive, GError **error) {
  if (container_has(archive, "content.xml") && container_has(archive, "mimetype"))
    return refuse("an OpenDocument file; save the sheet as .xlsx or CSV", error);
  if (container_has(archive, "xl/workbook.bin"))
    return refuse("a binary workbook; save it as .xlsx or CSV", error);
  if (container_has(archive, "Project_xml") || container_has(archive, "Project_xml.xml"))
    return refuse("a Gephi project; export the graph from Gephi as GEXF", error);
  return !container_has(archive, "[Content_Types].xml") ||
         refuse("an Office document, and not a workbook", error);
}
