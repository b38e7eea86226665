# usage: panel.R PANEL.csv DRAWS OUT.csv, for a complete table of id, year and the variables
source("common.R")
arguments <- commandArgs(TRUE)
table <- read.csv(arguments[1], colClasses = c(id = "character"))
variables <- names(table)[-(1:2)]
for (name in variables) {
  centred <- table[[name]] - ave(table[[name]], table$year)
  table[[name]] <- centred / sqrt(mean(centred^2))
}
X <- lapply(split(table[variables], table$year), as.matrix)
data <- list(N = nrow(X[[1]]), K = length(variables), T = length(X), X = aperm(simplify2array(X), c(3, 1, 2)))
# The first step's posterior mean is the second's prior mean.
data$prior_loading <- rep(0, data$K - 1)
for (draws in c(100, as.integer(arguments[2]))) {
  fit <- run_stan("panel.stan", data, draws, init_r = 0.2,
                  pars = c("loading", "innovation_sd", "rho", "residual_sd", "region_sd"))
  data$prior_loading <- colMeans(as.matrix(fit, pars = "loading"))
}
names <- c(paste0("loading[", variables[-1], ",factor1]"), "innovation_sd[factor1]", "rho[factor1,1]",
           paste0("residual_sd[", variables, "]"), paste0("region_sd[", unique(table$id), "]"))
report(as.matrix(fit)[, seq_along(names)], names, rstan::get_elapsed_time(fit)[2], arguments[3])
