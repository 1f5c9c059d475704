# Recomputes the reference numbers from sample_data, and compares them with the stored ones.
#
#   Rscript tests/reference/make.R [--write] [NAME ...]      from the project's root
#
# It needs forecast, tseries and jsonlite. A part whose package (TSA, perARMA or testcorr) is absent
# is named, and keeps its stored numbers.

PERIODS <- c(airline = 12, co2 = 52, gdp = 4, lynx = 1, ma1 = 1, oil_returns = 1, sales = 1,
             sunspots = 1, temperature = 24, wine = 12)
LAGS <- 40
TOLERANCE <- 1e-8

sample_of <- function(name) read.csv(file.path("sample_data", paste0(name, ".csv")))

values_of <- function(name) {
  if (name == "oil_returns") return(diff(log(sample_of("oil")$value)))
  as.numeric(sample_of(name)[[if (name == "sales") "sales" else "value"]])
}

portmanteau <- function(x, type) {
  tests <- lapply(1:LAGS, function(lag) Box.test(x, lag, type))
  statistic <- sapply(tests, function(test) unname(test$statistic))
  list(statistic = statistic, p = sapply(tests, `[[`, "p.value"),
       p_upper = pchisq(statistic, 1:LAGS, lower.tail = FALSE))
}

# tseries warns whenever a p-value lies beyond its table.
unit_root <- function(test) suppressWarnings(
  list(statistic = unname(test$statistic), lag = unname(test$parameter), p = test$p.value))

estimates <- function(x) {
  n <- length(x)
  of <- function(type) drop(acf(x, LAGS, type, plot = FALSE, na.action = na.pass)$acf)
  block <- list(n = n, max_lag = LAGS, mean = mean(x, na.rm = TRUE), variance = var(x, na.rm = TRUE),
                acf = of("correlation"), acov = of("covariance"), pacf = of("partial"),
                ljung_box = portmanteau(x, "Ljung-Box"), box_pierce = portmanteau(x, "Box-Pierce"))
  if (anyNA(x)) {
    pairs <- sapply(0:LAGS, function(lag) sum(!is.na(x[1:(n - lag)] + x[(1 + lag):n])))
    return(c(block, list(n_missing = sum(is.na(x)), n_pairs = pairs)))
  }
  model <- ar.yw(x, aic = FALSE, order.max = LAGS)
  c(block, list(ar_yw = list(order = LAGS, coef = model$ar, var_pred = model$var.pred),
                adf = unit_root(tseries::adf.test(x)),
                kpss_level = unit_root(tseries::kpss.test(x, "Level")),
                kpss_trend = unit_root(tseries::kpss.test(x, "Trend"))))
}

opinions <- function(x) {
  found <- list(ndiffs = sapply(c("kpss", "adf", "pp"), function(test) forecast::ndiffs(x, test = test),
                                simplify = FALSE))
  if (frequency(x) > 1) {
    parts <- forecast::mstl(x)
    strength <- 1 - var(parts[, "Remainder"]) / var(x - parts[, "Trend"])
    found$nsdiffs <- list(seas = forecast::nsdiffs(x), ocsb = forecast::nsdiffs(x, test = "ocsb"),
                          seasonal_strength = max(0, strength))
  }
  model <- forecast::auto.arima(x)
  c(found, list(auto_arima = list(order = model$arma[c(1, 6, 2)], seasonal = model$arma[c(3, 7, 4)],
                                  label = as.character(model), aicc = model$aicc, coef = as.list(coef(model)))))
}

from_tsa <- function(x) {
  found <- TSA::eacf(x, 7, 13)
  list(eacf = list(ar_max = 7, ma_max = 13, values = unname(found$eacf),
                   symbols = unname(apply(found$symbol, 1, paste, collapse = ""))))
}

from_testcorr <- function(x) {
  found <- testcorr::ac.test(x, LAGS, alpha = 0.05, lambda = 2.576, plot = FALSE, table = FALSE)
  keys <- c("lag", "ac", "scb", "rcb", "t", "pvt", "ttilde", "pvttilde", "lb", "pvlb", "qtilde", "pvqtilde")
  list(testcorr = c(list(alpha = 0.05, lambda = 2.576), lapply(found[keys], drop)))
}

from_perarma <- function(x, period = 24) {
  plain <- function(x) list(
    acf = lapply(setNames(0:3, paste0("normflg", 0:3)), function(flag) perARMA::acfpacf.acf(x, flag)$acf[1:49]),
    pacf = perARMA::acfpacf.pacf(x, LAGS)$pacf[1:LAGS])
  season <- factor((seq_along(x) - 1) %% period)
  means <- perARMA::permest(x, period, 0.05, NaN, "x", pp = 0)
  by_season <- anova(lm(x ~ season))
  correlations <- perARMA::peracf(x, period, 0:period, NaN, "x", prttaus = numeric(), plottaus = numeric())
  list(perarma = list(
    raw = plain(x), demeaned = plain(x - mean(x)), periodic_demeaned = plain(x - ave(x, season)),
    permest = list(pmean = drop(means$pmean), pmci = means$pmci),
    anova_factor = list(F = by_season$F[1], p = by_season$Pr[1]),
    peracf = c(list(tau = 0:period), unclass(correlations)),
    perpacf = c(list(p = 12), unclass(perARMA::perpacf(x, period, 12, NaN)))))
}

optional <- function(package, part, x) {
  if (requireNamespace(package, quietly = TRUE)) {
    capture.output(found <- part(x))
    found
  }
}

numbers_of <- function(name) {
  x <- values_of(name)
  period <- PERIODS[[name]]
  found <- c(list(name = name, period = period, values = x), estimates(x), list(diff1 = estimates(diff(x))))
  if (period > 1) found$diff1_sdiff <- estimates(diff(diff(x), period))
  if (!anyNA(x)) found <- c(found, opinions(ts(x, frequency = period)))
  if (name == "sales") {
    found$lead <- sample_of(name)$lead
    found$ccf_diff <- list(x = "diff(values)", y = "diff(lead)", lags = -20:20,
                           ccf = drop(ccf(diff(x), diff(found$lead), 20, plot = FALSE)$acf))
  }
  c(found, switch(name, lynx = , ma1 = optional("TSA", from_tsa, x),
                  oil_returns = optional("testcorr", from_testcorr, x),
                  temperature = optional("perARMA", from_perarma, x)))
}

as_json <- function(value) jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(17), na = "null")

arguments <- commandArgs(trailingOnly = TRUE)
chosen <- setdiff(arguments, "--write")
agrees <- TRUE
for (name in if (length(chosen)) chosen else names(PERIODS)) {
  path <- file.path("tests", "reference", paste0(name, ".json"))
  stored <- if (file.exists(path)) jsonlite::fromJSON(path) else list()
  made <- jsonlite::fromJSON(as_json(suppressMessages(numbers_of(name))))
  same <- sapply(names(made), function(key) isTRUE(all.equal(stored[[key]], made[[key]], TOLERANCE)))
  kept <- setdiff(names(stored), names(made))
  cat(name, ": ", sum(same), " of ", length(same), " keys agree",
      if (!all(same)) c("; these differ: ", toString(names(made)[!same])),
      if (length(kept)) c("; not rerun: ", toString(kept)), "\n", sep = "")
  agrees <- agrees && all(same)
  if ("--write" %in% arguments) {
    made <- c(made, stored[kept])
    writeLines(c("{", paste0('"', names(made), '": ', sapply(made, as_json), collapse = ",\n"), "}"), path)
  }
}
quit(status = !agrees && !"--write" %in% arguments)
