# Reads cases from standard input, a line each: d, the tolerance, the lower and the upper bounds, and the correlations.
# Prints for each the probability, its error at 99%, and the median seconds of a call.
suppressMessages(library(mvtnorm))
set.seed(1)
for (line in readLines(file("stdin"))) {
  numbers <- as.numeric(strsplit(line, " ")[[1]])
  d <- numbers[1]
  method <- GenzBretz(maxpts = 2e9, abseps = numbers[2], releps = 0)
  correlation <- matrix(numbers[-(1:(2 + 2 * d))], d, d)
  seconds <- numeric(3)
  for (turn in seq_along(seconds)) {
    start <- Sys.time()
    p <- pmvnorm(numbers[2 + 1:d], numbers[2 + d + 1:d], corr = correlation, algorithm = method)
    seconds[turn] <- as.numeric(Sys.time() - start, units = "secs")
  }
  cat(sprintf("%.17g %.17g %.17g\n", p, attr(p, "error"), median(seconds)))
}
