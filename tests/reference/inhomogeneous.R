# Writes inhomogeneous.csv: spatstat's Kinhom and pcfinhom for two of the patterns.
# Run it in this directory with `Rscript inhomogeneous.R`; Debian's r-cran-spatstat has all it needs.
suppressMessages(library(spatstat.explore))

windows <- list(
  square = square(1),
  ell = owin(poly = list(x = c(0, 1, 1, 0.55, 0.55, 0), y = c(0, 0, 0.45, 0.45, 1, 1)))
)
corrections <- c(none = "none", border = "border", isotropic = "isotropic", translation = "translate")
trend <- function(x, y) 40 + 150 * x + 60 * y^2
sigma <- 0.15
half_width <- 0.03
radii <- c(0.04, 0.07, 0.1, 0.15, 0.2)
# pcfinhom smooths a histogram of the distances, so it needs many more radii than are compared.
fine_radii <- (0:20000) / 80000

# In a polygon, spatstat reads the kernel's mass inside from pixels.
invisible(spatstat.options(npixel = 1024))

rows <- NULL
for (name in c("uniform-200", "clustered-120")) for (window in names(windows)) {
  points <- read.csv(file.path("patterns", paste0(name, ".csv")))
  points <- points[inside.owin(points$x, points$y, windows[[window]]), ]
  nodes <- ppp(points$x, points$y, window = windows[[window]])
  intensities <- list(
    given = trend(nodes$x, nodes$y),
    kernel = as.numeric(density(nodes, sigma, at = "points", leaveoneout = TRUE))
  )
  for (intensity in names(intensities)) for (normpower in 0:2) for (correction in names(corrections)) {
    # spatstat's translation weights in a polygon are rough.
    if (correction == "translation" && window == "ell") next
    if (normpower != 1 && correction != "isotropic") next
    record <- function(f, estimator, r, ...) {
      curve <- estimator(nodes, intensities[[intensity]], r = r, correction = corrections[[correction]],
                         renormalise = normpower > 0, normpower = max(normpower, 1), ...)
      value <- curve[[ncol(curve)]][match(round(radii, 9), round(r, 9))]
      # Without a correction, spatstat divides by sum(1 / lambda) in place of the area: one power more.
      power <- normpower + (correction == "none")
      rows <<- rbind(rows, data.frame(pattern = name, window, f, correction, intensity, normpower = power,
                                      r = radii, value))
    }
    record("Kinhom", Kinhom, (0:25) / 100)
    if (correction %in% c("isotropic", "translation")) {
      record("pcfinhom", pcfinhom, fine_radii, bw = half_width / sqrt(5))
    }
  }
}
write.csv(rows, "inhomogeneous.csv", row.names = FALSE, quote = FALSE)
