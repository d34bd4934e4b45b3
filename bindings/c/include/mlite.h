/* mlite's C interface. cbindgen writes this file from src/lib.rs; docs/embedding.md has an introduction. */

#ifndef MLITE_H
#define MLITE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The call succeeded.
#define MLITE_OK 0

// The variable has no value, or no more children. This is no error.
#define MLITE_UNDEFINED 1

// An M error that the script did not trap.
#define MLITE_ERROR 2

// Code that does not parse.
#define MLITE_SYNTAX 3

// A limit was passed.
#define MLITE_LIMIT 4

// `mlite_interrupt` was called.
#define MLITE_INTERRUPTED 5

// The script tried what it was not granted.
#define MLITE_PERMISSION 6

// A null pointer, a name that is not UTF-8, or an unknown option.
#define MLITE_MISUSE 7

// A fault in mlite itself. Free the engine.
#define MLITE_INTERNAL 8

// The settings of an engine to be.
typedef struct mlite_builder mlite_builder;

// One M process.
typedef struct mlite_engine mlite_engine;

// Stops an engine from another thread or a signal handler. It may outlive the engine.
typedef struct mlite_interrupt_handle mlite_interrupt_handle;

// Compiled text, which engines on any threads may share.
typedef struct mlite_program mlite_program;

// One call of a host function.
typedef struct mlite_reply mlite_reply;

// Bytes, which need not end in NUL. Those that an engine gives last until its next call.
typedef struct mlite_bytes {
  const char *data;
  size_t length;
} mlite_bytes;

// A host function. It passes its value to `mlite_return` and gives 0; or it passes a message and gives anything else.
typedef int (*mlite_function)(void *context,
                              const struct mlite_bytes *arguments,
                              size_t count,
                              struct mlite_reply *reply);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The bytes of a NUL-terminated string.
struct mlite_bytes mlite_text(const char *text);

// An engine for the gtm dialect, with globals in memory. It writes to standard output, and is granted nothing.
struct mlite_engine *mlite_new(void);

// Rolls back an open transaction, releases locks and closes files.
void mlite_free(struct mlite_engine *engine);

// Settings for `mlite_build`.
struct mlite_builder *mlite_builder_new(void);

// Sets an option: `dialect` (`gtm` or `objectscript`), `charset` (`utf8` or `bytes`), `grant` (`files`, `processes`,
// `environment` or `network`), `routines` and `database` (a path), `output` (`captured`), `timeout` (seconds),
// `max_steps`, `max_memory` and `max_string` (bytes), or `max_depth`.
int mlite_builder_set(struct mlite_builder *builder, const char *option, const char *value);

// Makes an engine, and frees the builder. After a failure `*engine` serves only to ask for the error, and to be freed.
int mlite_build(struct mlite_builder *builder, struct mlite_engine **engine);

// The value of an expression. `result` may be null, here and everywhere.
int mlite_eval(struct mlite_engine *engine, struct mlite_bytes expression, struct mlite_bytes *result);

// Runs commands.
int mlite_exec(struct mlite_engine *engine, struct mlite_bytes commands);

// Checks an expression or commands, for `mlite_run`.
int mlite_compile(struct mlite_engine *engine, struct mlite_bytes source, struct mlite_program **program);

// Runs a program.
int mlite_run(struct mlite_engine *engine, const struct mlite_program *program, struct mlite_bytes *result);

// Frees a program.
void mlite_program_free(struct mlite_program *program);

// Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`.
int mlite_load(struct mlite_engine *engine, const char *routine, struct mlite_bytes source);

// Calls `label^routine`. An argument whose bit is set in `references` is the name of a local, passed by reference.
int mlite_call(struct mlite_engine *engine,
               const char *entry,
               const struct mlite_bytes *arguments,
               size_t count,
               uint64_t references,
               struct mlite_bytes *result);

// The value of a local or a global with `count` subscripts, or `MLITE_UNDEFINED`.
int mlite_get(struct mlite_engine *engine,
              const char *name,
              const struct mlite_bytes *subscripts,
              size_t count,
              struct mlite_bytes *result);

// Gives a local or a global a value, which is data and is never run.
int mlite_set(struct mlite_engine *engine,
              const char *name,
              const struct mlite_bytes *subscripts,
              size_t count,
              struct mlite_bytes value);

// Removes a node and all below it.
int mlite_kill(struct mlite_engine *engine, const char *name, const struct mlite_bytes *subscripts, size_t count);

// The subscript of the node's next child after `previous`, which starts empty; or `MLITE_UNDEFINED` after the last.
int mlite_child_after(struct mlite_engine *engine,
                      const char *name,
                      const struct mlite_bytes *subscripts,
                      size_t count,
                      struct mlite_bytes previous,
                      struct mlite_bytes *result);

// Makes `function` callable as `$&name(…)`. It is passed `context`, and must not use the engine.
int mlite_register(struct mlite_engine *engine, const char *function_name, mlite_function function, void *context);

// For a host function: copies its value, or its error's message.
void mlite_return(struct mlite_reply *reply, struct mlite_bytes value);

// What has been written since the last call, if the output is captured.
int mlite_take_output(struct mlite_engine *engine, struct mlite_bytes *result);

// The last error's mnemonic, such as `UNDEF`. This text and the next two last until the next error.
const char *mlite_error_code(const struct mlite_engine *engine);

// The last error in one line, with its place.
const char *mlite_error_message(const struct mlite_engine *engine);

// The last error with its source marked, and the M stack.
const char *mlite_error_report(const struct mlite_engine *engine);

// A handle to stop the engine with.
struct mlite_interrupt_handle *mlite_interrupt_handle_new(const struct mlite_engine *engine);

// Ends the script that is running, or else the next one.
void mlite_interrupt(const struct mlite_interrupt_handle *handle);

// Frees a handle.
void mlite_interrupt_handle_free(struct mlite_interrupt_handle *handle);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MLITE_H */
