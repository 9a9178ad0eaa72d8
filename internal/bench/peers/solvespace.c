// Times one call of SolveSpace's solver on a plane framework, read from standard input
// as the benchmark writes it. Prints the freedoms left and the seconds.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <slvs.h>

enum { BASE = 1, SKETCH = 2 };
enum { ORIGIN = 1, NORMAL, SHEET, FIRST_POINT };

int main(void) {
    int dim, points, bars;
    if (scanf("%d %d %d", &dim, &points, &bars) != 3 || dim != 2) return 2;
    Slvs_System s = {
        .param = calloc(7 + 2 * points, sizeof(Slvs_Param)), .params = 7 + 2 * points,
        .entity = calloc(3 + points, sizeof(Slvs_Entity)), .entities = 3 + points,
        .constraint = calloc(bars, sizeof(Slvs_Constraint)), .constraints = bars,
        .failed = calloc(bars, sizeof(Slvs_hConstraint)), .faileds = bars, .calculateFaileds = 1,
    };
    // The first seven parameters are the origin and the unit quaternion.
    for (int k = 0; k < s.params; k++) {
        double value = k == 3;
        if (k >= 7 && scanf("%lf", &value) != 1) return 2;
        s.param[k] = Slvs_MakeParam(k + 1, k < 7 ? BASE : SKETCH, value);
    }
    s.entity[0] = Slvs_MakePoint3d(ORIGIN, BASE, 1, 2, 3);
    s.entity[1] = Slvs_MakeNormal3d(NORMAL, BASE, 4, 5, 6, 7);
    s.entity[2] = Slvs_MakeWorkplane(SHEET, BASE, ORIGIN, NORMAL);
    for (int p = 0; p < points; p++) s.entity[3 + p] = Slvs_MakePoint2d(FIRST_POINT + p, SKETCH, SHEET, 8 + 2 * p, 9 + 2 * p);
    for (int k = 0; k < bars; k++) {
        int p, q;
        double length;
        if (scanf("%d %d %lf", &p, &q, &length) != 3) return 2;
        s.constraint[k] = Slvs_MakeConstraint(k + 1, SKETCH, SLVS_C_PT_PT_DISTANCE, SHEET, length, FIRST_POINT + p, FIRST_POINT + q, 0, 0);
    }
    struct timespec began, ended;
    clock_gettime(CLOCK_MONOTONIC, &began);
    Slvs_Solve(&s, SKETCH);
    clock_gettime(CLOCK_MONOTONIC, &ended);
    printf("%d %f\n", s.dof, (ended.tv_sec - began.tv_sec) + (ended.tv_nsec - began.tv_nsec) / 1e9);
}
