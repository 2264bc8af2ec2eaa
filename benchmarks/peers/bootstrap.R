source("common.R")
library(survival)
x <- samples[[1]]
n <- length(x)
resamples <- 10000
intercept <- matrix(1, n, 1)
control <- survreg.control()
# Returns the location and the log scale of the log times.
refit <- function(x, start) {
  survreg.fit(intercept, cbind(log(x), 1), NULL, NULL, start, control, survreg.distributions$extreme)$coefficients
}
seconds <- timed({
  fit <- refit(x, NULL)
  answer <- limits(replicate(resamples, {
    p <- refit(rweibull(n, exp(-fit[2]), exp(fit[1])), fit)
    qweibull(0.1, exp(-p[2]), exp(p[1]))
  }))
})
report(seconds / resamples, answer)
