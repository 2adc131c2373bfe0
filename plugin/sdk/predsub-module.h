/* Finding operations in modules. Modules are loaded at the first call, from the folders in
 * PREDSUB_PLUGIN_PATH and then from the folder predsub-1.0 beside the library, and stay loaded. */
#pragma once

#include "predsub-operation.h"

#include <gmodule.h>

G_BEGIN_DECLS

/**
 * predsub_operation_new:
 * @name: one of the names that predsub_list_operations() gives, such as "embed"
 * @error: where to report that there is no such operation
 *
 * Makes an operation by its name. The modules are loaded first, if that has not yet happened.
 *
 * Returns: (transfer full): a new operation with default options, or %NULL on failure
 */
PREDSUB_API PredsubOperation *predsub_operation_new(const char *name, GError **error);

/**
 * predsub_list_operations:
 *
 * Lists the operations that the modules offer.
 *
 * The modules are loaded once, when they are first needed. They come from the folders in the
 * environment variable PREDSUB_PLUGIN_PATH, and then from the folder predsub-1.0 beside the
 * library.
 *
 * Returns: (transfer none) (array zero-terminated=1): the names of the operations, which the
 *   library owns
 */
PREDSUB_API const char *const *predsub_list_operations(void);

/**
 * predsub_describe_modules:
 *
 * Describes the modules as a JSON object. Its member "modules" lists those that were loaded, each
 * with its "name", "version", "path" and "operations". Its member "problems" has a message for each
 * folder, module or operation that could not be used.
 *
 * Returns: (transfer full): the JSON text; free it with g_free()
 */
PREDSUB_API char *predsub_describe_modules(void);

/**
 * PREDSUB_MODULE_ABI:
 *
 * The version of the binary interface between the library and its modules. A module that was built
 * with another number is refused.
 */
#define PREDSUB_MODULE_ABI 1

#ifndef __GI_SCANNER__

/**
 * PredsubTypeFunc:
 *
 * The get_type function of a subclass of #PredsubOperation.
 *
 * Returns: the subclass
 */
typedef GType (*PredsubTypeFunc)(void);

/**
 * PredsubModuleInfo:
 * @abi: %PREDSUB_MODULE_ABI; nothing else is read unless it matches the library's
 * @name: the module's name; a later module of the same name is ignored
 * @version: the module's version, or %NULL
 * @operations: the get_type functions of its operations, ended by %NULL
 *
 * What a module tells the library about itself.
 */
typedef struct {
  int abi;
  const char *name;
  const char *version;
  const PredsubTypeFunc *operations;
} PredsubModuleInfo;

/**
 * predsub_module_query:
 *
 * The one function that a module defines and exports. It must not register types, as the library
 * unloads a module that it refuses.
 *
 * Returns: the module's description, in static storage
 */
PREDSUB_API const PredsubModuleInfo *predsub_module_query(void);

#endif

G_END_DECLS
