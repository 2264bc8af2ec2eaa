# Ten of the 5,000 replications are timed.
source("common.R")
seconds <- timed(found <- sapply(samples, function(x) limits(pivotal_draws(x, unit_gompertz, c(1e-6, 50), 5000)$rate)))
report(seconds * 5000 / length(samples), exp(rowMeans(log(found))))
