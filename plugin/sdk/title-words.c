#include "title-words.h"

#include <string.h>

/* Each word stands between spaces. Common personal names are left out. */
static const char *const VOCABULARY[] = {
    [WORD_NAMING] =
        " id uid idx name label node vertex vertices key code symbol account accession entity var "
        "col column row index username screenname login handle email address url title endpoint "
        "knoten noeud sommet nodo nombre nom nome naam ",
    [WORD_ROLE] =
        " source src target tgt trg dst dest destination from to origin orig start end head tail "
        "left right first second sender send receiver receive recv recipient ego alter citing "
        "cited "
        "citation reference parent child ancestor descendant friend neighbor neighbour partner "
        "contact follower followee following followed leader caller callee buyer seller supplier "
        "lender borrower creditor debtor payer payee donor importer exporter reporter predator "
        "prey "
        "consumer resource bait tf regulator ligand receptor interactor pre post presynaptic "
        "postsynaptic upstream downstream subject object query hit mentor mentee advisor advisee "
        "manager boss supervisor subordinate coauthor collaborator colleague spouse winner loser "
        "home away attacker defender victim aggressor initiator responder respondent nominator "
        "nominee rater ratee truster trustor trustee speaker listener retweeter mentioned giver "
        "who whom dependency dependent importing imported focal other peer departure arrival "
        "origen destino origem origine destinazione cible fuente fonte remitente destinatario "
        "expediteur destinataire emisor de para desde hasta vers quelle ziel von nach absender "
        "empfanger bron doel van naar fran till kalla zrodlo cel kaynak hedef "
        "источник цель откуда куда от кому 起点 终点 源 目标 始点 終点 ",
    [WORD_ACTOR] =
        " user person people individual author actor actress member customer client student pupil "
        "employee director player patient participant reviewer viewer listener voter senator "
        "legislator inventor investor developer editor character woman women man gene protein drug "
        "compound mirna plant host species animal neuron country city station airport word page "
        "usuario persona personne utilisateur benutzer nutzer autor auteur ",
    [WORD_THING] =
        " item movie film product book isbn song track artist album game paper article publication "
        "document doc event meeting group club team company firm board organization organisation "
        "institution committee course class project repo repository bill tag hashtag keyword term "
        "topic category genre skill disease phenotype pathway pollinator parasite site location "
        "venue place business restaurant recipe ingredient patent video thread forum subreddit ",
};

/* Whether a new word starts at `letter`: where digits and letters meet, or at a capital after a
 * lower-case letter. */
static gboolean starts_word(gunichar before, gunichar letter) {
  return g_unichar_isdigit(before) != g_unichar_isdigit(letter) ||
         (g_unichar_islower(before) && g_unichar_isupper(letter));
}

GStrv title_words(const char *title) {
  g_autofree char *valid = g_utf8_make_valid(title, -1),
                  *apart = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKD);
  g_autoptr(GString) spaced = g_string_new(NULL);
  gunichar before = 0;
  for (const char *at = apart; *at; at = g_utf8_next_char(at)) {
    gunichar letter = g_utf8_get_char(at);
    if (g_unichar_ismark(letter)) continue;
    gboolean kept = g_unichar_isalnum(letter);
    if (kept && spaced->len > 0 && (!before || starts_word(before, letter)))
      g_string_append_c(spaced, ' ');
    if (kept) g_string_append_unichar(spaced, g_unichar_tolower(letter));
    before = kept ? letter : 0;
  }
  return g_strsplit(spaced->str, " ", -1);
}

static WordKind look_up(const char *word, gsize length) {
  g_autofree char *spaced = g_strdup_printf(" %.*s ", (int)length, word);
  G_STATIC_ASSERT(WORD_NAMING == 1 && G_N_ELEMENTS(VOCABULARY) == WORD_THING + 1);
  for (WordKind kind = WORD_NAMING; kind <= WORD_THING; kind++)
    if (strstr(VOCABULARY[kind], spaced)) return kind;
  return WORD_OTHER;
}

WordKind word_kind(const char *word) {
  gsize length = strlen(word);
  WordKind kind = look_up(word, length);
  if (kind == WORD_OTHER && length > 3 && g_str_has_suffix(word, "s"))
    return look_up(word, length - 1);
  if (kind == WORD_OTHER && length > 4 && g_str_has_suffix(word, "id"))
    return look_up(word, length - 2);
  return kind;
}

gboolean is_title_of_names(const char *title) {
  g_auto(GStrv) words = title_words(title);
  for (char **word = words; *word; word++)
    if (word_kind(*word) != WORD_OTHER) return TRUE;
  return strcmp(title, "x") == 0 || strcmp(title, "V1") == 0; /* what R calls a lone column */
}

gboolean is_word_for_gap(const char *text) {
  static const char *const words[] = {"",    "NA",  "N/A",  "n/a",  "#N/A", "<NA>",
                                      "NaN", "nan", "NULL", "null", "?",    NULL};
  return g_strv_contains(words, text);
}

gboolean is_title_of_key(const char *title) {
  g_autofree char *lower = g_ascii_strdown(title, -1);
  return g_strv_contains((const char *const[]){"name", "id", "vertex", "node", NULL}, lower);
}

/* A title's words run together. With `bare`, those such as "id" and "name" are left out. */
static char *joined_words(const char *title, gboolean bare) {
  g_auto(GStrv) words = title_words(title);
  GString *joined = g_string_new(NULL);
  for (char **word = words; *word; word++)
    if (!bare || word_kind(*word) != WORD_NAMING) g_string_append(joined, *word);
  return g_string_free(joined, FALSE);
}

int side_of_title(const char *title, GVariant *reading) {
  g_autofree const char **sides = NULL;
  if (!reading || !g_variant_lookup(reading, "side_titles", "^a&s", &sides)) return -1;
  for (gboolean bare = FALSE; bare <= TRUE; bare++) {
    g_autofree char *own = joined_words(title, bare), *left = joined_words(sides[0], bare),
                    *right = joined_words(sides[1], bare);
    if (*own && g_str_equal(own, left) != g_str_equal(own, right)) return g_str_equal(own, right);
  }
  return -1;
}
