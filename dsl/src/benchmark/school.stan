// The boarding-school posterior of scripts/fitting/posterior.sir.
functions {
  real[] sir(real t, real[] y, real[] theta, real[] x_r, int[] x_i) {
    real infections = theta[1] * y[1] * y[2] / 763;
    return {-infections, infections - theta[2] * y[2]};
  }
}
data {
  int days;
  real times[days];
  int in_bed[days];
}
transformed data {
  real x_r[0];
  int x_i[0];
}
parameters {
  real<lower=0> beta;
  real<lower=0> gamma;
  real<lower=0> spread;
}
model {
  real y[days, 2] = integrate_ode_rk45(sir, {762.0, 1.0}, 0, times, {beta, gamma}, x_r, x_i);
  beta ~ normal(2, 1);
  gamma ~ normal(0.4, 0.5);
  spread ~ exponential(5);
  in_bed ~ neg_binomial_2(y[, 2], 1 / spread);
}
