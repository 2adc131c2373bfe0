#include "hdf5-file.h"

#ifdef WITH_HDF5
#include <hdf5.h>

/* Python's hdf5storage and h5py leave no room for a NUL after the name of a variable's class. matio
 * asks HDF5 for a text that has one, and gets "doubl". So texts of one size are left as they are.
 */
static herr_t keep_text(hid_t from, hid_t to, H5T_cdata_t *call, size_t count, size_t stride,
                        size_t background_stride, void *texts, void *background, hid_t transfer) {
  return call->command == H5T_CONV_INIT && H5Tget_size(from) != H5Tget_size(to) ? -1 : 0;
}

gint64 hdf5_prepare(void) {
  hid_t file = 0;
  H5G_info_t root;
  H5Tregister(H5T_PERS_SOFT, "keep text", H5T_C_S1, H5T_C_S1, keep_text);
  if (H5Fget_obj_ids(H5F_OBJ_ALL, H5F_OBJ_FILE, 1, &file) != 1 || H5Gget_info(file, &root) < 0)
    return -1;
  return (gint64)root.nlinks - (H5Lexists(file, "#refs#", H5P_DEFAULT) > 0) -
         (H5Lexists(file, "#subsystem#", H5P_DEFAULT) > 0);
}
#else
gint64 hdf5_prepare(void) { return -1; }
#endif
