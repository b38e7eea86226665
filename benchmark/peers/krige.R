# krige.R KNOWN HELD METAL...: the root mean squared error of ordinary kriging of each metal of the Jura survey.
files <- commandArgs(TRUE)
place <- function(d) transform(d, x = lon * 111.32 * cos(47.13 * pi / 180), y = lat * 111.17)
known <- place(read.csv(files[1]))
held <- place(read.csv(files[2]))
for (metal in files[-(1:2)]) {
  form <- as.formula(paste(metal, "~ 1"))
  curve <- gstat::fit.variogram(gstat::variogram(form, ~ x + y, known), gstat::vgm(c("Exp", "Sph")))
  cat(sqrt(mean((gstat::krige(form, ~ x + y, known, held, curve, debug.level = 0)$var1.pred - held[[metal]])^2)), "")
}
