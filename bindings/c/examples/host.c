/* A tour of the C interface, which checks each answer. docs/c.md says how to build it. */
#include "check.h"

static int first(void *calls, const mlite_bytes *arguments, size_t count, mlite_reply *reply) {
    ++*(int *)calls;
    mlite_return(reply, count > 0 ? arguments[0] : mlite_text("there is no argument"));
    return count == 0;
}

/* Writing to what has gone is an error of the script's, though this host leaves SIGPIPE to end it. */
static void lose_peer(const char *grant, const char *commands, const char *error) {
    mlite_engine *m;
    mlite_builder *builder = mlite_builder_new();
    CHECK(mlite_builder_set(builder, "grant", grant) == MLITE_OK);
    CHECK(mlite_build(builder, &m) == MLITE_OK);
    CHECK(mlite_exec(m, mlite_text(commands)) != MLITE_OK);
    CHECK(strcmp(mlite_error_code(m), error) == 0);
    mlite_free(m);
}

int main(void) {
    mlite_engine *m;
    mlite_program *rule;
    mlite_bytes value;
    int calls = 0;

    mlite_builder *builder = mlite_builder_new();
    CHECK(mlite_builder_set(builder, "max_steps", "100000") == MLITE_OK);
    CHECK(mlite_builder_set(builder, "output", "captured") == MLITE_OK);
    CHECK(mlite_builder_set(builder, "colour", "red") == MLITE_MISUSE);
    CHECK(mlite_build(builder, &m) == MLITE_OK);

    CHECK(mlite_set(m, "name", NULL, 0, (mlite_bytes){" Jane\0 ", 7}) == MLITE_OK);
    CHECK(mlite_register(m, "first", first, &calls) == MLITE_OK);
    CHECK(mlite_eval(m, mlite_text("$zstrip(name,\"<>WC\")_$&first(42,0)"), &value) == MLITE_OK && is(value, "Jane42"));
    CHECK(mlite_eval(m, mlite_text("$&first()"), NULL) == MLITE_ERROR && calls == 2);
    CHECK(strcmp(mlite_error_code(m), "HOSTERROR") == 0);

    mlite_bytes path[] = {mlite_text("ICU"), mlite_text("7")};
    CHECK(mlite_set(m, "^bed", path, 2, mlite_text("Doe")) == MLITE_OK);
    CHECK(mlite_child_after(m, "^bed", path, 1, mlite_text(""), &value) == MLITE_OK && is(value, "7"));
    CHECK(mlite_child_after(m, "^bed", path, 1, value, &value) == MLITE_UNDEFINED);
    CHECK(mlite_kill(m, "^bed", path, 1) == MLITE_OK && mlite_get(m, "^bed", path, 2, &value) == MLITE_UNDEFINED);

    mlite_bytes arguments[] = {mlite_text("2.5"), mlite_text("total")};
    CHECK(mlite_load(m, "dose", mlite_text("add(mg,sum) set sum=$get(sum)+mg write sum quit")) == MLITE_OK);
    CHECK(mlite_call(m, "add^dose", arguments, 2, 2, NULL) == MLITE_OK);
    CHECK(mlite_take_output(m, &value) == MLITE_OK && is(value, "2.5"));
    CHECK(mlite_compile(m, mlite_text("total*80>100"), &rule) == MLITE_OK);
    CHECK(mlite_run(m, rule, &value) == MLITE_OK && is(value, "1"));

    mlite_interrupt_handle *handle = mlite_interrupt_handle_new(m);
    mlite_interrupt(handle);
    CHECK(mlite_exec(m, mlite_text("hang 60")) == MLITE_INTERRUPTED);
    CHECK(mlite_exec(m, mlite_text("for  set x=1")) == MLITE_LIMIT);
    CHECK(mlite_exec(m, mlite_text("zsystem \"true\"")) == MLITE_PERMISSION);
    CHECK(mlite_exec(NULL, mlite_text("quit")) == MLITE_MISUSE);

    mlite_interrupt_handle_free(handle);
    mlite_program_free(rule);
    mlite_free(m);

    lose_peer("network",
              "open \"s\":(listen=\"127.0.0.1:0:TCP\")::\"SOCKET\" set port=$zsocket(\"s\",\"LOCALPORT\",0) "
              "open \"c\":(connect=\"127.0.0.1:\"_port_\":TCP\":ioerror=\"TRAP\")::\"SOCKET\" "
              "use \"s\" write /wait close \"s\" use \"c\" for  write 1",
              "SOCKWRITE");
    lose_peer("processes", "open \"p\":command=\"true\"::\"PIPE\" use \"p\" for  write 1,!", "ENO32");
    puts("all is well");
    return 0;
}
