source("common.R")
seconds <- timed({
  d <- pivotal_draws(samples[[1]], unit_gompertz, c(1e-6, 50), 100000)
  answer <- limits(1 - exp(-d$rate * unit_gompertz(0.3, d$shape)))
})
report(seconds, answer)
