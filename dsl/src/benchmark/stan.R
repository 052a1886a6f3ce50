# A posterior by Stan: Rscript stan.R school, or Rscript stan.R new-york FILE.
# Prints the least bulk effective sample size, the largest R-hat, and the CPU seconds of warm-up and of sampling.
suppressMessages(library(rstan))
given <- commandArgs(TRUE)
model <- stan_model(paste0(given[1], ".stan"), boost_lib = "/usr/include")
if (given[1] == "school") {
  in_bed <- read.csv("boarding-school.csv")$in_bed
  data <- list(days = 14, times = 1:14, in_bed = in_bed)
  start <- list(beta = 1.7, gamma = 0.5, spread = 0.1)
  settings <- list(chains = 4, warmup = 1000, iter = 3000, pars = c("beta", "gamma", "spread"))
} else {
  city <- read.csv(given[2])[1:123, ]
  low <- c(1, 0.2, 0.1, 0.1, 0.1, 0.1, 1, 1, 0.005, 0.05, 1, 1)
  high <- c(8, 6, 3, 3, 3, 10000, 20, 30, 0.2, 1, 1000, 1000)
  data <- list(admissions = city$HOSPITALIZED_COUNT, deaths = city$DEATH_COUNT, low = low, high = high)
  start <- list(share = log(c(4.9, 3.95, 0.16, 0.73, 0.96, 0.7, 9.5, 11.3, 0.13, 0.37, 19, 160) / low) / log(high / low))
  settings <- list(chains = 1, warmup = 500, iter = 1500, pars = "x")
}
# Stan is started near the peak, and given the dense metric, which suits these ridges.
fit <- do.call(sampling, c(settings, list(
  object = model, data = data, init = function() start, control = list(metric = "dense_e"), seed = 1, refresh = 0)))
draws <- as.array(fit)[, , names(fit) != "lp__", drop = FALSE]
cat(sprintf("%.8g\n", c(min(apply(draws, 3, ess_bulk)), max(apply(draws, 3, Rhat)), colSums(get_elapsed_time(fit)))), sep = "")
