# usage: items.R ANSWERS.csv DRAWS OUT.csv, for columns person, item, x and y in metres, quality and correct
source("common.R")
arguments <- commandArgs(TRUE)
table <- read.csv(arguments[1])
items <- unique(table$item)
at <- table[match(items, table$item), c("x", "y")]
metres <- as.matrix(dist(at))
spacing <- median(apply(metres + diag(Inf, nrow(at)), 1, min))
radius <- unname(quantile(sqrt(rowSums(scale(at, scale = FALSE)^2)), 0.95))
data <- list(N = nrow(table), I = max(table$person), J = length(items), person = table$person,
             item = match(table$item, items), y = table$correct, x = c(scale(table$quality)),
             east_squared = as.matrix(dist(at$x))^2, north_squared = as.matrix(dist(at$y))^2,
             length_median = sqrt(spacing * radius), length_log_sd = max(0.75, log(radius / spacing) / 3.92))
stems <- c("field_sd", "nugget_sd", "length_scale", "ability_sd", "slope_sd", "mean_difficulty", "effect", "difficulty",
           "slope")
start <- function() list(log_length = rep(log(data$length_median), 2), effect = 0.5)
fit <- run_stan("items.stan", data, as.integer(arguments[2]), init = start, init_r = 0.5, pars = stems)
names <- c("field_sd[difficulty]", "nugget_sd", "length_scale[east]", "length_scale[north]", "ability_sd", "slope_sd",
           "mean_difficulty", "effect[quality]", paste0("difficulty[", items, "]"), paste0("slope[", items, "]"))
report(as.matrix(fit)[, seq_along(names)], names, rstan::get_elapsed_time(fit)[2], arguments[3])
