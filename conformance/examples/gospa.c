/* GOSPA as a program that speaks the candidate protocol.
 *
 *     cc -O2 gospa.c -o gospa-c -lm && gospa check --command ./gospa-c
 */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The least total of giving each of n rows a column of its own, n <= m: shortest augmenting paths. */
static double assign(const double *cost, int n, int m) {
    double price[m + 1], reach[m + 1], total = 0;
    int owner[m + 1], before[m + 1], done[m + 1];
    for (int j = 0; j < m; j++) price[j] = 0, owner[j] = -1;
    for (int row = 0; row < n; row++) {
        int last;
        for (int j = 0; j < m; j++) reach[j] = cost[row * m + j] + price[j], before[j] = -1, done[j] = 0;
        for (;;) {
            last = -1;
            for (int j = 0; j < m; j++)
                if (!done[j] && (last < 0 || reach[j] < reach[last])) last = j;
            if (owner[last] < 0) break;
            done[last] = 1;
            const double *from = cost + owner[last] * m;
            for (int j = 0; j < m; j++) {
                double via = reach[last] + (from[j] + price[j]) - (from[last] + price[last]);
                if (!done[j] && via < reach[j]) reach[j] = via, before[j] = last;
            }
        }
        for (int j = 0; j < m; j++)
            if (done[j]) price[j] += reach[last] - reach[j];
        for (; before[last] >= 0; last = before[last]) owner[last] = owner[before[last]];
        owner[last] = row;
    }
    for (int j = 0; j < m; j++)
        if (owner[j] >= 0) total += cost[owner[j] * m + j];
    return total;
}

static double gospa(double *x, int n, double *y, int m, int dim, double c, double p, double alpha) {
    if (n > m) return gospa(y, m, x, n, dim, c, p, alpha);
    double *cost = malloc((n * m + 1) * sizeof *cost);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            double d = 0;
            for (int k = 0; k < dim; k++) d = hypot(d, x[i * dim + k] - y[j * dim + k]);
            cost[i * m + j] = pow(fmin(d, c), p);
        }
    double total = assign(cost, n, m) + pow(c, p) / alpha * (m - n);
    free(cost);
    return pow(total, 1 / p);
}

/* Reads the numbers between a key and the next one, which is all the JSON that a request needs. */
static int numbers(char *line, const char *key, double *into) {
    int count = 0;
    for (char *at = strstr(line, key) + strlen(key); *at && *at != '"';)
        if (strchr("-0123456789", *at)) into[count++] = strtod(at, &at);
        else at++;
    return count;
}

int main(void) {
    char *line = NULL;
    size_t size = 0;
    while (getline(&line, &size, stdin) > 0) {
        double id, dim, c, p, alpha, *x = malloc(size * sizeof *x), *y = malloc(size * sizeof *y);
        numbers(line, "\"id\"", &id);
        numbers(line, "\"dim\"", &dim);
        numbers(line, "\"c\"", &c);
        numbers(line, "\"p\"", &p);
        numbers(line, "\"alpha\"", &alpha);
        int n = numbers(line, "\"x\"", x) / dim, m = numbers(line, "\"y\"", y) / dim;
        printf("{\"id\": %.0f, \"distance\": %.17g}\n", id, gospa(x, n, y, m, dim, c, p, alpha));
        fflush(stdout);
        free(x);
        free(y);
    }
    free(line);
    return 0;
}
