# An epidemic in which people react to last week's prevalence, with deSolve's dede.
# The arguments are our last values of S. Prints our error, then microseconds a run in C and in R at no larger an error.
library(deSolve)
dyn.load(paste0("models", .Platform$dynlib.ext))
ours <- as.numeric(commandArgs(TRUE))
betas <- seq(0.3, 0.7, length.out = length(ours))
reacting <- function(t, y, beta) {
  infections <- beta * y[1] * y[2] / 1e6 / (1 + (if (t <= 7) 10 else lagvalue(t - 7, 2)) / 1e4)
  list(c(-infections, infections - 0.2 * y[2], 0.2 * y[2]))
}
solve <- function(tolerance, compiled) sapply(betas, function(beta) {
  model <- if (compiled) list(func = "reacting", dllname = "models", initfunc = "set") else list(func = reacting)
  do.call(dede, c(model, list(y = c(1e6 - 10, 10, 0), times = c(0, 365), parms = beta, rtol = tolerance, atol = tolerance,
                              hmax = 7, maxsteps = 1e6)))[2, 2]
})
truth <- solve(1e-14, TRUE)
error <- function(values) max(abs(values / truth - 1))
tolerance <- 1e-4
while (tolerance > 1e-13 && error(solve(tolerance, TRUE)) > error(ours)) tolerance <- tolerance / 10^0.25
micros <- function(compiled, times) {
  1e6 * min(replicate(3, system.time(replicate(times, solve(tolerance, compiled)))[["elapsed"]])) / times / length(betas)
}
cat(sprintf("%.8g\n", c(error(ours), micros(TRUE, 10), micros(FALSE, 1))), sep = "")
