#include "operations.h"

const PredsubModuleInfo *predsub_module_query(void) {
  static const PredsubTypeFunc operations[] = {
      predsub_embed_get_type,    predsub_cluster_get_type,  predsub_layout_get_type,
      predsub_test_get_type,     predsub_compare_get_type,  predsub_track_get_type,
      predsub_predict_get_type,

      predsub_links_get_type,    predsub_generate_get_type, predsub_convert_get_type,
      predsub_classify_get_type, predsub_similar_get_type,  NULL};
  static const PredsubModuleInfo info = {PREDSUB_MODULE_ABI, "predsub", PREDSUB_VERSION,
                                         operations};
  return &info;
}
