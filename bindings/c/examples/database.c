/* Transactions, snapshots, locks and walks, beside another process on the same database. Run it in an empty folder. */
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static FILE *to_other, *from_other;

static mlite_engine *open_database(const char *read_only) {
    mlite_engine *m;
    mlite_builder *builder = mlite_builder_new();
    OK(mlite_builder_set(builder, "database", "ward.db"));
    OK(mlite_builder_set(builder, "read_only", read_only));
    OK(mlite_builder_set(builder, "timeout", "60"));
    OK(mlite_build(builder, &m));
    return m;
}

/* Starts a process that runs each line that it is sent, and answers with $TEST. */
static void start_other(void) {
    int requests[2], answers[2];
    CHECK(pipe(requests) == 0 && pipe(answers) == 0);
    if (fork() == 0) {
        char line[200];
        ssize_t length;
        close(requests[1]);
        mlite_engine *m = open_database("false");
        while ((length = read(requests[0], line, sizeof line)) > 0) {
            OK(mlite_exec(m, (mlite_bytes){line, length}));
            CHECK(write(answers[1], gives(m, "$test", "1") ? "1" : "0", 1) == 1);
        }
        mlite_free(m);
        exit(0);
    }
    close(answers[1]);
    to_other = fdopen(requests[1], "w");
    from_other = fdopen(answers[0], "r");
}

static bool other(const char *commands) {
    CHECK(fputs(commands, to_other) >= 0 && fflush(to_other) == 0);
    int answer = fgetc(from_other);
    CHECK(answer != EOF);
    return answer == '1';
}

static int copy_stock(void *tries, mlite_engine *m) {
    mlite_bytes stock;
    int status = mlite_get(m, "^stock", NULL, 0, &stock);
    if (status != MLITE_OK) return status;
    if (++*(int *)tries == 1) other("set ^stock=20");
    return mlite_set(m, "^copy", NULL, 0, stock);
}

static int give_up(void *unused, mlite_engine *m) {
    OK(mlite_exec(m, mlite_text("set ^lost=1")));
    CHECK(mlite_close(m) == MLITE_MISUSE);
    return -5;
}

static int execute(void *commands, mlite_engine *m) {
    return mlite_exec(m, mlite_text(commands));
}

static void transactions(mlite_engine *m) {
    int tries = 0;
    OK(mlite_exec(m, mlite_text("set ^stock=10")));
    OK(mlite_transaction(m, copy_stock, &tries));
    CHECK(tries == 2 && other("if ^copy=20"));

    CHECK(mlite_transaction(m, give_up, NULL) == -5);
    CHECK(mlite_transaction(m, execute, "set ^lost=1 write 1/0") == MLITE_ERROR && failed_with(m, "DIVZERO"));
    CHECK(gives(m, "$data(^lost)_$tlevel", "00"));

    mlite_bytes sum;
    other("if $increment(^stock)");
    CHECK(mlite_increment(m, "^stock", NULL, 0, mlite_text("-.5"), &sum) == MLITE_OK && is(sum, "20.5"));
    OK(mlite_sync(m));
}

static void snapshots(mlite_engine *m) {
    OK(mlite_begin_snapshot(m));
    other("set ^stock=0");
    CHECK(gives(m, "^stock", "20.5"));
    CHECK(mlite_kill(m, "^stock", NULL, 0) == MLITE_ERROR && failed_with(m, "DBPRIVERR"));
    OK(mlite_end_snapshot(m));
    CHECK(gives(m, "^stock", "0"));

    mlite_engine *reader = open_database("true");
    CHECK(gives(reader, "^copy", "20"));
    CHECK(mlite_kill(reader, "^copy", NULL, 0) == MLITE_ERROR && failed_with(reader, "DBPRIVERR"));
    mlite_free(reader);
}

static void locks(mlite_engine *m) {
    mlite_bytes bed = mlite_text("7");
    OK(mlite_lock(m, "^bed", &bed, 1, -1));
    CHECK(!other("lock +^bed(7):0"));
    OK(mlite_unlock(m, "^bed", &bed, 1));
    CHECK(other("lock +^bed(7):0"));
    CHECK(mlite_lock(m, "^bed", &bed, 1, 0.01) == MLITE_BUSY);
}

/* Whether a walk of ^bed gives these nodes, each as its subscripts and any value. */
static bool walks(mlite_engine *m, int flags, const char *start, const char *expected) {
    mlite_cursor *cursor;
    mlite_entry entry;
    mlite_bytes value, first = mlite_text(start);
    char seen[100] = "", *end = seen;
    int status;
    OK(mlite_cursor_new(m, "^bed", NULL, 0, flags, &first, start != NULL, &cursor));
    while ((status = mlite_cursor_next(m, cursor, &entry, &value)) == MLITE_OK) {
        for (size_t index = 0; index < entry.count; index++)
            end += sprintf(end, "/%.*s", (int)entry.subscripts[index].length, entry.subscripts[index].data);
        if (entry.has_value) end += sprintf(end, "=%.*s", (int)value.length, value.data);
        end += sprintf(end, " ");
    }
    mlite_cursor_free(cursor);
    return status == MLITE_UNDEFINED && strcmp(seen, expected) == 0;
}

static void cursors(mlite_engine *m) {
    int data;
    other("set ^bed(9)=\"Roe\",^bed(10,\"dose\")=75,^bed(11)=\"Doe\"");
    CHECK(mlite_data(m, "^bed", NULL, 0, &data) == MLITE_OK && data == 10);
    CHECK(walks(m, 0, NULL, "/9=Roe /10 /11=Doe "));
    CHECK(walks(m, MLITE_REVERSED, "10", "/10 /9=Roe "));
    CHECK(walks(m, MLITE_DESCENDANTS, "10", "/10/dose=75 /11=Doe "));
    CHECK(walks(m, MLITE_DESCENDANTS | MLITE_REVERSED, NULL, "/11=Doe /10/dose=75 /9=Roe "));
}

static int write_file(void *file, mlite_bytes bytes) {
    return fwrite(bytes.data, 1, bytes.length, file) != bytes.length;
}

static ptrdiff_t read_file(void *file, char *buffer, size_t capacity) {
    size_t count = fread(buffer, 1, capacity, file);
    return ferror(file) ? -1 : (ptrdiff_t)count;
}

static void transfer(mlite_engine *m) {
    const char *globals[] = {"^bed"};
    uint64_t exported, imported;
    FILE *file = tmpfile();
    mlite_engine *copy = mlite_new();
    OK(mlite_export(m, globals, 1, write_file, file, &exported));
    rewind(file);
    OK(mlite_import(copy, "beds.zwr", read_file, file, &imported));
    CHECK(exported == 3 && imported == 3 && gives(copy, "^bed(10,\"dose\")_$data(^stock)", "750"));
    mlite_free(copy);
    fclose(file);
}

int main(void) {
    start_other();
    mlite_engine *m = open_database("false");
    transactions(m);
    snapshots(m);
    locks(m);
    cursors(m);
    transfer(m);

    /* Only mlite_close can say that a script's forgotten TSTART has cost the host a write. */
    OK(mlite_exec(m, mlite_text("tstart")));
    OK(mlite_set(m, "^lost", NULL, 0, mlite_text("1")));
    CHECK(mlite_close(m) == MLITE_ERROR && failed_with(m, "TPOPEN"));
    CHECK(mlite_sync(m) == MLITE_MISUSE);
    mlite_free(m);

    int status;
    fclose(to_other);
    fclose(from_other);
    CHECK(wait(&status) > 0 && status == 0);
    puts("all is well");
    return 0;
}
