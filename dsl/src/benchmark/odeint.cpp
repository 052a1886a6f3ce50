// The sweeps with Boost.odeint. Usage: odeint WORKLOAD TOLERANCE RUNS check|time|bands
// Prints the results of each run, or the microseconds a run.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

using namespace boost::numeric::odeint;
using State = std::array<double, 4>;
using Vector = boost::numeric::ublas::vector<double>;
using Matrix = boost::numeric::ublas::matrix<double>;

static auto seir(double beta) {
    return [rate = beta / 1e6](const State& y, State& d, double) {
        double infections = rate * y[0] * y[2];
        d = {-infections, infections - 0.2 * y[1], 0.2 * y[1] - 0.1 * y[2], 0.1 * y[2]};
    };
}

static void last(double share, double tolerance, std::vector<double>& out) {
    State y{1e6 - 10, 0, 10, 0};
    integrate_adaptive(make_controlled<runge_kutta_dopri5<State>>(tolerance, tolerance), seir(0.3 + 0.4 * share), y, 0.0, 365.0, 0.7);
    out.push_back(y[3]);
}

static void peak(double share, double tolerance, std::vector<double>& out) {
    State y{1e6 - 10, 0, 10, 0};
    auto slope = [](const State& s) { return 0.2 * s[1] - 0.1 * s[2]; };
    auto stepper = make_dense_output<runge_kutta_dopri5<State>>(tolerance, tolerance);
    stepper.initialize(y, 0.0, 0.7);
    double best = y[2];
    while (stepper.current_time() < 365) {
        double before = slope(stepper.current_state());
        auto [from, to] = stepper.do_step(seir(0.3 + 0.4 * share));
        double after = slope(stepper.current_state());
        for (int round = 0; before > 0 && after <= 0 && round < 5; round++) {
            double t = from + (to - from) * before / (before - after);
            stepper.calc_state(t, y);
            best = std::max(best, y[2]);
            (slope(y) > 0 ? from : to) = t;
            (slope(y) > 0 ? before : after) = slope(y);
        }
    }
    out.push_back(best);
}

static void rows(double share, double tolerance, std::vector<double>& out) {
    State y{1e6 - 10, 0, 10, 0};
    integrate_const(make_dense_output<runge_kutta_dopri5<State>>(tolerance, tolerance), seir(0.3 + 0.4 * share), y, 0.0, 365.0, 1.0,
                    [&](const State& row, double) { for (double value : row) out.push_back(value); });
}

static void seasonal(double share, double tolerance, std::vector<double>& out) {
    State y{0.06, 0, 0.001, 0.939};
    auto rates = [swing = 0.04 + 0.02 * share](const State& s, State& d, double t) {
        double infections = 1000 * (1 + swing * std::cos(2 * M_PI * t)) * s[0] * s[2];
        d = {0.02 * (1 - s[0]) - infections, infections - 45.645 * s[1], 45.625 * s[1] - 73.02 * s[2], 73 * s[2] - 0.02 * s[3]};
    };
    integrate_adaptive(make_controlled<runge_kutta_dopri5<State>>(tolerance * 1e-6, tolerance), rates, y, 0.0, 100.0, 0.001);
    out.push_back(y[2]);
}

static void stiff(double share, double tolerance, std::vector<double>& out) {
    double k = 0.03 + 0.02 * share;
    Vector y(3, 0.0);
    y[0] = 1;
    auto rates = [k](const Vector& s, Vector& d, double) {
        d[0] = -k * s[0] + 1e4 * s[1] * s[2];
        d[2] = 3e7 * s[1] * s[1];
        d[1] = -d[0] - d[2];
    };
    auto jacobian = [k](const Vector& s, Matrix& j, double, Vector& inTime) {
        double top[] = {-k, 1e4 * s[2], 1e4 * s[1]};
        for (int c = 0; c < 3; c++) {
            j(0, c) = top[c];
            j(2, c) = c == 1 ? 6e7 * s[1] : 0;
            j(1, c) = -j(0, c) - j(2, c);
            inTime[c] = 0;
        }
    };
    integrate_adaptive(make_controlled<rosenbrock4<double>>(tolerance * 1e-14, tolerance), std::make_pair(rates, jacobian), y, 0.0, 1e11, 1e-6);
    out.push_back(y[0]);
}

// What a sweep makes of its rows: the mean, sd and five quantiles of each value across the runs.
static volatile double kept;
static void summarise(const std::vector<double>& rows, int runs) {
    size_t width = rows.size() / runs;
    std::vector<double> column(runs);
    for (size_t cell = 0; cell < width; cell++) {
        double sum = 0, squares = 0;
        for (int run = 0; run < runs; run++) {
            double value = column[run] = rows[run * width + cell];
            sum += value, squares += value * value;
        }
        auto from = column.begin();
        for (double share : {0.025, 0.25, 0.5, 0.75, 0.975}) {
            auto at = column.begin() + static_cast<int>(share * (runs - 1));
            std::nth_element(from, at, column.end());
            kept = sum + squares + *(from = at);
        }
    }
}

int main(int, char** argv) {
    std::string name = argv[1];
    double tolerance = std::stod(argv[2]);
    int runs = std::stoi(argv[3]);
    bool timed = std::string(argv[4]) != "check", bands = std::string(argv[4]) == "bands";
    auto solve = name == "last" ? last : name == "peak" ? peak : name == "rows" ? rows : name == "seasonal" ? seasonal : stiff;
    std::vector<double> out;
    double fastest = INFINITY;
    for (int round = 0; round < (timed ? 12 : 1); round++) {
        auto began = std::chrono::steady_clock::now();
        out.clear();
        for (int run = 0; run < runs; run++) {
            if (!bands) out.clear();
            solve(run / (runs - 1.0), tolerance, out);
            for (size_t i = 0; !timed && i < out.size(); i++) std::printf("%.17g\n", out[i]);
        }
        if (bands) summarise(out, runs);
        fastest = std::min(fastest, std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - began).count());
    }
    if (timed) std::printf("%g\n", fastest / runs);
}
