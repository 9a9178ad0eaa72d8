// Times SuiteSparseQR's ordering and factorisation of a framework's rigidity matrix, read from
// standard input as the benchmark writes it. Prints the nullity and the seconds.
#include <chrono>
#include <iostream>
#include <vector>

#include <suitesparse/SuiteSparseQR.hpp>

int main() {
    SuiteSparse_long dim, points, bars;
    if (!(std::cin >> dim >> points >> bars)) return 2;
    std::vector<double> at(dim * points);
    for (double &x : at) std::cin >> x;

    cholmod_common common;
    cholmod_l_start(&common);
    cholmod_triplet *entries = cholmod_l_allocate_triplet(bars, at.size(), 2 * dim * bars, 0, CHOLMOD_REAL, &common);
    for (SuiteSparse_long bar = 0, ends[2]; bar < bars; bar++) {
        double length;
        if (!(std::cin >> ends[0] >> ends[1] >> length)) return 2;
        for (SuiteSparse_long k = 0; k < 2 * dim; k++, entries->nnz++) {
            auto own = ends[k / dim] * dim + k % dim, other = ends[1 - k / dim] * dim + k % dim;
            static_cast<SuiteSparse_long *>(entries->i)[entries->nnz] = bar;
            static_cast<SuiteSparse_long *>(entries->j)[entries->nnz] = own;
            static_cast<double *>(entries->x)[entries->nnz] = (at[own] - at[other]) / length;
        }
    }
    cholmod_sparse *matrix = cholmod_l_triplet_to_sparse(entries, 0, &common), *factor;
    SuiteSparse_long *order;

    auto began = std::chrono::steady_clock::now();
    auto rank = SuiteSparseQR<double>(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, 0, matrix, &factor, &order, &common);
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
    std::cout << dim * points - rank << ' ' << taken.count() << '\n';
    return rank < 0;
}
