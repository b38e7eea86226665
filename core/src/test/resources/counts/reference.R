# Simulates survey.csv, and writes its posterior by JAGS to posterior.csv. CountsTest compares the sampler with that.
# Run it in this folder with `Rscript reference.R`; it needs the program jags and the package posterior.
# The stored values are from JAGS 4.3.1, R 4.2.2 and posterior 1.4.0.
set.seed(1)
rows <- 36
theta <- rnorm(rows)
effort <- round(exp(rnorm(rows, 3, 0.7)), 1)
count <- cbind(
  rnbinom(rows, mu = effort * exp(-1 + 0.8 * theta), size = 4),
  rnbinom(rows, mu = effort * exp(-3.5 + 0.6 * theta), size = 0.8),
  rnbinom(rows, mu = effort * exp(1 - 0.5 * theta), size = 10))
count[c(5, 40, 41, 100)] <- NA
yes <- as.integer(0.3 + theta + rnorm(rows) > 0)
write.csv(data.frame(effort, q1 = count[, 1], q2 = count[, 2], q3 = count[, 3], q4 = yes),
          "survey.csv", row.names = FALSE, quote = FALSE, na = "NaN")

# The priors of the items are latentmap's defaults, and the first loading is positive.
centre <- log((colSums(count, na.rm = TRUE) + 0.5) / colSums(effort * !is.na(count)))
model <- "model {
  loading[1] ~ dnorm(0, 1) T(0, )
  for (j in 2:4) { loading[j] ~ dnorm(0, 1) }
  easiness[4] ~ dnorm(0, 1)
  for (j in 1:3) {
    easiness[j] ~ dnorm(centre[j], 1 / 5^2)
    dispersion[j] ~ dlnorm(log(3), 1 / 1.5^2)
  }
  for (i in 1:rows) {
    theta[i] ~ dnorm(0, 1)
    yes[i] ~ dbern(phi(easiness[4] + loading[4] * theta[i]))
    for (j in 1:3) {
      count[i, j] ~ dnegbin(dispersion[j] / (dispersion[j] + effort[i] * exp(easiness[j] + loading[j] * theta[i])), dispersion[j])
    }
  }
}"
home <- setwd(tempdir())
writeLines(model, "model.txt")
dump(c("rows", "effort", "count", "yes", "centre"), "data.R", control = "showAttributes")
writeLines(gsub("\\bdim =", ".Dim =", readLines("data.R")), "data.R")
writeLines(c('".RNG.name" <- "base::Mersenne-Twister"', '".RNG.seed" <- 1'), "seed.R")
monitors <- sprintf("monitor %s, thin(3)", c("easiness", "loading", "dispersion"))
writeLines(c("model in model.txt", "data in data.R", "compile", "parameters in seed.R", "initialize", "update 2000",
             monitors, "update 60000", "coda *"), "script.txt")
stopifnot(system("jags script.txt") == 0)
index <- read.table("CODAindex.txt")
chain <- read.table("CODAchain1.txt")[[2]]
setwd(home)

# A positive parameter is summarised by its logarithm, whose tails are shorter.
summaries <- lapply(seq_len(nrow(index)), function(k) {
  name <- sub("\\[(\\d)\\]", "[q\\1]", index[k, 1])
  name <- sub("^(loading.*)\\]", "\\1,a]", name)
  draws <- chain[index[k, 2]:index[k, 3]]
  logged <- !grepl("^(easiness|loading)", name)
  if (logged) draws <- log(draws)
  data.frame(variable = name, log = tolower(logged), mean = signif(mean(draws), 5), sd = signif(sd(draws), 4),
             mcse_mean = signif(posterior::mcse_mean(draws), 2), mcse_sd = signif(posterior::mcse_sd(draws), 2))
})
write.table(do.call(rbind, summaries), "posterior.csv", sep = ";", row.names = FALSE, quote = FALSE)
