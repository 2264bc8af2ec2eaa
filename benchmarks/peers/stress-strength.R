# A fifth of the 100,000 draws are timed.
source("common.R")
draws <- 20000
logistic <- function(x, sigma) log1p(exp(-x / sigma))
seconds <- timed({
  strength <- pivotal_draws(samples[[1]], logistic, c(0.05, 50), draws)
  stress <- pivotal_draws(samples[[2]], logistic, c(0.05, 50), draws)
  reliability <- mapply(function(s1, a1, s2, a2) {
    integrate(function(u) 1 - (1 + (u^(-1 / a2) - 1)^(s2 / s1))^-a1, 0, 1, stop.on.error = FALSE)$value
  }, strength$shape, strength$rate, stress$shape, stress$rate)
  answer <- limits(reliability)
})
report(seconds * 100000 / draws, answer)
