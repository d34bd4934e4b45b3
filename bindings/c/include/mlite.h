/* mlite's C interface. cbindgen writes this file from src/; docs/c.md has an introduction. */

#ifndef MLITE_H
#define MLITE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A cursor's flag: visit each node below that has a value, in `$QUERY`'s order, and not just the children.
#define MLITE_DESCENDANTS 1

// A cursor's flag: go from last to first.
#define MLITE_REVERSED 2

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

// A null pointer, a name that is not UTF-8, an unknown option, or a call that cannot be made from here.
#define MLITE_MISUSE 7

// A fault in mlite itself. Free the engine.
#define MLITE_INTERNAL 8

// Another process kept the lock for as long as the caller would wait. This is no error.
#define MLITE_BUSY 9

// The settings of an engine to be. The callbacks among them cannot use the engine.
typedef struct mlite_builder mlite_builder;

// A place in a walk. It holds no more than that, so the variable may change between steps.
typedef struct mlite_cursor mlite_cursor;

// One M process.
typedef struct mlite_engine mlite_engine;

// Stops an engine from another thread or a signal handler. It may outlive the engine.
typedef struct mlite_interrupt_handle mlite_interrupt_handle;

// A hold on an object, which keeps it alive. It may be freed before or after its engine.
typedef struct mlite_object mlite_object;

// Compiled text, which engines on any threads may share.
typedef struct mlite_program mlite_program;

// Where a callback puts its answer. It lasts until the callback returns.
typedef struct mlite_reply mlite_reply;

// Bytes, which need not end in NUL. Those that an engine gives last until its next call.
typedef struct mlite_bytes {
  const char *data;
  size_t length;
} mlite_bytes;

// Takes all of some bytes and gives 0, or fails and gives anything else.
typedef int (*mlite_writer)(void *context, struct mlite_bytes bytes);

// Puts up to `capacity` bytes in `buffer`, and gives their count: 0 at the end, and less than 0 for a failure.
typedef ptrdiff_t (*mlite_reader)(void *context, char *buffer, size_t capacity);

// Passes the UTF-8 source of a name such as `DEMO.m`, `Demo.inc` or `Package.Name.cls` to `mlite_return` and gives
// true; or gives false if it has none.
typedef bool (*mlite_resolver)(void *context, const char *name, struct mlite_reply *reply);

// Whether to stop. It is asked every few thousand steps and every few milliseconds of a wait, so it must be quick.
typedef bool (*mlite_condition)(void *context);

// A key to set to `value`, or to remove.
typedef struct mlite_change {
  struct mlite_bytes key;
  struct mlite_bytes value;
  bool is_removal;
} mlite_change;

// An ordered map from bytes to bytes, of which the engine is the only user. Keys are ordered byte by byte.
//
// Each function gives `MLITE_OK`, with any answer passed to `mlite_return`; or `MLITE_UNDEFINED` if there is no such
// key; or anything else for a failure.
typedef struct mlite_store {
  // The value of a key.
  int (*get)(void *context, struct mlite_bytes key, struct mlite_reply *reply);
  // The least key that is not less than `key`.
  int (*first_from)(void *context, struct mlite_bytes key, struct mlite_reply *reply);
  // The greatest key that is less than `key`.
  int (*last_before)(void *context, struct mlite_bytes key, struct mlite_reply *reply);
  // Makes the changes in order: all of them, or on a failure none.
  int (*write)(void *context, const struct mlite_change *changes, size_t count);
} mlite_store;

// A node that a cursor has reached. Its subscripts last until the cursor's next step.
typedef struct mlite_entry {
  // Those below the node that is walked: one, for a child.
  const struct mlite_bytes *subscripts;
  size_t count;
  // False for a child that has only children.
  bool has_value;
} mlite_entry;

// An error or a warning in a file, with the parts that `mlite_error_code` and its kin give.
typedef struct mlite_problem {
  const char *code;
  const char *message;
  const char *report;
  const char *hint;
  size_t line;
  size_t column;
  bool is_warning;
} mlite_problem;

// Is told of a problem, which lasts until it returns.
typedef void (*mlite_problem_handler)(void *context, const struct mlite_problem *problem);

// A host function. It passes its value to `mlite_return` and gives 0; or it passes a message and gives anything else.
typedef int (*mlite_function)(void *context,
                              const struct mlite_bytes *arguments,
                              size_t count,
                              struct mlite_reply *reply);

// A host function that may use the engine. It sees its caller's variables and runs under its caller's limits, and M may
// call it again while it runs. It passes its value to `mlite_answer` and gives 0. To fail, it passes a message and gives
// anything else; or it gives the status of its last call that failed, and M gets that call's error.
typedef int (*mlite_extension)(void *context,
                               struct mlite_engine *engine,
                               const struct mlite_bytes *arguments,
                               size_t count);

// A transaction's work. It may use the engine, and gives `MLITE_OK` to commit. When a call fails it should give that
// call's status, since the reason may be a conflict.
typedef int (*mlite_work)(void *context, struct mlite_engine *engine);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Settings for `mlite_build`.
struct mlite_builder *mlite_builder_new(void);

// Frees a builder that will not be built.
void mlite_builder_free(struct mlite_builder *builder);

// Sets an option: `dialect` (`gtm` or `objectscript`), `charset` (`utf8` or `bytes`), `grant` (`files`, `processes`,
// `environment` or `network`), `routines`, `database` and `job_program` (a path), `search_path` (as `$ZROUTINES`),
// `read_only` and `short_circuit` (`true` or `false`), `input` (`standard`), `output` (`captured`), `timeout`
// (seconds), `max_steps`, `max_memory` and `max_string` (bytes), or `max_depth`.
int mlite_builder_set(struct mlite_builder *builder, const char *option, const char *value);

// Sends what WRITE writes to `writer`, at the latest before each return to the host.
int mlite_builder_output(struct mlite_builder *builder, mlite_writer writer, void *context);

// Makes READ ask `reader`.
int mlite_builder_input(struct mlite_builder *builder, mlite_reader reader, void *context);

// Asks `resolver` for source before any folder.
int mlite_builder_resolver(struct mlite_builder *builder, mlite_resolver resolver, void *context);

// Interrupts a script when `condition` gives true.
int mlite_builder_interrupt_when(struct mlite_builder *builder, mlite_condition condition, void *context);

// Keeps globals in a store of the host's.
int mlite_builder_store(struct mlite_builder *builder, struct mlite_store store, void *context);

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

// Adds the routine, class or archive in a file. It needs no permission.
int mlite_load_file(struct mlite_engine *engine, const char *path);

// Calls `label^routine` or `Package.Class.Method`. An argument whose bit is set in `references` is the name of a
// local, passed by reference.
int mlite_call(struct mlite_engine *engine,
               const char *entry,
               const struct mlite_bytes *arguments,
               size_t count,
               uint64_t references,
               struct mlite_bytes *result);

// Loads a file and runs it from its first line, with `command_line` in `$ZCMDLINE`.
int mlite_run_file(struct mlite_engine *engine, const char *path, struct mlite_bytes command_line);

// Runs an entry reference such as `label+1^routine` as level 0, with `command_line` in `$ZCMDLINE`.
int mlite_run_entry(struct mlite_engine *engine, const char *entry, struct mlite_bytes command_line);

// The status of the HALT or ZHALT that ended the last run, or `MLITE_UNDEFINED` if none did.
int mlite_exit_status(struct mlite_engine *engine, int *status);

// Changes the dialect of the host's own text to `gtm` or `objectscript`. A routine keeps its own.
int mlite_set_dialect(struct mlite_engine *engine, const char *dialect);

// Begins a walk below a node. `flags` is 0 or a sum of those above. With `start_count` subscripts in `start`, it
// begins at that node below, or if there is none at the next on its way.
int mlite_cursor_new(struct mlite_engine *engine,
                     const char *name,
                     const struct mlite_bytes *subscripts,
                     size_t count,
                     int flags,
                     const struct mlite_bytes *start,
                     size_t start_count,
                     struct mlite_cursor **cursor);

// Moves to the next node and gives its value, or `MLITE_UNDEFINED` after the last.
int mlite_cursor_next(struct mlite_engine *engine,
                      struct mlite_cursor *cursor,
                      struct mlite_entry *entry,
                      struct mlite_bytes *result);

// Frees a cursor.
void mlite_cursor_free(struct mlite_cursor *cursor);

// An engine for the gtm dialect, with globals in memory. It writes to standard output, and is granted nothing.
struct mlite_engine *mlite_new(void);

// Does the work of `mlite_free`, but reports a failure. Then the engine serves only to ask for that, and to be freed.
int mlite_close(struct mlite_engine *engine);

// Rolls back an open transaction, releases locks and closes files. From the engine's own callback it does nothing.
void mlite_free(struct mlite_engine *engine);

// Gives the next call these limits in place of the engine's own; 0 leaves a limit as it is. If that call is
// `mlite_transaction`, they hold for each call in it. An extension cannot change the limits of its caller.
int mlite_limit_next_call(struct mlite_engine *engine,
                          double seconds,
                          uint64_t max_steps,
                          size_t max_memory,
                          size_t max_depth);

// A handle to stop the engine with; or null, from the engine's own callback.
struct mlite_interrupt_handle *mlite_interrupt_handle_new(const struct mlite_engine *engine);

// Ends the script that is running, or else the next one.
void mlite_interrupt(const struct mlite_interrupt_handle *handle);

// Frees a handle.
void mlite_interrupt_handle_free(struct mlite_interrupt_handle *handle);

// The last error's mnemonic, such as `UNDEF`. This text and the next three last until the next error.
const char *mlite_error_code(const struct mlite_engine *engine);

// The last error in one line, with its place.
const char *mlite_error_message(const struct mlite_engine *engine);

// The last error with its source marked, and the M stack.
const char *mlite_error_report(const struct mlite_engine *engine);

// What a person might do about the last error. It may be empty.
const char *mlite_error_hint(const struct mlite_engine *engine);

// The line of the last error, from 1; or 0 if it has no place.
size_t mlite_error_line(const struct mlite_engine *engine);

// Its column in characters, from 1; or 0.
size_t mlite_error_column(const struct mlite_engine *engine);

// Tells `handler` of every error and warning in a file of routines or a class, which is neither run nor loaded.
int mlite_check(struct mlite_engine *engine, const char *path, mlite_problem_handler handler, void *context);

// Makes `function` callable as `$&name(…)`. It is passed `context`, and cannot use the engine.
int mlite_register(struct mlite_engine *engine, const char *function_name, mlite_function function, void *context);

// Makes `extension` callable as `$&name(…)`. It is passed `context`.
int mlite_register_extension(struct mlite_engine *engine,
                             const char *function_name,
                             mlite_extension extension,
                             void *context);

// For an extension: copies its value, or its error's message. Anywhere else it is `MLITE_MISUSE`.
int mlite_answer(struct mlite_engine *engine, struct mlite_bytes value);

// For an extension: if argument `index`, from 0, was passed as `.name`, a name for that array, which `mlite_get` and its
// kin take; otherwise null. It lasts until the extension returns.
const char *mlite_reference(const struct mlite_engine *engine,
                            size_t index);

// Makes an object with its class's `%New`.
int mlite_object_new(struct mlite_engine *engine,
                     const char *class_name,
                     const struct mlite_bytes *arguments,
                     size_t count,
                     struct mlite_object **object);

// A new hold on the result of the engine's last call, or null if that was no object.
struct mlite_object *mlite_object_from_result(const struct mlite_engine *engine);

// For an extension: a new hold on argument `index`, from 0, or null if that is no object.
struct mlite_object *mlite_object_from_argument(const struct mlite_engine *engine, size_t index);

// The object, to pass as an argument, a value or an answer for as long as it is held. These are not bytes to read.
struct mlite_bytes mlite_object_value(const struct mlite_object *object);

// The name of its class.
const char *mlite_object_class(const struct mlite_object *object);

// Calls a method, with arguments as for `mlite_call`.
int mlite_object_call(struct mlite_engine *engine,
                      const struct mlite_object *object,
                      const char *method,
                      const struct mlite_bytes *arguments,
                      size_t count,
                      uint64_t references,
                      struct mlite_bytes *result);

// The value of a property.
int mlite_object_get(struct mlite_engine *engine,
                     const struct mlite_object *object,
                     const char *property,
                     struct mlite_bytes *result);

// Sets a property.
int mlite_object_set(struct mlite_engine *engine,
                     const struct mlite_object *object,
                     const char *property,
                     struct mlite_bytes value);

// Gives up a hold. If it was the last, `%OnClose` runs when the engine next runs a script.
void mlite_object_free(struct mlite_object *object);

// The bytes of a NUL-terminated string.
struct mlite_bytes mlite_text(const char *text);

// For a callback: copies its value, or its error's message.
void mlite_return(struct mlite_reply *reply, struct mlite_bytes value);

// What has been written since the last call, if the output is captured.
int mlite_take_output(struct mlite_engine *engine, struct mlite_bytes *result);

// Stores the nodes of a ZWR or GO file, all of them or none. `name` is what an error calls the file. `nodes`, which
// may be null, gets their count.
int mlite_import(struct mlite_engine *engine, const char *name, mlite_reader reader, void *context, uint64_t *nodes);

// Writes globals in ZWR from one snapshot: those named, with `*` as a wildcard, or all if `count` is 0.
int mlite_export(struct mlite_engine *engine,
                 const char *const *globals,
                 size_t count,
                 mlite_writer writer,
                 void *context,
                 uint64_t *nodes);

// Runs `work`, commits, and waits for the disk. If `work` gives any other status than `MLITE_OK`, this rolls back and
// gives that status. After a conflict with another process `work` is run again, four times at most, so it should change
// nothing but globals. Transactions nest.
int mlite_transaction(struct mlite_engine *engine, mlite_work work, void *context);

// Until `mlite_end_snapshot`, all reads of globals see one state and hold no writer up, and a write is an error.
// Snapshots nest.
int mlite_begin_snapshot(struct mlite_engine *engine);

// Ends the innermost snapshot.
int mlite_end_snapshot(struct mlite_engine *engine);

// Waits until all that has been written is on disk. Without it, that takes up to a second.
int mlite_sync(struct mlite_engine *engine);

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

// `$DATA`: 1 if the node has a value, plus 10 if it has children.
int mlite_data(struct mlite_engine *engine,
               const char *name,
               const struct mlite_bytes *subscripts,
               size_t count,
               int *data);

// `$INCREMENT`: adds to a node in one step, whatever other processes do, and gives the sum.
int mlite_increment(struct mlite_engine *engine,
                    const char *name,
                    const struct mlite_bytes *subscripts,
                    size_t count,
                    struct mlite_bytes amount,
                    struct mlite_bytes *result);

// Takes M's lock of this name until `mlite_unlock`, or gives `MLITE_BUSY` after `seconds`. If that is less than 0, it
// waits as long as the engine's limits allow. No script can release it.
int mlite_lock(struct mlite_engine *engine,
               const char *name,
               const struct mlite_bytes *subscripts,
               size_t count,
               double seconds);

// Undoes one `mlite_lock` of this name, if there is one.
int mlite_unlock(struct mlite_engine *engine, const char *name, const struct mlite_bytes *subscripts, size_t count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MLITE_H */
