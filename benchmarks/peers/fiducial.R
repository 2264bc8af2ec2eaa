# A tuned random walk on log(beta), with alpha integrated out of that step and then drawn, which mixes far better
# than alternating between the two. The Jacobian takes running sums.
source("common.R")
x <- sort(samples[[1]])
n <- length(x)
steps <- 100000
log_density <- function(beta) {
  h <- unit_gompertz(x, beta)
  slope <- beta * (h + 1) / x
  w <- h / slope
  r <- -log(x) * (h + 1) / h
  sum(log(slope)) - n * log(sum(h)) + log(abs(sum(w * (r * cumsum(w) - cumsum(w * r))))) + log(beta)
}
run_chain <- function() {
  reliability <- numeric(steps)
  beta <- 4
  current <- log_density(beta)
  for (i in seq_len(steps)) {
    proposed <- beta * exp(rnorm(1, 0, 0.5))
    value <- log_density(proposed)
    if (isTRUE(log(runif(1)) < value - current)) {
      beta <- proposed
      current <- value
    }
    reliability[i] <- 1 - exp(-rgamma(1, n, sum(unit_gompertz(x, beta))) * unit_gompertz(0.3, beta))
  }
  reliability
}
seconds <- timed(chain <- run_chain())
effective <- steps / (1 + 2 * sum(acf(chain, 30, plot = FALSE)$acf[-1]))
report(seconds / effective, limits(chain))
