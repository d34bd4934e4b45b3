/* Host functions that use the engine, objects, and limits for one call. */
#include "check.h"

/* $&total(.doses) adds up an array with the help of M, and sets the caller's variable `checked`. */
static int total(void *kept, mlite_engine *m, const mlite_bytes *arguments, size_t count) {
    const char *array = mlite_reference(m, 0);
    if (array == NULL) {
        mlite_answer(m, mlite_text("pass an array, as .name"));
        return 1;
    }
    strcpy(kept, array);
    mlite_bytes name = mlite_text(array), sum;
    int status = mlite_call(m, "sum^doses", &name, 1, 1, &sum);
    if (status != MLITE_OK) return status;
    mlite_answer(m, sum);
    OK(mlite_set(m, "checked", NULL, 0, mlite_text("yes")));
    return mlite_kill(m, array, NULL, 0);
}

static int evaluate(void *unused, mlite_engine *m, const mlite_bytes *arguments, size_t count) {
    mlite_bytes value;
    int status = mlite_eval(m, arguments[0], &value);
    return status == MLITE_OK ? mlite_answer(m, value) : status;
}

static int intrude(void *m, const mlite_bytes *arguments, size_t count, mlite_reply *reply) {
    CHECK(mlite_exec(m, mlite_text("kill")) == MLITE_MISUSE);
    mlite_free(m);
    return 0;
}

static void extensions(mlite_engine *m) {
    char kept[20];
    OK(mlite_load(m, "doses", mlite_text("sum(dose) quit dose(1)+dose(2)")));
    OK(mlite_register_extension(m, "total", total, kept));
    OK(mlite_exec(m, mlite_text("set mg(1)=75,mg(2)=25")));
    CHECK(gives(m, "$&total(.mg)_checked_$data(mg)", "100yes0"));
    CHECK(mlite_eval(m, mlite_text("$&total(.mg)"), NULL) == MLITE_ERROR && failed_with(m, "UNDEF"));
    CHECK(mlite_eval(m, mlite_text("$&total(1)"), NULL) == MLITE_ERROR && strstr(mlite_error_message(m), "an array"));

    /* What belongs to a call is refused after it. */
    CHECK(mlite_get(m, kept, NULL, 0, NULL) != MLITE_OK && failed_with(m, "VAREXPECTED"));
    CHECK(mlite_answer(m, mlite_text("late")) == MLITE_MISUSE && mlite_reference(m, 0) == NULL);

    OK(mlite_register_extension(m, "evaluate", evaluate, NULL));
    CHECK(gives(m, "1+$&evaluate(\"2+$&evaluate(3)\")", "6"));
    OK(mlite_exec(m, mlite_text("set again=\"$&evaluate(again)\"")));
    CHECK(mlite_eval(m, mlite_text("@again"), NULL) == MLITE_LIMIT);

    /* A plain function cannot use the engine, nor free it. */
    OK(mlite_register(m, "intrude", intrude, m));
    CHECK(gives(m, "$&intrude()_checked", "yes"));
}

static int follower(void *unused, mlite_engine *m, const mlite_bytes *arguments, size_t count) {
    mlite_object *bed = mlite_object_from_argument(m, 0);
    OK(mlite_object_get(m, bed, "Next", NULL));
    mlite_object *next = mlite_object_from_result(m);
    int status = mlite_answer(m, mlite_object_value(next));
    mlite_object_free(next);
    mlite_object_free(bed);
    return status;
}

static mlite_object *objects(mlite_engine *m) {
    mlite_object *first, *second;
    mlite_bytes value, roe = mlite_text("Roe"), doe = mlite_text("Doe"), number = mlite_text("7");
    OK(mlite_set_dialect(m, "objectscript"));
    OK(mlite_load(m, "Ward.Bed.cls", mlite_text(
        "Class Ward.Bed Extends %RegisteredObject {\n"
        "Property Patient;\n"
        "Property Next As Ward.Bed;\n"
        "Method %OnNew(patient) As %Status { set ..Patient=patient return 1 }\n"
        "Method Label(number) { return number_\": \"_..Patient }\n"
        "}")));
    OK(mlite_object_new(m, "Ward.Bed", &roe, 1, &first));
    OK(mlite_object_new(m, "Ward.Bed", &doe, 1, &second));
    CHECK(strcmp(mlite_object_class(first), "Ward.Bed") == 0);
    CHECK(mlite_object_call(m, first, "Label", &number, 1, 0, &value) == MLITE_OK && is(value, "7: Roe"));
    CHECK(mlite_object_from_result(m) == NULL);
    CHECK(mlite_object_get(m, first, "Colour", NULL) == MLITE_ERROR && failed_with(m, "NOPROPERTY"));
    CHECK(mlite_exec(m, mlite_object_value(first)) == MLITE_MISUSE);

    OK(mlite_object_set(m, first, "Next", mlite_object_value(second)));
    mlite_object_free(second);
    OK(mlite_set(m, "bed", NULL, 0, mlite_object_value(first)));
    OK(mlite_register_extension(m, "follower", follower, NULL));
    OK(mlite_exec(m, mlite_text("set next=$&follower(bed)")));
    CHECK(gives(m, "next.Patient", "Doe"));
    return first;
}

static void limits(mlite_engine *m) {
    mlite_bytes loop = mlite_text("for i=1:1:20000 set x=i");
    OK(mlite_limit_next_call(m, 0, 1000, 0, 0));
    CHECK(mlite_exec(m, loop) == MLITE_LIMIT);
    OK(mlite_exec(m, loop));
    OK(mlite_limit_next_call(m, 0.01, 0, 0, 0));
    CHECK(mlite_exec(m, mlite_text("hang 60")) == MLITE_LIMIT);
}

int main(void) {
    mlite_engine *m = mlite_new();
    extensions(m);
    limits(m);
    mlite_object *bed = objects(m);
    mlite_free(m);

    m = mlite_new();
    CHECK(mlite_object_get(m, bed, "Patient", NULL) == MLITE_ERROR);
    mlite_free(m);
    mlite_object_free(bed);
    puts("all is well");
    return 0;
}
