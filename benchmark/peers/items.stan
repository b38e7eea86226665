// SGP-IRT for binary answers, non-centred as in the paper, with latentmap's priors.
data {
  int N;
  int I;
  int J;
  int person[N];
  int item[N];
  int y[N];
  vector[N] x;
  matrix[J, J] east_squared;
  matrix[J, J] north_squared;
  real length_median;
  real length_log_sd;
}
parameters {
  real<lower=0> field_sd;
  real<lower=0> nugget_sd;
  real<lower=0> ability_sd;
  real<lower=0> slope_sd;
  real mean_difficulty;
  real effect;
  vector[2] log_length;
  vector[I] ability;
  vector[J] z;
  vector[J] slope_z;
}
transformed parameters {
  vector[2] length_scale = exp(log_length);
  vector[J] slope = 1 + slope_sd * slope_z;
  vector[J] difficulty = mean_difficulty + cholesky_decompose(add_diag(
    field_sd^2 * exp(-0.5 / length_scale[1]^2 * east_squared - 0.5 / length_scale[2]^2 * north_squared),
    nugget_sd^2 + 1e-7 * field_sd^2)) * z;
}
model {
  [field_sd, nugget_sd, ability_sd, slope_sd] ~ std_normal();
  [mean_difficulty, effect] ~ normal(0, 2);
  target += normal_lpdf(mean(log_length) | log(length_median), length_log_sd);
  target += std_normal_lpdf(log_length[1] - log_length[2]);
  ability ~ normal(0, ability_sd);
  z ~ std_normal();
  slope_z ~ std_normal();
  y ~ bernoulli_logit(ability[person] - difficulty[item] + (effect * slope)[item] .* x);
}
