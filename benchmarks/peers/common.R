# Each script reads its samples, one to a line, and prints its seconds for one unit of work and then its answer.
samples <- lapply(strsplit(readLines(commandArgs(TRUE)[1]), " "), as.numeric)
set.seed(1)

report <- function(seconds, answer) cat(sprintf("%.12g", c(seconds, answer)), "\n")
timed <- function(work) system.time(work)[["elapsed"]]
limits <- function(values) quantile(values, c(0.025, 0.975), names = FALSE)

# Generalized pivotal draws for a complete sample of a reversed family, with one root search for each draw.
pivotal_draws <- function(x, H, range, draws) {
  x <- sort(x, decreasing = TRUE)
  n <- length(x)
  running <- n - seq_len(n)
  W <- function(shape) {
    h <- H(x, shape)
    s <- cumsum(h) + running * h
    2 * sum(log(s[n] / s))
  }
  ends <- c(W(range[1]), W(range[2]))
  shape <- vapply(rchisq(draws, 2 * n - 2), function(v) {
    if (prod(ends - v) > 0) return(range[which.min(abs(ends - v))])
    uniroot(function(shape) W(shape) - v, range, f.lower = ends[1] - v, f.upper = ends[2] - v)$root
  }, 0)
  list(shape = shape, rate = rchisq(draws, 2 * n) / (2 * vapply(shape, function(s) sum(H(x, s)), 0)))
}

unit_gompertz <- function(x, beta) x^-beta - 1
