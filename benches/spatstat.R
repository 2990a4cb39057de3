# Times one spatstat call: Rscript spatstat.R EXPRESSION [POINTS]
# Prints the median seconds, NaN for the memory, and the value if it is one number.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) > 1 && nzchar(arguments[2])) {
  coords <- matrix(readBin(arguments[2], "double", file.size(arguments[2]) / 8), nrow = 2)
  X <- ppp(coords[1, ], coords[2, ], square(1), check = FALSE)
}
call <- parse(text = arguments[1])
set.seed(1)
seconds <- c()
# The first runs load and compile R code, so there are at least five unless they take ten seconds.
while (sum(seconds) < (if (length(seconds) < 5) 10 else 0.5)) {
  start <- Sys.time()
  value <- eval(call)
  seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
}
cat(sprintf("\n%.9g NaN %.17g\n", median(seconds), if (is.numeric(value)) value else NaN))
