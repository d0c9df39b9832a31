/* Speaks the protocol of `gospa check --command` for a function in C99 or C++11.
 * Write `call`, and return `gospa_serve(call)` from main. Nothing here needs editing. */
#ifndef GOSPA_ADAPTER_H
#define GOSPA_ADAPTER_H

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double *truth, *estimate; /* n and m points of dim coordinates, point after point */
    int n, m, dim;
    double c, p, alpha;
} gospa_case;

/* Set the distance. All else is optional. */
typedef struct {
    double distance;
    double localisation, missed, false_targets; /* p-th powers, read at alpha = 2 */
    int *partner;            /* for each true point its estimate from 0, or -1 for none */
    const char *unsupported; /* why this case is declined */
    const char *error;       /* what went wrong */
} gospa_answer;

typedef void (*gospa_call)(const gospa_case *, gospa_answer *);

#ifdef __cplusplus
#include <exception>
#include <string>
#include <vector>

template <class Point> std::vector<Point> gospa_points(const double *values, int count, int dim) {
    std::vector<Point> points;
    for (int i = 0; i < count; i++) {
        Point point(dim);
        for (int k = 0; k < dim; k++) point[k] = values[i * dim + k];
        points.push_back(point);
    }
    return points;
}

static inline void gospa_try(gospa_call call, const gospa_case *in, gospa_answer *out) {
    static std::string message;
    try {
        call(in, out);
    } catch (const std::exception &error) {
        out->error = (message = std::string("exception: ") + error.what()).c_str();
    }
}
#else
static inline void gospa_try(gospa_call call, const gospa_case *in, gospa_answer *out) {
    call(in, out);
}
#endif

#define GOSPA_UNSET (-7.25e307) /* not NaN, which is an answer and a wrong one */
#define GOSPA_UNSET_INDEX (-725)

static inline void *gospa_resize(void *memory, size_t size) {
    if (!(memory = realloc(memory, size))) {
        fputs("gospa_adapter.h: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

/* The next line of the input, or NULL at its end. */
static inline char *gospa_line(void) {
    size_t length = 0, room = 256;
    char *line = (char *)gospa_resize(NULL, room);
    while (fgets(line + length, (int)(room - length), stdin)) {
        length += strlen(line + length);
        if (length && line[length - 1] == '\n') return line;
        line = (char *)gospa_resize(line, room *= 2);
    }
    free(line);
    return NULL;
}

/* Reads the numbers between a key and the next one, and counts them. */
static inline int gospa_numbers(char *line, const char *key, double *into) {
    int count = 0;
    char *at = strstr(line, key);
    for (at = at ? at + strlen(key) : NULL; at && *at && *at != '"';) {
        if (strchr("-0123456789", *at)) into[count++] = strtod(at, &at);
        else at++;
    }
    return count;
}

static inline void gospa_print_number(const char *key, double value) {
    if (value != GOSPA_UNSET) printf(", \"%s\": %.17g", key, value);
}

static inline void gospa_print_text(const char *key, const char *text) {
    if (!text) return;
    printf(", \"%s\": \"", key);
    for (; *text; text++) {
        if ((unsigned char)*text < 32 || *text == '"' || *text == '\\') printf("\\u%04x", *text);
        else putchar(*text);
    }
    putchar('"');
}

static inline void gospa_print_pairs(const int *partner, int n) {
    int is_set = 0, count = 0;
    for (int i = 0; i < n; i++) is_set |= partner[i] != GOSPA_UNSET_INDEX;
    if (!is_set) return;
    printf(", \"pairs\": [");
    for (int i = 0; i < n; i++)
        if (partner[i] >= 0) printf("%s[%d, %d]", count++ ? ", " : "", i, partner[i]);
    putchar(']');
}

static inline void gospa_reply(double id, const gospa_answer *out, int n) {
    printf("\n{\"id\": %.0f", id);
    if (out->distance == GOSPA_UNSET) printf(", \"distance\": null");
    gospa_print_number("distance", out->distance);
    gospa_print_number("localisation", out->localisation);
    gospa_print_number("missed", out->missed);
    gospa_print_number("false", out->false_targets);
    gospa_print_pairs(out->partner, n);
    gospa_print_text("unsupported", out->unsupported);
    gospa_print_text("error", out->error);
    printf("}\n");
    fflush(stdout);
}

static inline int gospa_serve(gospa_call call) {
    for (char *line; (line = gospa_line()); free(line)) {
        size_t room = strlen(line); /* A number takes at least one character. */
        double id = 0, dim = 1;
        double *values = (double *)gospa_resize(NULL, room * sizeof(double));
        int *partner = (int *)gospa_resize(NULL, room * sizeof(int));
        gospa_case in = {values, values, 0, 0, 1, 0, 0, 2};
        gospa_answer out = {GOSPA_UNSET, GOSPA_UNSET, GOSPA_UNSET, GOSPA_UNSET, partner, NULL, NULL};
        setlocale(LC_NUMERIC, "C");
        gospa_numbers(line, "\"id\"", &id);
        gospa_numbers(line, "\"dim\"", &dim);
        gospa_numbers(line, "\"c\"", &in.c);
        gospa_numbers(line, "\"p\"", &in.p);
        gospa_numbers(line, "\"alpha\"", &in.alpha);
        in.dim = (int)dim;
        in.n = gospa_numbers(line, "\"x\"", in.truth) / in.dim;
        in.estimate = values + in.n * in.dim;
        in.m = gospa_numbers(line, "\"y\"", in.estimate) / in.dim;
        for (int i = 0; i < in.n; i++) partner[i] = GOSPA_UNSET_INDEX;
        gospa_try(call, &in, &out);
        setlocale(LC_NUMERIC, "C"); /* The call may have chosen a decimal comma. */
        gospa_reply(id, &out, in.n);
        free(values);
        free(partner);
    }
    return 0;
}

#endif
