/* An engine whose input, output, source and store are the host's; and code in files. Run it in an empty folder. */
#include <sys/stat.h>

#include "check.h"

static int collect(void *written, mlite_bytes bytes) {
    if (strlen(written) + bytes.length >= 100) return 1;
    strncat(written, bytes.data, bytes.length);
    return 0;
}

static ptrdiff_t type(void *keys, char *buffer, size_t capacity) {
    const char **next = keys;
    if (**next == '\0') return 0;
    *buffer = *(*next)++;
    return 1;
}

static bool resolve(void *unused, const char *name, mlite_reply *reply) {
    if (strcmp(name, "ask.m") != 0) return false;
    mlite_return(reply, mlite_text("ask read name write \"Hello, \",name quit"));
    return true;
}

static bool is_set(void *flag) {
    return *(bool *)flag;
}

static void streams(void) {
    char written[100] = "";
    const char *keys = "Jane\n";
    bool must_stop = false;
    mlite_engine *m;
    mlite_builder *builder = mlite_builder_new();
    OK(mlite_builder_output(builder, collect, written));
    OK(mlite_builder_input(builder, type, &keys));
    OK(mlite_builder_resolver(builder, resolve, NULL));
    OK(mlite_builder_interrupt_when(builder, is_set, &must_stop));
    OK(mlite_build(builder, &m));

    CHECK(mlite_exec(m, mlite_text("do ^ask")) == MLITE_OK && strcmp(written, "Hello, Jane") == 0);
    CHECK(mlite_exec(m, mlite_text("do ^absent")) == MLITE_ERROR && failed_with(m, "ZLINKFILE"));
    CHECK(mlite_exec(m, mlite_text("write $justify(1,200)")) == MLITE_ERROR);
    must_stop = true;
    CHECK(mlite_exec(m, mlite_text("for  set x=1")) == MLITE_INTERRUPTED);
    mlite_free(m);
}

/* The least of stores, which has room for one short node. */
struct cell {
    char key[50], value[50];
    size_t key_length, value_length;
};

static int compare(const struct cell *cell, mlite_bytes key) {
    int order = memcmp(cell->key, key.data, cell->key_length < key.length ? cell->key_length : key.length);
    return order != 0 ? order : (int)cell->key_length - (int)key.length;
}

static int answer(bool is_found, const char *data, size_t length, mlite_reply *reply) {
    mlite_return(reply, (mlite_bytes){data, length});
    return is_found ? MLITE_OK : MLITE_UNDEFINED;
}

static int get(void *context, mlite_bytes key, mlite_reply *reply) {
    struct cell *cell = context;
    return answer(compare(cell, key) == 0, cell->value, cell->value_length, reply);
}

static int first_from(void *context, mlite_bytes key, mlite_reply *reply) {
    struct cell *cell = context;
    return answer(cell->key_length > 0 && compare(cell, key) >= 0, cell->key, cell->key_length, reply);
}

static int last_before(void *context, mlite_bytes key, mlite_reply *reply) {
    struct cell *cell = context;
    return answer(cell->key_length > 0 && compare(cell, key) < 0, cell->key, cell->key_length, reply);
}

static int change(void *context, const mlite_change *changes, size_t count) {
    struct cell *cell = context;
    mlite_bytes key = changes->key, value = changes->value;
    if (count > 1 || key.length > sizeof cell->key || value.length > sizeof cell->value) return -1;
    if (cell->key_length > 0 && compare(cell, key) != 0) return -1;
    cell->key_length = changes->is_removal ? 0 : key.length;
    cell->value_length = value.length;
    memcpy(cell->key, key.data, key.length);
    memcpy(cell->value, value.data, value.length);
    return MLITE_OK;
}

static void store(void) {
    struct cell cell = {0};
    mlite_engine *m;
    mlite_builder *builder = mlite_builder_new();
    CHECK(mlite_builder_store(builder, (mlite_store){get}, &cell) == MLITE_MISUSE);
    mlite_builder_free(builder);

    builder = mlite_builder_new();
    OK(mlite_builder_store(builder, (mlite_store){get, first_from, last_before, change}, &cell));
    OK(mlite_build(builder, &m));
    OK(mlite_exec(m, mlite_text("set ^bed(7)=\"Doe\"")));
    CHECK(is((mlite_bytes){cell.value, cell.value_length}, "Doe"));
    CHECK(gives(m, "$order(^bed(\"\"))_$order(^bed(\"\"),-1)_^bed(7)", "77Doe"));
    CHECK(mlite_kill(m, "^bed", NULL, 0) == MLITE_OK && cell.key_length == 0);
    CHECK(mlite_exec(m, mlite_text("set ^a=1,^b=2")) == MLITE_ERROR && failed_with(m, "DBFILERR"));
    mlite_free(m);
}

static void create(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void note_problem(void *count, const mlite_problem *problem) {
    CHECK(strcmp(problem->code, "INVCMD") == 0 && problem->line == 2 && problem->column == 6 && !problem->is_warning);
    ++*(int *)count;
}

static void files(void) {
    int problems = 0, status;
    mlite_engine *m = mlite_new();
    create("demo.m", "demo zhalt $zcmdline\ntypo wirte 1\n");
    CHECK(mlite_check(m, "demo.m", note_problem, &problems) == MLITE_OK && problems == 1);

    OK(mlite_load_file(m, "demo.m"));
    CHECK(mlite_run_entry(m, "typo^demo", mlite_text("")) == MLITE_SYNTAX);
    CHECK(mlite_error_line(m) == 2 && mlite_error_column(m) == 6 && strlen(mlite_error_hint(m)) > 0);
    CHECK(mlite_exit_status(m, &status) == MLITE_UNDEFINED);
    OK(mlite_run_file(m, "demo.m", mlite_text("3")));
    CHECK(mlite_exit_status(m, &status) == MLITE_OK && status == 3);
    mlite_free(m);
}

/* A real host names the mlite program. This one stands in for it, and shows that it was started. */
static void job(void) {
    mlite_engine *m;
    struct stat started;
    create("program", "#!/bin/sh\n: >started\n");
    CHECK(chmod("program", 0755) == 0);
    mlite_builder *builder = mlite_builder_new();
    OK(mlite_builder_set(builder, "job_program", "./program"));
    OK(mlite_builder_set(builder, "database", "jobs.db"));
    OK(mlite_builder_set(builder, "search_path", "."));
    OK(mlite_builder_set(builder, "grant", "processes"));
    OK(mlite_builder_set(builder, "timeout", "60"));
    OK(mlite_build(builder, &m));
    OK(mlite_exec(m, mlite_text("job ^demo:(output=\"/dev/null\":error=\"/dev/null\")")));
    OK(mlite_exec(m, mlite_text("for  quit:'$zgetjpi($zjob,\"ISPROCALIVE\")  hang .01")));
    CHECK(stat("started", &started) == 0);
    mlite_free(m);
}

int main(void) {
    streams();
    store();
    files();
    job();
    puts("all is well");
    return 0;
}
