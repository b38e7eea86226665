# Writes each variable's mean, sd and bulk ESS as CSV, and prints the smallest ESS per second of sampling.
report <- function(draws, names, seconds, file) {
  ess <- apply(draws, 2, posterior::ess_bulk)
  table <- data.frame(variable = names, mean = signif(colMeans(draws), 5), sd = signif(apply(draws, 2, sd), 5),
                      ess_bulk = round(ess))
  write.csv(table, file, row.names = FALSE)
  cat("min ESS/s", min(ess) / seconds, "\n")
}

# Earth-centred metres on the WGS 84 ellipsoid.
on_earth <- function(lon, lat) {
  normal <- 6378137 / sqrt(1 - 0.00669437999014 * sinpi(lat / 180)^2)
  normal * cbind(cospi(lat / 180) * cospi(lon / 180), cospi(lat / 180) * sinpi(lon / 180),
                 (1 - 0.00669437999014) * sinpi(lat / 180))
}

run_stan <- function(file, data, draws, ...) {
  model <- rstan::stan_model(file, boost_lib = "/usr/include")
  rstan::sampling(model, data, chains = 1, warmup = 500, iter = 500 + draws, seed = 1, refresh = 0, ...)
}
