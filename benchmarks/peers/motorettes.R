# The plain parametric bootstrap of the B10 life at 130 degrees. Its limits differ from calibrated ones, so the answer is the estimate.
source("common.R")
library(survival)
arrhenius <- function(celsius) 11604.518 / (celsius + 273.15)
x <- cbind(1, arrhenius(samples[[1]]))
time <- samples[[2]]
end <- samples[[3]]
control <- survreg.control()
refit <- function(time, start) {
  y <- cbind(log(pmin(time, end)), as.numeric(time < end))
  survreg.fit(x, y, NULL, NULL, start, control, survreg.distributions$extreme)$coefficients
}
b10 <- function(p) exp(p[1] + p[2] * arrhenius(130) + exp(p[3]) * log(-log(0.9)))
seconds <- timed({
  fit <- refit(time, NULL)
  limits(replicate(2000, b10(refit(rweibull(length(time), exp(-fit[3]), exp(x %*% fit[1:2])), fit))))
})
report(seconds, b10(fit))
