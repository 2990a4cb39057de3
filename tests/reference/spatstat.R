# Rscript spatstat.R summaries|indices|bounds, in this folder: prints spatstat's values as CSV.
suppressMessages(library(spatstat))

windows <- list(
  square = square(1),
  ell = owin(poly = list(x = c(0, 1, 1, 0.55, 0.55, 0), y = c(0, 0, 0.45, 0.45, 1, 1)))
)
patterns <- c("uniform-200", "clustered-120")
radii <- c(0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2)

load_pattern <- function(name, window = windows$square) {
  points <- read.csv(file.path("patterns", paste0(name, ".csv")))
  ppp(points$x, points$y, window = square(1))[window]
}

say <- function(...) writeLines(paste(..., sep = ","))

# The fraction of distances up to each radius, among those from places that far from the border.
border_corrected <- function(distance, border) {
  sapply(radii, function(r) mean(distance[border >= r] <= r))
}

# Kest takes a polygon's translation weights from pixels, unless they are asked for exactly.
translation_k <- function(X) {
  weights <- edge.Trans(X, exact = TRUE)
  distances <- pairdist(X) + diag(Inf, npoints(X))
  pairs <- npoints(X) * (npoints(X) - 1)
  sapply(radii, function(r) sum(weights[distances <= r])) * area(Window(X)) / pairs
}

summaries <- function() {
  say("pattern,window,f,correction,r,value")
  places <- gridcentres(square(1), 1000, 1000)
  for (name in patterns) for (window in names(windows)) {
    X <- load_pattern(name, windows[[window]])
    grid <- ppp(places$x, places$y, window = square(1), check = FALSE)[Window(X)]
    # Kest bins distances, so it needs finer radii than those that are kept.
    k <- function(correction, column) {
      Kest(X, r = (0:800) / 4000, correction = correction)[[column]][round(radii * 4000) + 1]
    }
    curves <- list(
      "K,none" = k("none", "un"),
      "K,border" = k("border", "border"),
      "K,isotropic" = k("isotropic", "iso"),
      "K,translation" = translation_k(X),
      "K,toroidal" = if (window == "square") k("periodic", "per"),
      "G,none" = ecdf(nndist(X))(radii),
      "G,border" = border_corrected(nndist(X), bdist.points(X)),
      "F,border" = border_corrected(nncross(grid, X, what = "dist"), bdist.points(grid))
    )
    for (curve in names(Filter(length, curves))) {
      say(name, window, curve, radii, signif(curves[[curve]], 12))
    }
  }
}

indices <- function() {
  say("pattern,clark_evans,clark_evans_donnelly,dispersion_5x5,morisita_5x5,quadrat_chi2_5x5",
      "quadrat_p_two_sided")
  for (name in patterns) {
    X <- load_pattern(name)
    counts <- as.vector(quadratcount(X, 5, 5))
    morisita <- 25 * sum(counts * (counts - 1)) / (npoints(X) * (npoints(X) - 1))
    test <- suppressWarnings(quadrat.test(X, 5, 5))
    say(name, clarkevans(X, "none"), clarkevans(X, "Donnelly"), var(counts) / mean(counts),
        morisita, test$statistic, test$p.value)
  }
}

# The greatest alpha at which each determinantal process of intensity 100 exists.
bounds <- function() {
  models <- list(
    gauss_dpp = dppGauss(lambda = 100, d = 2),
    cauchy_dpp = dppCauchy(lambda = 100, nu = 2, d = 2),
    whittle_matern_dpp = dppMatern(lambda = 100, nu = 2, d = 2),
    gamma_dpp = dppPowerExp(lambda = 100, nu = 4, d = 2),
    bessel_dpp = dppBessel(lambda = 100, sigma = 1, d = 2)
  )
  for (name in names(models)) say(name, dppparbounds(models[[name]], "alpha")[2])
}

match.fun(commandArgs(trailingOnly = TRUE))()
