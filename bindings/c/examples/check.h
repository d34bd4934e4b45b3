/* What the examples check their answers with. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mlite.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define OK(call) CHECK((call) == MLITE_OK)

static inline bool is(mlite_bytes bytes, const char *text) {
    return bytes.length == strlen(text) && memcmp(bytes.data, text, bytes.length) == 0;
}

static inline bool gives(mlite_engine *m, const char *expression, const char *text) {
    mlite_bytes value;
    return mlite_eval(m, mlite_text(expression), &value) == MLITE_OK && is(value, text);
}

static inline bool failed_with(mlite_engine *m, const char *code) {
    return strcmp(mlite_error_code(m), code) == 0;
}
