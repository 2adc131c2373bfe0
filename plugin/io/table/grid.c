#include "grid.h"

#include "frame.h"
#include "lists.h"
#include "number.h"
#include "survey.h"
#include "title-words.h"

/* Whether `zeros` of `count` values are too many for ids. Vertex 0 seldom has a quarter of a list's
 * rows, while the matrices of real networks are mostly zeros. */
static gboolean are_many_zeros(guint zeros, guint count) { return 4 * zeros >= count; }

static gboolean is_boolean(const char *field) {
  return g_ascii_strcasecmp(field, "true") == 0 || g_ascii_strcasecmp(field, "false") == 0;
}

/* Whether a field is what people put on a diagonal: Inf, as Fisher's transform gives, or a dash. */
static gboolean is_diagonal_mark(const char *field) {
  return g_ascii_strcasecmp(field + (*field == '-' || *field == '+'), "inf") == 0 ||
         g_strv_contains((const char *const[]){"Infinity", "-", "--", "\u2013", "\u2014", NULL},
                         field);
}

gboolean grid_is_cell(const Sample *sample, guint row, int column) {
  const char *field = sample_field(sample, row, column);
  return number_like(field) || sample_is_gap(sample, row, column) || is_boolean(field) ||
         is_diagonal_mark(field);
}

static gboolean is_row_of_cells(const Sample *sample, guint row, int first) {
  for (int column = first; column < sample_row(sample, row)->count; column++)
    if (!grid_is_cell(sample, row, column)) return FALSE;
  return TRUE;
}

/* The value of an entry. True is 1, and anything else that is no number is 0. */
static double cell(const Sample *sample, const Grid *grid, int row, int column) {
  const char *field = sample_field(sample, grid->first_row + (guint)row, grid->side + column);
  return number_like(field) ? g_ascii_strtod(field, NULL) : g_ascii_strcasecmp(field, "true") == 0;
}

const char *grid_title(const Grid *grid, const Sample *sample, int column) {
  guint row = grid->first_row - 1 - grid->below;
  return sample_field(sample, row, MAX(0, sample_row(sample, row)->count - grid->columns) + column);
}

gboolean grid_column_is_text(const Grid *grid, const Sample *sample, int column) {
  int balance = 0;
  for (guint row = grid->first_row; row < MIN(sample->head, GRID_LOOKED_AT); row++)
    if (!sample_is_gap(sample, row, grid->side + column))
      balance += grid_is_cell(sample, row, grid->side + column) ? -1 : 1;
  return balance > 0;
}

Grid grid_under(const Sample *sample, guint top) {
  int count = sample_row(sample, top)->count, widest = 0;
  for (guint row = top + 1; row < sample->head; row++)
    widest = MAX(widest, sample_row(sample, row)->count);
  return (Grid){count - !(widest == count + 1 && *sample_field(sample, top, 0)), top + 1, TRUE,
                TRUE};
}

guint grid_find_top(const Sample *sample) {
  guint top = 0;
  while (top + 1 < MIN(sample->head, MOST_TITLE_ROWS) &&
         sample_row(sample, top)->count < sample->width - 1 &&
         !number_like(sample_field(sample, top, 0)))
    top++;
  return top;
}

/* pandas and R title their columns 0, 1, 2 or 1, 2, 3. */
static gboolean counts_up(const Sample *sample, guint row) {
  int start = strcmp(sample_field(sample, row, 0), "1") == 0;
  for (int k = 0; k < sample_row(sample, row)->count; k++)
    if (!number_like(sample_field(sample, row, k)) ||
        g_ascii_strtoll(sample_field(sample, row, k), NULL, 10) != start + k)
      return FALSE;
  return TRUE;
}

/* Finds the names of the rows and the columns of a matrix that is assumed to be square. A row too
 * many for a square hints at a header, and a row too few at a column of names. */
static Grid square_grid(const Sample *sample, Header wish) {
  guint top = grid_find_top(sample), rows = sample->head;
  gboolean short_top = sample_row(sample, top)->count == sample->width - 1,
           no_corner = !*sample_field(sample, top, 0);
  gboolean one_too_many =
      sample->complete ? (int)(rows - top) == sample->width + 1 : counts_up(sample, top);
  gboolean header =
      wish == HEADER_YES ||
      (wish == HEADER_AUTO && rows > top + 1 &&
       (short_top || no_corner || !is_row_of_cells(sample, top, 1) ||
        (one_too_many && counts_up(sample, top)) ||
        (!grid_is_cell(sample, top, 0) &&
         strcmp(sample_field(sample, top, 1), sample_field(sample, top + 1, 0)) == 0)));
  Grid grid = {.first_row = MIN(top + (guint)header, rows - 1), .header = header && rows > top + 1};
  gboolean one_too_few = sample->complete ? (int)(rows - grid.first_row) == sample->width - 1
                                          : sample_numbers_rows(sample, grid.first_row, FALSE);
  grid.side = grid_column_is_text(&grid, sample, 0) || (header && (short_top || no_corner)) ||
              (one_too_few && (header || sample_numbers_rows(sample, grid.first_row, FALSE)));
  grid.columns = sample->width - grid.side;
  return grid;
}

/* What the first cells of a grid hold. */
typedef struct {
  guint count, zeros;
  gboolean all;    /* all are numbers, booleans or missing */
  gboolean binary; /* and none is other than 0 or 1 */
} Cells;

static Cells survey_cells(const Sample *sample, const Grid *grid) {
  Cells cells = {.all = TRUE, .binary = TRUE};
  for (guint row = grid->first_row; row < MIN(sample->head, GRID_LOOKED_AT); row++)
    for (int column = 0; column < MIN(grid->columns, GRID_LOOKED_AT); column++, cells.count++) {
      double value = cell(sample, grid, (int)(row - grid->first_row), column);
      cells.all = cells.all && grid_is_cell(sample, row, grid->side + column);
      cells.binary = cells.binary && cells.all && (value == 0 || value == 1);
      cells.zeros += value == 0;
    }
  return cells;
}

static gboolean is_sparse(Cells cells) {
  return cells.all && are_many_zeros(cells.zeros, cells.count);
}

/* Whether the table is a matrix whose rows and columns have different names, such as people by
 * events. Sets `grid` if so. An edge list with an index looks much the same, so the cells and the
 * titles must give evidence of a matrix. */
static gboolean is_labelled(Grid *grid, const Sample *sample, const ReadOptions *options) {
  guint top = grid_find_top(sample);
  const char *corner = sample_field(sample, top, 0);
  if (options->header == HEADER_NO || sample->head < top + 3 || number_like(corner)) return FALSE;
  Grid found = grid_under(sample, top);
  if (sample->widest <= found.columns && sample->dialect.separator == ' ')
    return FALSE; /* the top row is a caption */
  g_auto(Survey) survey = survey_begin(sample, found.first_row);
  const Profile *side = survey_column(&survey, 0);
  Cells cells = survey_cells(sample, &found);
  gboolean open_corner = !*corner || found.columns == sample_row(sample, top)->count,
           has_titles = open_corner || !is_row_of_cells(sample, top, 1) ||
                        (options->header == HEADER_YES ||
                         (found.columns > WIDEST_EDGE && is_title_of_names(corner)));
  if (found.columns < 2 || !has_titles || !cells.all || !profile_is_unique(side) ||
      side->filled < survey.rows)
    return FALSE;
  gboolean edge_titles = is_title_of_names(grid_title(&found, sample, 0)) &&
                         !strpbrk(grid_title(&found, sample, 0), "0123456789");
  /* The less the cells look like those of a matrix, the more the names must. Cells of 0 and 1 need
   * the least support, and three columns or fewer of other numbers need the most. */
  gboolean clear =
      cells.binary ? !side->numeric || open_corner || !edge_titles
      : found.columns > USUAL_EDGE && !edge_titles
          ? is_sparse(cells) || (!side->numeric && (open_corner || found.columns > WIDEST_EDGE))
          : !side->numeric && !edge_titles &&
                (open_corner || (is_sparse(cells) && options->bipartite));
  if (clear) *grid = found;
  return clear;
}

/* Decides on a square of at most WIDEST_EDGE columns, which may be a matrix or a few edges. The
 * signs of a matrix are matching names, entries of only 0 and 1, a zero diagonal, and symmetry. */
static gboolean judge_small(const Sample *sample, const Grid *grid, const ReadOptions *options,
                            gboolean *is_matrix, GError **error) {
  gboolean zero_diagonal = TRUE, symmetric = TRUE, binary = TRUE,
           named = grid->header && grid->side;
  for (int row = 0; row < grid->columns; row++) {
    named = named &&
            g_strv_contains((const char *const *)sample_row(sample, grid->first_row - 1)->fields,
                            sample_field(sample, grid->first_row + (guint)row, 0));
    zero_diagonal = zero_diagonal && cell(sample, grid, row, row) == 0;
    for (int column = 0; column < grid->columns; column++) {
      symmetric = symmetric && cell(sample, grid, row, column) == cell(sample, grid, column, row);
      binary =
          binary && (cell(sample, grid, row, column) == 0 || cell(sample, grid, row, column) == 1);
    }
  }
  *is_matrix = (named && grid->columns > 1) ||
               (grid->columns > 2 &&
                (binary || (zero_diagonal && (symmetric || grid->columns > USUAL_EDGE)) ||
                 (symmetric && grid->columns > USUAL_EDGE)));
  if (*is_matrix || grid->columns < 3 || !(zero_diagonal || symmetric)) return TRUE;
  read_offer(options, (Offer){.format = PREDSUB_FORMAT_MATRIX});
  read_offer(options, (Offer){.format = PREDSUB_FORMAT_EDGES});
  return fail_at(error, sample_row(sample, grid->first_row)->line,
                 "these rows could be an adjacency matrix or edges");
}

/* Offers to read a table that is not square as a two-mode matrix. */
static void offer_two_modes(const ReadOptions *options) {
  read_offer(options, (Offer){"If its rows and columns are two kinds of vertex",
                              PREDSUB_FORMAT_MATRIX, .bipartite = TRUE});
}

/* Offers to read each row as an edge, with its ends in two neighbouring columns. */
static void offer_edges(int first, const ReadOptions *options) {
  read_offer(options, (Offer){"If each row is one edge", .ends = {first + 1, first + 2}});
}

/* Decides on rows of many numbers that form no square. They are edges with many attributes if two
 * leading columns are alike and the next is different. */
static gboolean judge_wide(const Sample *sample, const Grid *grid, const ReadOptions *options,
                           gboolean *is_matrix, GError **error) {
  g_auto(Survey) survey = survey_begin(sample, grid->first_row);
  Cells cells = survey_cells(sample, grid);
  for (int first = 0; first < 2 && !cells.binary; first++) { /* a time may come before them */
    const Profile *a = survey_column(&survey, first), *b = survey_column(&survey, first + 1);
    if (!options->bipartite && profile_alike(a, b) &&
        !profile_alike(b, survey_column(&survey, first + 2)) &&
        (first == 0 || !profile_alike(survey_column(&survey, 0), a)))
      return TRUE;
  }
  const Profile *first = survey_column(&survey, grid->side);
  *is_matrix = options->bipartite &&
               (first->fractional ||
                (is_sparse(cells) && are_many_zeros(first->zeros, first->filled)) || cells.binary);
  if (*is_matrix) return TRUE;
  /* Edges have their ends first, past the numbers of the rows, or where two columns share most
   * names. */
  int usual = sample_numbers_rows(sample, grid->first_row, FALSE), ends = usual;
  for (int column = usual + 1; column + 1 < MIN(sample->width, GRID_LOOKED_AT); column++)
    if (profile_shared(survey_column(&survey, column), survey_column(&survey, column + 1)) >
            profile_shared(survey_column(&survey, ends), survey_column(&survey, ends + 1)) &&
        2 * survey_coincidences(&survey, column, column + 1).observed <= survey.rows)
      ends = column;
  /* A long table with titles is likelier to be edges. */
  gboolean listed = grid->header && !sample->complete;
  if (listed) offer_edges(usual, options);
  offer_two_modes(options);
  lists_offer(options);
  if (!listed || ends != usual) offer_edges(ends, options);
  return fail_at(error, sample_row(sample, grid->first_row)->line,
                 "%s%s of %s make no square matrix", sample->complete ? "" : "over ",
                 counted(sample->head - grid->first_row, "row", "rows").text,
                 counted(grid->columns, "number", "numbers").text);
}

/* Refuses rows of many numbers followed by words, if the first two columns could hardly be ids
 * because they have fractions or many zeros. */
static gboolean check_cells_then_words(const Sample *sample, const Grid *grid, GError **error) {
  g_auto(Survey) survey = survey_begin(sample, grid->first_row);
  for (int column = 0; column <= WIDEST_EDGE; column++) {
    const Profile *own = survey_column(&survey, column);
    if (!own->numeric ||
        (column < 2 && !own->fractional && !are_many_zeros(own->zeros, own->filled)))
      return TRUE;
  }
  return fail_at(error, sample_row(sample, grid->first_row)->line,
                 "the rows look like a matrix with text after its numbers; move the names to the "
                 "first column, or choose the ends of edges with --columns");
}

gboolean grid_detect(Grid *grid, const Sample *sample, gboolean titled, const ReadOptions *options,
                     gboolean *is_matrix, GError **error) {
  enum { LEAST_ROWS = 3 }; /* fewer rows have only zeros and ones by chance */
  *is_matrix = FALSE;
  if (sample->width < 3 && sample_row(sample, 0)->count < 3) return TRUE;
  *grid = square_grid(sample, options->header);
  int rows = (int)(sample->head - grid->first_row);
  /* A first row that starts empty may hold units, so the next is looked at too. */
  gboolean square = sample->complete ? rows == grid->columns : rows < grid->columns,
           of_cells = is_row_of_cells(sample, grid->first_row, grid->side) &&
                      (*sample_field(sample, grid->first_row, 0) || rows < 2 ||
                       is_row_of_cells(sample, grid->first_row + 1, grid->side));
  if (titled && !(square && grid->columns > WIDEST_EDGE && of_cells)) return TRUE;
  *is_matrix = square && of_cells && sample->width > WIDEST_EDGE;
  if (*is_matrix || (*is_matrix = is_labelled(grid, sample, options))) return TRUE;
  if (!of_cells)
    return sample->width <= WIDEST_EDGE + 1 || check_cells_then_words(sample, grid, error);
  if (grid->side && grid->columns >= 2 && rows > LEAST_ROWS && !square &&
      survey_cells(sample, grid).binary &&
      grid_column_is_text(&(Grid){1, grid->first_row}, sample, 0) &&
      (grid->header || !options->bipartite)) {
    offer_two_modes(options);
    offer_edges(0, options);
    return fail_at(
        error, sample_row(sample, grid->first_row)->line,
        "the rows look like a matrix, but not a square one with a name of its own for each row");
  }
  if (sample->width > WIDEST_EDGE) return judge_wide(sample, grid, options, is_matrix, error);
  if (square && sample->complete) return judge_small(sample, grid, options, is_matrix, error);
  /* Rows of only 0 and 1 are a matrix. As edges they would have just two vertices. */
  *is_matrix = rows >= LEAST_ROWS - (grid->columns > USUAL_EDGE) && grid->columns >= 2 &&
               survey_cells(sample, grid).binary;
  if (*is_matrix || grid->side) return TRUE;
  /* Many zeros in both of the first two columns, or fractions there, are also unlikely for ids. */
  g_auto(Survey) survey = survey_begin(sample, grid->first_row);
  const Profile *a = survey_column(&survey, 0), *b = survey_column(&survey, 1);
  gboolean zeros =
      rows > (grid->columns > USUAL_EDGE ? LEAST_ROWS : 2 * WIDEST_EDGE) &&
      are_many_zeros(MIN(a->zeros, b->zeros), a->filled) &&
      survey_coincidences(&survey, 0, 1).observed + survey_column(&survey, 2)->zeros > 0;
  *is_matrix = options->bipartite && (zeros || (a->fractional && b->fractional));
  if (*is_matrix || !zeros) return TRUE;
  offer_two_modes(options);
  read_offer(options, (Offer){"If each row is one edge", PREDSUB_FORMAT_EDGES});
  return fail_at(error, sample_row(sample, grid->first_row)->line,
                 "these rows could be a rectangular matrix or edges");
}

gboolean grid_find(Grid *grid, const Sample *sample, const ReadOptions *options, GError **error) {
  if (sample->head == 0) return fail(error, PREDSUB_ERROR_DATA, "the matrix has no rows");
  if (grid_is_framed(grid, sample, options)) return TRUE;
  *grid = square_grid(sample, options->header);
  if ((int)(sample->head - grid->first_row) != grid->columns) is_labelled(grid, sample, options);
  return TRUE;
}
