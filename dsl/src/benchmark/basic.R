# The basic script's work, with deSolve.
library(deSolve)
sir <- function(t, y, p) with(as.list(c(y, p)), list(c(-beta * S * I / 1000, beta * S * I / 1000 - gamma * I, gamma * I)))
write.csv(ode(c(S = 999, I = 1, R = 0), 0:160, sir, c(beta = 0.3, gamma = 0.1)), "r.csv", row.names = FALSE)
