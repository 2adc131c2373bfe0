#include "source.h"

#include "advice.h"
#include "compression.h"
#include "json-records.h"
#include "numpy-members.h"
#include "opening.h"
#include "pattern.h"
#include "render.h"
#include "stack.h"

void source_clear(Source *source) {
  g_free(source->name);
  g_clear_pointer(&source->bytes, byte_source_free);
  g_clear_pointer(&source->container, container_unref);
  input_clear(&source->input);
}

static void set_name(Source *source, const char *path) {
  g_autofree char *base = g_path_get_basename(path);
  g_free(source->name);
  source->name = g_ascii_strdown(base, -1);
}

static const Format *binary_format(const Source *source) {
  const Format *const *format = FORMATS;
  for (; *format; format++)
    if (source->container ? (*format)->holds && (*format)->holds(source->container)
                          : (*format)->recognises && (*format)->recognises(source->bytes))
      break;
  return *format;
}

static gboolean enter_member(Source *source, const ReadOptions *options, GError **error) {
  g_autoptr(Container) archive = g_steal_pointer(&source->container);
  const char *member = NULL;
  if (!refuse_foreign_archive(archive, error) || !choose_arrays(archive, options, &member, error))
    return FALSE;
  if (!member) {
    source->format = format_of(PREDSUB_FORMAT_NPY);
    return TRUE;
  }
  set_name(source, member);
  source->bytes = container_read(archive, member, error);
  reading_set(&options->reading->member, member);
  return source->bytes != NULL;
}

/* Undoes one layer of packing: it decompresses, enters an archive's member, or converts a format
 * to another. Sets `bare` if there is nothing more to undo. `path` is the file that holds the
 * source's bytes, or NULL. */
static gboolean unwrap(Source *source, const char *path, const ReadOptions *options, gboolean *bare,
                       GError **error) {
  if (!byte_source_peek(source->bytes, error)) return FALSE;
  if (is_compressed(source->bytes)) {
    source->bytes = decompress(source->bytes);
    return TRUE;
  }
  if (is_container(source->bytes)) {
    g_autoptr(ByteSource) bytes = g_steal_pointer(&source->bytes);
    if (!(source->container = container_open(bytes, &options->context, options->phase, error)))
      return FALSE;
  }
  const Format *format = binary_format(source);
  if (!format && source->container) return enter_member(source, options, error);
  if (format && format->convert && !format->convert(source, options, error)) return FALSE;
  /* The old bytes were peeked at above, so bytes that were not must be the output of `convert`. */
  gboolean converted = format && source->bytes && !source->bytes->peeked;
  *bare = !converted || source->rendered;
  if (converted) {
    g_clear_pointer(&source->container, container_unref);
    if (!options->reading->outer) options->reading->outer = format;
  } else {
    source->format = format;
  }
  return format ||
         (refuse_anndata(source, path, error) && refuse_foreign_bytes(source->bytes, error));
}

/* Whether the first bytes could be those of an edge list, which has at least "a b" and a newline.
 */
static gboolean may_be_text(const ByteSource *bytes) {
  return bytes->head_length >= 4 && !memchr(bytes->head, '\0', bytes->head_length);
}

/* Leaves the source at a binary format, or with its text open. */
static gboolean open_bytes(Source *source, const char *path, const ReadOptions *options,
                           GError **error) {
  enum { MOST_LAYERS = 6 }; /* well above a .tar.gz in a .zip; an archive can hold itself */
  options->reading->outer = NULL;
  options->reading->member_chosen = FALSE;
  *source = (Source){.first_number = 1,
                     .bytes = file_source_open(path, &options->context, options->phase, error)};
  if (!source->bytes) return FALSE;
  set_name(source, path);
  gboolean bare = FALSE;
  for (int layer = 0; !bare && !source->format; layer++) {
    if (layer > MOST_LAYERS)
      return fail(error, PREDSUB_ERROR_DATA, "it is packed more times over than the limit of %d",
                  MOST_LAYERS);
    const char *file = layer == 0 && strcmp(path, "-") != 0 ? path : NULL;
    if (!unwrap(source, file, options, &bare, error)) return FALSE;
  }
  if (source->format) return TRUE;
  if (has_extension(source->name, ".psg") && !may_be_text(source->bytes))
    return fail_store("it lacks its opening mark, so it was cut short or overwritten", error);
  if (!input_open(&source->input, g_steal_pointer(&source->bytes),
                  options->reading->outer ? NULL : options->encoding, error))
    return FALSE;
  if (source->input.guessed)
    read_notice(options,
                "the text is not UTF-8, so it was read as Windows-1252; --encoding names another");
  return source->rendered || json_open_records(source, options, error);
}

/* Sets the source's format from its text. Leaves it NULL for a table. */
static gboolean recognise_text(Source *source, const ReadOptions *options, GError **error) {
  for (const Format *const *format = FORMATS; *format && !source->format; format++)
    if ((*format)->pattern && opens_with(source, (*format)->pattern)) source->format = *format;
  if (source->format) return TRUE;
  if (!refuse_foreign_text(source, error)) return FALSE;
  /* These flags say that it is a table, though not of which kind. */
  gboolean table = options->columns || read_time_flag(options) || options->separator ||
                   options->skip > 0 || options->header != HEADER_AUTO;
  for (const Format *const *format = FORMATS; *format && !source->format; format++) {
    if (!(*format)->resembles || (table && (*format)->parse)) continue;
    Likeness likeness = (*format)->resembles(source);
    if (likeness == IS) source->format = *format;
    if (likeness == MAY_BE)
      return fail_at(error, 1,
                     "this could be %s or an edge list; give --format %s or --format edges",
                     (*format)->title, format_word(*format));
  }
  return TRUE;
}

/* Refuses the reading flags that do not apply to this file. */
static gboolean check_flags(const Source *source, const ReadOptions *options, GError **error) {
  const Reading *reading = options->reading;
  if (options->member && !reading->member_chosen)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--member is for archives and MATLAB files, and this file has no such member");
  if (options->sheet && !reading->sheet)
    return fail(error, PREDSUB_ERROR_USAGE, "--sheet is for workbooks, and this file is not one");
  if (source_is_table(source) || source->format->open) return TRUE;
  return !options->layer || source->format->has_layers ||
         (reading->stack && stack_count(reading->stack) > 1) ||
         fail(error, PREDSUB_ERROR_USAGE, "--layer is for edge lists, and this file is not one");
}

gboolean source_open(Source *source, const char *path, const ReadOptions *options, GError **error) {
  if (!open_bytes(source, path, options, error)) return FALSE;
  const Format *asked = format_of(options->format),
               *found = options->reading->outer ? options->reading->outer : source->format;
  if (source->rendered && asked && asked->id == found->id) asked = NULL; /* it is that table */
  gboolean binary = asked && (asked->recognises || asked->holds);
  if (binary ? asked != found : asked && asked->parse && found)
    return fail(error, PREDSUB_ERROR_DATA, "this is not %s%s%s", asked->title, found ? " but " : "",
                found ? found->title : "");
  /* --format applies to plain text and to a rendered table. The output of any other conversion,
   * such as MATLAB's, is recognised by its content. */
  if (asked && !binary && !source->format && (!found || source->rendered))
    source->format = asked;
  else if (!source->format && !source->rendered && !recognise_text(source, options, error))
    return FALSE;
  options->reading->format = source->format;
  return check_flags(source, options, error);
}

gboolean source_open_text(Source *source, const char *path, const ReadOptions *options,
                          GError **error) {
  return open_bytes(source, path, options, error) &&
         (!source->format || fail(error, PREDSUB_ERROR_DATA, "this is %s, where a table is wanted",
                                  source->format->title));
}

gboolean source_open_attributes(Source *source, const char *path, const ReadOptions *options,
                                GError **error) {
  const Format *market = format_of(PREDSUB_FORMAT_MTX);
  if (!open_bytes(source, path, options, error)) return FALSE;
  if (!source->format && (has_extension(source->name, ".mtx") ||
                          pattern_end(market->pattern, source->input.text,
                                      MIN(SOURCE_HEAD, input_unread(&source->input)))))
    source->format = market;
  const Format *format = source->format;
  return !format || format == market || format->id == PREDSUB_FORMAT_NPY ||
         format->id == PREDSUB_FORMAT_NPZ || format->id == PREDSUB_FORMAT_MAT ||
         fail(error, PREDSUB_ERROR_DATA, "this is %s, where a table or a matrix is wanted",
              format->title);
}

static gboolean open_rendering(Source *source, ByteSource *text, GError **error) {
  if (!input_open(&source->input, text, NULL, error)) return FALSE;
  source->input.line = line_of_row(-(gint64)columns_are_titled(source->columns));
  return TRUE;
}

gboolean source_open_columns(Source *source, Columns *columns, GError **error) {
  source->rendered = source->excerpt = TRUE;
  source->columns = columns;
  return open_rendering(source, render_excerpt(columns), error);
}

gboolean source_render_whole(Source *source, GError **error) {
  source->excerpt = FALSE;
  input_clear(&source->input);
  return open_rendering(source, render_columns(source->columns), error);
}

gboolean source_lay_out(Source *source, const ReadOptions *options, Sample *sample, Layout *layout,
                        GError **error) {
  PredsubFormat wish = source->format ? source->format->id : PREDSUB_FORMAT_AUTO;
  gboolean by_blanks =
      wish == PREDSUB_FORMAT_SIF || (source->name && (has_extension(source->name, ".ncol") ||
                                                      has_extension(source->name, ".adjlist")));
  TextKind kind = source->rendered ? TEXT_RENDERED : by_blanks ? TEXT_BY_BLANKS : TEXT_UNKNOWN;
  ReadOptions own = *options;
  own.format = wish;
  if (!sample_take(sample, &source->input, kind, &own, error)) return FALSE;
  sample->columns = source->columns;
  if (!layout_decide(layout, sample, wish, options, error))
    return advise(source, sample, options, error);
  options->reading->format = source->format = format_of(layout->format);
  if (layout->format != PREDSUB_FORMAT_MATRIX) return TRUE;
  const char *flag = read_time_flag(options) ? read_time_flag(options)
                     : options->layer        ? "layer"
                     : options->columns      ? "columns"
                                             : NULL;
  return !flag ||
         fail(error, PREDSUB_ERROR_USAGE, "--%s is for edge lists, and this file is not one", flag);
}
