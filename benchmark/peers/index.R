# usage: index.R TRACTS.geojson DRAWS OUT.csv, for square tracts whose properties are id, town and the indicators
source("common.R")
arguments <- commandArgs(TRUE)
features <- jsonlite::fromJSON(arguments[1])$features
table <- features$properties
corners <- t(sapply(features$geometry$coordinates, function(ring) c(range(ring[1, , 1]), range(ring[1, , 2]))))
lon <- rowMeans(corners[, 1:2])
lat <- rowMeans(corners[, 3:4])
centres <- on_earth(lon, lat)
towns <- unique(table$town)
city <- match(table$town, towns)
metres <- as.matrix(dist(centres))
touch <- as.matrix(dist(cbind(lon, lat), "maximum")) < 1.5 * (corners[1, 2] - corners[1, 1]) & metres > 0
touch <- touch & outer(city, city, "==")
W <- ifelse(touch, median(metres[touch]) / metres, 0)
indicators <- names(table)[-(1:2)]
ratios <- c(0, exp(seq(-8, 4, 0.02)))
data <- list(n = nrow(table), p = length(indicators), cities = length(towns), city = city,
             y = scale(as.matrix(table[indicators])), Q = diag(nrow(W)) + 5 * (diag(rowSums(W)) - W),
             first = match(seq_along(towns), city), last = cumsum(tabulate(city)), zero = numeric(nrow(W)),
             metres = as.matrix(dist(rowsum(centres, city) / tabulate(city))),
             ratios = ratios, matern = c(1, ratios[-1] * besselK(ratios[-1], 1)))
draws <- as.integer(arguments[2])
start <- list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1, f = data$y[, 1])
model <- rjags::jags.model("index.jags", data, start, n.adapt = min(2000, draws / 2), quiet = TRUE)
stems <- c("car_sd", "city_effect", "field_sd", "intercept", "loading", "noise_sd", "range", "residual_sd")
seconds <- system.time(chain <- rjags::coda.samples(model, stems, draws, progress.bar = "none"))[["user.self"]]
chain <- as.matrix(chain)[, colnames(chain[[1]]) != "loading[1]"]
label <- function(stem, names) paste0(stem, "[", names, "]")
report(chain, c(label("car_sd", towns), label("city_effect", towns), "field_sd[city]", label("intercept", indicators),
                label("loading", paste0(indicators[-1], ",index")), label("noise_sd", towns), "range[city]",
                label("residual_sd", indicators)), seconds, arguments[3])
