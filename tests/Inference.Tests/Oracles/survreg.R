# Writes survreg.json, fits by Therneau's survival package to simulated samples: Rscript survreg.R
library(survival)
set.seed(1)
laws <- c(weibull = "weibull", exponential = "exponential", lognormal = "lognormal", normal = "gaussian",
          "log-logistic" = "loglogistic", "smallest-extreme-value" = "extreme")
x <- signif(rweibull(18, 1.7, 90), 4)
cut <- signif(runif(18, 20, 160), 3)
round_start <- ifelse(x < 30, NA, 30 * floor(x / 30))
round_end <- 30 * floor(x / 30) + 30
kind <- rep(1:3, 6)
samples <- list(
  complete = data.frame(from = x, to = x, count = 1),
  random = data.frame(from = pmin(x, cut), to = ifelse(x <= cut, x, NA), count = 1),
  heavy = data.frame(from = c(sort(x)[1:3], 60), to = c(sort(x)[1:3], NA), count = c(1, 1, 1, 200)),
  left = data.frame(from = ifelse(x < 50, NA, x), to = pmax(x, 50), count = 1),
  inspections = data.frame(from = round_start, to = ifelse(x > 120, NA, round_end), count = 2),
  "current-status" = data.frame(from = ifelse(x <= cut, NA, cut), to = ifelse(x <= cut, cut, NA), count = 1),
  mixed = data.frame(from = ifelse(kind == 1, x, ifelse(kind == 2, round_start, 0.7 * x)),
                     to = ifelse(kind == 1, x, ifelse(kind == 2, round_end, NA)), count = 1))

numbers <- function(v) paste0("[", paste(ifelse(is.na(v), "null", sprintf("%.12g", v)), collapse = ","), "]")
fit_row <- function(family, rows) {
  fit <- survreg(Surv(from, to, type = "interval2") ~ 1, rows, weights = count, dist = laws[[family]],
                 control = survreg.control(maxiter = 500, rel.tolerance = 1e-13))
  sprintf('  {"family":"%s","location":%.12g,"scale":%.12g,"logLikelihood":%.12g,"covariance":%s}',
          family, coef(fit), fit$scale, fit$loglik[1], numbers(c(vcov(fit))))
}
entries <- sapply(names(samples), function(name) with(samples[[name]], sprintf(
  '{"name":"%s",\n "from":%s,\n "to":%s,\n "count":%s,\n "fits":[\n%s]}', name, numbers(from), numbers(to), numbers(count),
  paste(sapply(names(laws), fit_row, samples[[name]]), collapse = ",\n"))))
writeLines(c("[", paste(entries, collapse = ",\n"), "]"), "survreg.json")
