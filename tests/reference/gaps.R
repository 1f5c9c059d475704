# R's Arima on samples with gaps. From the project's root: Rscript tests/reference/gaps.R > tests/reference/gaps.json
suppressMessages(library(forecast))

models <- list(
  airline = list(log = TRUE, period = 12, order = c(0, 1, 1), seasonal = c(0, 1, 1), constant = FALSE),
  gnp = list(log = TRUE, period = 4, order = c(1, 1, 0), seasonal = c(0, 1, 1), constant = FALSE),
  gdp = list(log = TRUE, period = 4, order = c(2, 1, 0), seasonal = c(0, 0, 0), constant = TRUE),
  lynx = list(log = TRUE, period = 1, order = c(2, 0, 0), seasonal = c(0, 0, 0), constant = TRUE),
  sales = list(log = FALSE, period = 1, order = c(1, 1, 1), seasonal = c(0, 0, 0), constant = FALSE)
)

cases <- list()
for (name in names(models)) {
  model <- models[[name]]
  values <- read.csv(file.path("sample_data", paste0(name, ".csv")))[[if (name == "sales") "sales" else "value"]]
  n <- length(values)
  # Positions count from 1.
  patterns <- list(start = c(2, 3, 7, 15), run = 50:79, end = c(n - 11, n - 4, n - 2, n - 1))
  for (where in names(patterns)) {
    x <- ts(if (model$log) log(values) else values, frequency = model$period)
    # R gives the unknown start a large variance about zero, which is the more harmless the nearer x is to zero.
    level <- x[1]
    x <- x - level
    x[patterns[[where]]] <- NA
    fit <- Arima(x, model$order, model$seasonal, include.constant = model$constant, method = "ML",
                 kappa = 1e8, optim.control = list(reltol = 1e-12))
    ahead <- forecast(fit, 12, level = 95)
    coefficients <- coef(fit) + level * (names(coef(fit)) == "intercept")
    cases[[paste(name, where)]] <- c(model, list(
      sample = name, gaps = patterns[[where]], coefficients = I(unname(coefficients)), log_likelihood = fit$loglik,
      forecast = as.numeric(ahead$mean) + level,
      se_over_sigma = as.numeric(ahead$upper - ahead$mean) / qnorm(0.975) / sqrt(fit$sigma2)
    ))
  }
}
cat(jsonlite::toJSON(cases, auto_unbox = TRUE, digits = 8, pretty = TRUE), "\n", sep = "")
