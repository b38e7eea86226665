// The panel model with one AR(1) factor and a free Phi, with latentmap's priors. The factors are explicit.
data {
  int N;
  int K;
  int T;
  matrix[N, K] X[T];
  vector[K - 1] prior_loading;
}
parameters {
  cov_matrix[N] regions;
  cov_matrix[K] Psi;
  vector[K - 1] loading;
  real<lower=0> q;
  real<lower=-1, upper=1> rho;
  vector[N] F[T];
}
model {
  matrix[N, N] L = cholesky_decompose(regions);
  matrix[K, K] M = cholesky_decompose(Psi);
  regions ~ inv_wishart(N + 2, diag_matrix(rep_vector(N + 2, N)));
  Psi ~ inv_wishart(K + 2, diag_matrix(rep_vector(0.1 * (K + 2), K)));
  q ~ lognormal(log(0.7 * sqrt(1 - rho^2)), 0.3);
  loading ~ normal(prior_loading, 1);
  F[1] ~ multi_normal_cholesky(rep_vector(0, N), q / sqrt(1 - rho^2) * L);
  for (t in 2:T) F[t] ~ multi_normal_cholesky(rho * F[t - 1], q * L);
  for (t in 1:T) {
    matrix[N, K] errors = X[t] - F[t] * append_row(1, loading)';
    target += -K * sum(log(diagonal(L))) - N * sum(log(diagonal(M)))
      - 0.5 * dot_self(to_vector(mdivide_left_tri_low(M, mdivide_left_tri_low(L, errors)')));
  }
}
generated quantities {
  real innovation_sd = q * sqrt(trace(regions) / N);
  vector[K] residual_sd = sqrt(diagonal(Psi) * trace(regions) / N);
  vector[N] region_sd = sqrt(diagonal(regions) * N / trace(regions));
}
