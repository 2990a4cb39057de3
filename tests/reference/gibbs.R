# Prints the values of tests/models/gibbs.rs: means and standard errors of the count, and of the ordered
# pairs within 0.6, 1 and 1.6 radii, over runs on a torus.
#
# With spatstat's default p = 0.9, so few steps are births and deaths that the count does not settle.
suppressMessages(library(spatstat))

report <- function(cif, par, window, runs, steps, count = NULL) {
  set.seed(1)
  model <- rmhmodel(cif = cif, par = par, w = window)
  control <- rmhcontrol(periodic = TRUE, expand = 1, p = as.numeric(!is.null(count)), nrep = steps)
  values <- replicate(runs, {
    nodes <- rmh(model, start = rmhstart(n.start = count), control = control, verbose = FALSE)
    apart <- pairdist(nodes, periodic = TRUE)
    pairs <- sapply(c(0.6, 1, 1.6) * par$r, function(r) sum(apart < r) - npoints(nodes))
    c(npoints(nodes), pairs)
  })
  cells <- sprintf("(%.2f, %.2f)", rowMeans(values), apply(values, 1, sd) / sqrt(runs))
  cat(cif, paste(names(par), par, sep = "="), ":", paste(cells, collapse = ", "), "\n")
}

plane <- owin(c(10, 13), c(20, 21))
report("strauss", list(beta = 150, gamma = 0.3, r = 0.05), plane, 200, 6e4)
report("strauss", list(beta = 600, gamma = 0.3, r = 0.05), plane, 200, 6e4)
report("geyer", list(beta = 50, gamma = 1.4, r = 0.05, sat = 2), plane, 200, 6e4)

field <- square(1000)
# A cluster is born only once in thousands of steps, so these need many.
report("geyer", list(beta = 1.71e-5, gamma = 3, r = 30, sat = 3), field, 60, 8e5)
report("geyer", list(beta = 3.68e-5, gamma = 2, r = 30, sat = 4), field, 60, 6e5)

# With a fixed count, only moves. The nodes gather in groups, which sort themselves slowly.
report("strauss", list(beta = 1, gamma = 0.05, r = 100), field, 16, 2e6, count = 200)
