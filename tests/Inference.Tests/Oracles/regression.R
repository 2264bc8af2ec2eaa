# Writes regression.json, fits by Therneau's survival package to accelerated tests drawn at random: Rscript regression.R
library(survival)
library(jsonlite)
set.seed(1)
families <- c(weibull = "weibull", exponential = "exponential", lognormal = "lognormal", normal = "gaussian",
              "log-logistic" = "loglogistic", "smallest-extreme-value" = "extreme")

one_case <- function(family, censoring) {
  n <- sample(18:30, 1)
  rows <- data.frame(celsius = sample(seq(80, 200, 20), n, TRUE), volts = signif(10^runif(n, -3, -2) * 10^sample(0:6, 1), 3),
                     supplier = rep(c("a", "b", "c"), length.out = n), count = sample(1:2, n, TRUE))
  rows$kelvin <- 11604.518 / (rows$celsius + 273.15)
  location <- 0.1 * (rows$kelvin - 28) - 0.4 * log(rows$volts / max(rows$volts)) + 0.3 * (rows$supplier == "b")
  life <- signif(100 * exp(location + runif(1, 0.2, 0.7) * log(rexp(n))), 5)
  step <- signif(median(life) / 3, 2)
  rows$from <- rows$to <- life
  if (censoring != "none") {
    end <- quantile(life, 0.8, names = FALSE)
    rows$from <- pmin(life, end)
    rows$to[life > end] <- NA
  }
  if (censoring == "intervals") {
    inspected <- !is.na(rows$to) & runif(n) < 0.6
    rows$to[inspected] <- step * ceiling(life[inspected] / step)
    rows$from[inspected] <- ifelse(life[inspected] > step, rows$to[inspected] - step, NA)
  }
  fit <- survreg(Surv(from, to, type = "interval2") ~ kelvin + log(volts) + supplier, rows, weights = count,
                 dist = families[[family]], control = survreg.control(maxiter = 500, rel.tolerance = 1e-13))
  use <- data.frame(kelvin = 11604.518 / (55 + 273.15), volts = min(rows$volts), supplier = "b")
  b10 <- predict(fit, use, type = "uquantile", p = 0.1, se.fit = TRUE)
  limits <- b10$fit[1] + qnorm(c(0.025, 0.975)) * b10$se.fit[1]
  c(list(family = unbox(family), censoring = unbox(censoring)), rows[c("celsius", "volts", "supplier", "count", "from", "to")],
    list(coefficients = unname(coef(fit)), errors = unname(sqrt(diag(vcov(fit))))[1:5], scale = unbox(fit$scale),
         logLikelihood = unbox(fit$loglik[2]), b10 = if (fit$dist %in% c("gaussian", "extreme")) limits else exp(limits)))
}

grid <- expand.grid(family = names(families), censoring = c("none", "timed", "intervals"), stringsAsFactors = FALSE)
cases <- Map(function(family, censoring) toJSON(one_case(family, censoring), digits = I(12), na = "null"), grid$family, grid$censoring)
writeLines(c("[", paste(cases, collapse = ",\n"), "]"), "regression.json")
