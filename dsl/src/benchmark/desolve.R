# The sweeps with deSolve's lsoda. Usage: desolve.R R|C WORKLOAD TOLERANCE RUNS check|time
library(deSolve)
args <- commandArgs(TRUE)
compiled <- args[1] == "C"
name <- args[2]
tolerance <- as.numeric(args[3])
shares <- seq(0, 1, length.out = as.integer(args[4]))
dyn.load(paste0("models", .Platform$dynlib.ext))

models <- list(
  seir = function(t, y, beta) {
    infections <- beta * y[1] * y[3] / 1e6
    list(c(-infections, infections - 0.2 * y[2], 0.2 * y[2] - 0.1 * y[3], 0.1 * y[3]))
  },
  seasonal = function(t, y, swing) {
    infections <- 1000 * (1 + swing * cos(2 * pi * t)) * y[1] * y[3]
    list(c(0.02 * (1 - y[1]) - infections, infections - 45.645 * y[2], 45.625 * y[2] - 73.02 * y[3], 73 * y[3] - 0.02 * y[4]))
  },
  stiff = function(t, y, k) {
    a <- -k * y[1] + 1e4 * y[2] * y[3]
    c <- 3e7 * y[2]^2
    list(c(a, -a - c, c))
  })

solve <- function(model, y, times, value, floor = 1, ...) {
  if (compiled) {
    lsoda(y, times, model, value, rtol = tolerance, atol = tolerance * floor, hmax = 0, maxsteps = 1e7, dllname = "models", initfunc = "set", ...)
  } else {
    lsoda(y, times, models[[model]], value, rtol = tolerance, atol = tolerance * floor, hmax = 0, maxsteps = 1e7, ...)
  }
}
start <- c(1e6 - 10, 0, 10, 0)
turn <- if (compiled) "turn" else function(t, y, beta) 0.2 * y[2] - 0.1 * y[3]
run <- switch(name,
  last = function(u) solve("seir", start, c(0, 365), 0.3 + 0.4 * u)[2, 5],
  # Each turn of I is recorded as an event that changes nothing.
  peak = function(u) max(attr(solve("seir", start, c(0, 365), 0.3 + 0.4 * u, rootfunc = turn, nroot = 1,
    events = list(func = if (compiled) "keep" else function(t, y, p) y, root = TRUE)), "valroot")[3, ]),
  rows = function(u) t(solve("seir", start, 0:365, 0.3 + 0.4 * u)[, -1]),
  seasonal = function(u) solve("seasonal", c(0.06, 0, 0.001, 0.939), c(0, 100), 0.04 + 0.02 * u, 1e-6)[2, 4],
  stiff = function(u) solve("stiff", c(1, 0, 0), c(0, 1e11), 0.03 + 0.02 * u, 1e-14)[2, 2])

if (args[5] == "time") {
  cat(min(replicate(3, system.time(for (u in shares) run(u))[["elapsed"]])) / length(shares) * 1e6, "\n")
} else {
  cat(sprintf("%.17g\n", unlist(lapply(shares, run))), sep = "")
}
