# Writes the R files that the tests read. Run it in this folder: Rscript make.R
k <- 0:29
v <- 10.5 + (7 * k * k + 3 * k) %% 37
days <- as.Date("2019-01-01") + k
saveRDS(ts(v, start = c(2019, 1), frequency = 12), "monthly.rds")
saveRDS(ts(cbind(level = v, other = -v), start = c(2019, 2), frequency = 4), "quarterly.rds", compress = "xz")
saveRDS(ts(v, frequency = 7), "undated.rds", compress = FALSE)
saveRDS(structure(v, index = days, class = "zoo"), "zoo.rds", ascii = TRUE)
seconds <- structure(as.numeric(days) * 86400, tzone = "UTC", tclass = "Date")
saveRDS(structure(matrix(v, dimnames = list(NULL, "level")), index = seconds, class = c("xts", "zoo")), "xts.rds")
shops <- data.frame(day = c(days, days), shop = factor(rep(c("north", "south"), each = 30)), sold = c(v, NA, 1:29))
yearly <- ts(v, start = 1990)
run <- function() stop("never run")
save(run, shops, yearly, file = "workspace.rda", compress = "bzip2")
