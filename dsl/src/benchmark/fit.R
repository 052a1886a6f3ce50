# The boarding-school fit by least squares, with deSolve and optim. Prints milliseconds, beta and gamma.
library(deSolve)
in_bed <- read.csv("boarding-school.csv")$in_bed
sir <- function(t, y, p) {
  infections <- p[1] * y[1] * y[2] / 763
  list(c(-infections, infections - p[2] * y[2], p[2] * y[2]))
}
squares <- function(logs) sum((ode(c(762, 1, 0), 0:14, sir, exp(logs))[-1, 3] - in_bed)^2)
seconds <- replicate(50, system.time(best <<- optim(log(c(1, 0.5)), squares))[["elapsed"]])
cat(sprintf("%.8g\n", c(1000 * min(seconds), exp(best$par))), sep = "")
