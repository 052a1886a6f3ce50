// New York's first wave, as in Posteriors.java. It is solved piece by piece, between the changes in Re.
functions {
  // S, E, I, W, H1, H2, and the running totals of admissions and deaths.
  real[] wave(real t, real[] y, real[] theta, real[] x_r, int[] x_i) {
    real infections = theta[1] / 4 * y[1] * y[3] / 8.3e6;
    real admitted = y[4] / theta[2];
    real moved = 2 * y[5] / theta[3];
    real died = 2 * y[6] / theta[3];
    return {-infections, infections - y[2] / 3, y[2] / 3 - y[3] / 4, y[2] / 3 - admitted, admitted - moved, moved - died, admitted, died};
  }
}
data {
  int admissions[123];
  int deaths[123];
  vector[12] low;
  vector[12] high;
}
transformed data {
  real x_r[0];
  int x_i[0];
  int stops[6] = {0, 26, 37, 55, 90, 136};
  real times[136];
  for (day in 1:136) times[day] = day;
}
parameters {
  // Each prior is uniform in the logarithm, which suits NUTS better than the value would.
  vector<lower=0, upper=1>[12] share;
}
transformed parameters {
  // R1 to R5, I0, dh, dd, ihr, hfr, k1, k2
  vector[12] x = exp(log(low) + share .* log(high ./ low));
}
model {
  real y[136, 8];
  real state[8] = {8.3e6 - 2 * x[6], x[6], x[6], 0, 0, 0, 0, 0};
  for (piece in 1:5) {
    int from = stops[piece];
    int to = stops[piece + 1];
    y[(from + 1):to] = integrate_ode_rk45(wave, state, from, times[(from + 1):to], {x[piece], x[7], x[8]}, x_r, x_i);
    state = y[to];
  }
  admissions ~ neg_binomial_2(x[9] * (to_vector(y[14:136, 7]) - to_vector(y[13:135, 7])), x[11]);
  deaths ~ neg_binomial_2(x[9] * x[10] * (to_vector(y[14:136, 8]) - to_vector(y[13:135, 8])), x[12]);
}
