"""The works that the catalogue cites, by their short names."""

REFERENCES = {
    "Boutahar (2009)": "Comparison of non-parametric and semi-parametric tests in detecting long memory. "
    "Journal of Applied Statistics 36, 945-972.",
    "Davidson and Rambaccussing (2015)": "A test of the long memory hypothesis based on self-similarity. "
    "Journal of Time Series Econometrics 7, 115-141.",
    "Davidson and Sibbertsen (2009)": "Tests of bias in log-periodogram regression. Economics Letters 102, 83-86.",
    "Dickey and Fuller (1981)": "Likelihood ratio statistics for autoregressive time series with a unit root. "
    "Econometrica 49, 1057-1072.",
    "Fu (2012)": "On a class of estimation and test for long memory. MPRA Paper 47978.",
    "Geweke and Porter-Hudak (1983)": "The estimation and application of long memory time series models. "
    "Journal of Time Series Analysis 4, 221-238.",
    "Giraitis, Kokoszka, Leipus and Teyssière (2003)": "Rescaled variance and related tests for long memory in "
    "volatility and levels. Journal of Econometrics 112, 265-294.",
    "Hou and Perron (2014)": "Modified local Whittle estimator for long memory processes in the presence of low "
    "frequency (and other) contaminations. Journal of Econometrics 182, 309-328.",
    "Hurst (1951)": "Long-term storage capacity of reservoirs. "
    "Transactions of the American Society of Civil Engineers 116, 770-799.",
    "Hurvich and Chen (2000)": "An efficient taper for potentially overdifferenced long-memory time series. "
    "Journal of Time Series Analysis 21, 155-180.",
    "Hurvich, Moulines and Soulier (2005)": "Estimating long memory in volatility. Econometrica 73, 1283-1328.",
    "Kwiatkowski, Phillips, Schmidt and Shin (1992)": "Testing the null hypothesis of stationarity against the "
    "alternative of a unit root. Journal of Econometrics 54, 159-178.",
    "Lavancier, Philippe and Surgailis (2008)": "A two-sample test for comparison of long memory parameters. "
    "Slides, JSTAR 2008.",
    "Lo (1991)": "Long-term memory in stock market prices. Econometrica 59, 1279-1313.",
    "Ohanissian, Russell and Tsay (2008)": "True or spurious long memory? A new test. "
    "Journal of Business and Economic Statistics 26, 161-175.",
    "Peng et al. (1994)": "Mosaic organization of DNA nucleotides. Physical Review E 49, 1685-1689.",
    "Phillips and Perron (1988)": "Testing for a unit root in time series regression. Biometrika 75, 335-346.",
    "Qu (2011)": "A test against spurious long memory. Journal of Business and Economic Statistics 29, 423-438.",
    "Robinson (1995a)": "Log-periodogram regression of time series with long range dependence. "
    "Annals of Statistics 23, 1048-1072.",
    "Robinson (1995b)": "Gaussian semiparametric estimation of long range dependence. "
    "Annals of Statistics 23, 1630-1661.",
    "Shimotsu (2010)": "Exact local Whittle estimation of fractional integration with unknown mean and time trend. "
    "Econometric Theory 26, 501-540.",
    "Veitch and Abry (1999)": "A wavelet-based joint estimator of the parameters of long-range dependence. "
    "IEEE Transactions on Information Theory 45, 878-897.",
}
